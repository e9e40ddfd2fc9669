# Section 3.1, steps 3 and 8: an acknowledgement is due by 23:59:59 on the next business day.
title: A late acknowledgement is recorded, and still lets the transfer go on
tags: [transfer]
market: standard
steps:
  - {send: Consumer Transfer, from: beta, as: switch, with: {AccountNumber: bakery, ActionDate: +10bd}}
  - {expect: Validation Acknowledgement, to: beta, with: {Result: pass}}
  - {expect: Change Pending, to: alpha}
  - advance: $pending_acknowledged
  - {send: Transaction Acknowledgement, from: alpha, about: switch}
  - advance: switch.action_date
  - {expect: Change Complete, to: beta}
  - advance: $complete_acknowledged
  - {send: Transaction Acknowledgement, from: beta, about: switch}
  - check: {transaction: switch, outcome: completed, missed: $missed}
examples:
  - {name: both at the last second, pending_acknowledged: "+1bd 23:59:59", complete_acknowledged: "+1bd 23:59:59", missed: 0}
  - {name: Change Pending a second late, pending_acknowledged: "+1bd+1d 00:00:00", complete_acknowledged: +1bd, missed: 1}
  - {name: Change Complete a second late, pending_acknowledged: +1bd, complete_acknowledged: "+1bd+1d 00:00:00", missed: 1}
