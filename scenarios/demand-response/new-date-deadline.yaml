# Section 9.3.1, step 6 III. New Date Required went out as the objection period ended, a business day ago.
title: A late demand response date is recorded, and still taken
tags: [demand-response]
market: standard
ignore: [Change Pending]
steps:
  - include: _new-date-required.yaml
  - advance: $when
  - {send: New Action Date Notice, from: peak, about: move, with: {ActionDate: +15bd}}
  - {expect: Validation Acknowledgement, to: peak, with: {Result: pass}}
  - check: {transaction: move, missed: $missed}
examples:
  - {name: at the last second, when: "+1bd 23:59:59", missed: [flex]}
  - {name: a second late, when: "+1bd+1d 00:00:00", missed: [flex, peak]}
