title: Take over a consumer
roles: [flex]
obligation: Ask for a demand response transfer, and acknowledge its completion
section: "9.3.1"
steps:
  - send: Demand Response Registration Transfer
    from: flex
    as: switch
    with: {AccountNumber: $consumer, RequestType: DTF, ActionDate: +15bd}
  - {expect: Validation Acknowledgement, to: flex, with: {Result: pass}}
  - {expect: Change Pending, to: $current}
  - {send: Transaction Acknowledgement, from: $current, about: switch}
  - advance: switch.action_date
  - {expect: Change Complete, to: flex}
  - {send: Transaction Acknowledgement, from: flex, about: switch}
  - {expect: Change Complete, to: emc, if: $direct}
  - check: {consumer: $consumer, dra: flex}
examples:
  - {name: from an aggregator, consumer: coldstore, current: peak}
  - {name: a direct aggregator, consumer: refinery, current: emc, direct: true}
