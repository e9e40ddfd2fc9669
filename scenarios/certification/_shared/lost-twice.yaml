# Finds a system that takes the second loss for a copy of the first, or ends the wrong period with it.
steps:
  - include: lost-and-won-back.yaml
  - {include: hear-of-loss.yaml, with: {id: second-loss, date: $lead}}
  - advance: second-loss.action_date
  - {include: complete-loss.yaml, with: {id: second-loss}}
