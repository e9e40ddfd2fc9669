# The real MSSL sends no ebt_ header, and XML may be laid out in any way. The party gets each kind of notice and file.
steps:
  - {include: ask-to-gain.yaml, with: {id: gain, date: $lead}}
  - {include: hear-of-loss.yaml, with: {id: dropped, date: $lead}}
  - {include: terminate.yaml, with: {id: dropped}}
  - {include: send-files.yaml, with: {consumer: $own}}
  - {include: hear-of-loss.yaml, with: {id: loss, date: dropped.action_date+5bd 00:00}}
  - {include: acknowledge-files.yaml, with: {consumer: $own}}
  - check: {consumer: $own, $holder: $party}
  - {repeat: Change Pending, to: $party, about: dropped, if: $repeated}
  - advance: loss.action_date
  - {include: complete-gain.yaml, with: {id: gain}}
  - {include: complete-loss.yaml, with: {id: loss}}
