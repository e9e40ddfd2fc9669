title: Take over a consumer
roles: {alpha: [MPR, NMPR]}
obligation: Ask for a transfer, and acknowledge its completion
section: "3.1"
scope: $scope
steps:
  - {send: Consumer Transfer, from: alpha, as: switch, with: {AccountNumber: $consumer, ActionDate: +10bd+1d}}
  - {expect: Validation Acknowledgement, to: alpha, with: {Result: pass}}
  - {expect: Change Pending, to: $current, if: $current}
  - {send: Transaction Acknowledgement, from: $current, about: switch, if: $current}
  - advance: switch.action_date
  - {expect: Change Complete, to: alpha}
  - {send: Transaction Acknowledgement, from: alpha, about: switch}
  - {expect: Change Complete, to: emc, if: $from_dmp}
  - check: {consumer: $consumer, supplier: alpha}
examples:
  - {name: from a retailer, consumer: laundry, current: beta}
  - {name: from the MSSL, consumer: clinic}
  - {name: a DMP, consumer: plant, current: emc, from_dmp: true}
  - {name: a home, consumer: terrace, current: beta, scope: [homes, srlp]}
