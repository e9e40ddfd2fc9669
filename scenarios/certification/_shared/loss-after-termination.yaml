# Finds a system that takes the second Change Pending for a copy of the first, or keeps the first date.
steps:
  - {include: hear-of-loss.yaml, with: {id: first, date: $lead}}
  - {include: terminate.yaml, with: {id: first}}
  - {include: hear-of-loss.yaml, with: {id: second, date: first.action_date+5bd 00:00}}
  - advance: second.action_date
  - {include: complete-loss.yaml, with: {id: second}}
