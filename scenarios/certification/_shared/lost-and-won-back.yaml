# Finds a system with one row for each account, which bills the gap or forgets the first period.
steps:
  - {include: hear-of-loss.yaml, with: {id: loss, date: $lead}}
  - advance: loss.action_date
  - {include: complete-loss.yaml, with: {id: loss}}
  - advance: +2bd 10:00
  - {include: ask-to-gain.yaml, with: {id: gain, theirs: $own, date: $lead}}
  - advance: gain.action_date
  - {include: complete-gain.yaml, with: {id: gain, theirs: $own}}
