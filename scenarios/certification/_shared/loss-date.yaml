# Finds a system that moves a loss to a business day, swaps its day and month, or forgets one that is far off.
steps:
  - advance: $when
  - {include: hear-of-loss.yaml, with: {id: loss}}
  - advance: loss.action_date
  - {include: complete-loss.yaml, with: {id: loss}}
