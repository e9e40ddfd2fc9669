# Opening steps: Flex acknowledged too late, and Peak has acknowledged New Date Required.
steps:
  - include: _transfer-pending.yaml
  - advance: move.action_date
  - {send: Transaction Acknowledgement, from: flex, about: move}
  - advance: +4bd
  - {expect: New Date Required, to: peak}
  - {send: Transaction Acknowledgement, from: peak, about: move}
