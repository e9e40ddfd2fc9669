# Finds a system that knows only the accounts and meters that it began with, or that an old Change Complete revives.
steps:
  - {include: ask-to-gain.yaml, with: {id: gain, date: $lead}}
  - advance: gain.action_date
  - {include: complete-gain.yaml, with: {id: gain}}
  - advance: +2bd 10:00
  - {act: send-usage, to: $party, accounts: $theirs, day: gain.action_date, until: -1d, as: usage}
  - {expect: Usage Data, to: $party, about: usage}
  - {send: Transaction Acknowledgement, from: $party, about: usage}
  - {include: hear-of-loss.yaml, with: {id: loss, own: $theirs, date: $lead}}
  - advance: loss.action_date
  - {include: complete-loss.yaml, with: {id: loss, own: $theirs}}
  - {repeat: Change Complete, to: $party, about: gain}
  - check: {consumer: $theirs, $holder: $rival}
