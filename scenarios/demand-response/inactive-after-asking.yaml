# Section 9.3.2, step 2: the sender must still be active. The EMC closes Peak, which had asked for the mill.
title: An aggregator that has been closed can no longer cancel its request
tags: [demand-response]
market: standard
ignore: [Transaction Terminated Notification]
steps:
  - include: _transfer-pending.yaml
  - {act: close-dra, by: EMC, dra: peak, date: +1bd, as: closure}
  - advance: closure.action_date
  - {send: Termination Notification, from: peak, about: move}
  - {expect: Validation Acknowledgement, to: peak, error: FAILED BUSINESS VALIDATION, rule: sender-active}
