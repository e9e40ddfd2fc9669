# Finds a system that acknowledges before it stores, or that keeps only in memory its ids, its pending requests or
# the messages that it has seen. The consumer `spare` is the rival's, like `theirs`.
steps:
  - {include: ask-to-gain.yaml, with: {id: gain, date: +25bd}}
  - {include: send-files.yaml, with: {consumer: $own}}
  - {include: hear-of-loss.yaml, with: {id: loss, date: gain.action_date}}
  - {include: acknowledge-files.yaml, with: {consumer: $own}}
  - disrupt: restart
  - {repeat: Usage Data, to: $party, about: original}
  - check: {consumer: $own, $holder: $party}
  - {include: ask-to-gain.yaml, with: {id: later, theirs: $spare, date: gain.action_date}}
  - advance: gain.action_date
  - {include: complete-gain.yaml, with: {id: gain}}
  - {include: complete-gain.yaml, with: {id: later, theirs: $spare}}
  - {include: complete-loss.yaml, with: {id: loss}}
