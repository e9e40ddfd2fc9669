title: Bring a consumer into the wholesale market as early as possible
roles: [emc]
obligation: Ask for a transfer, and acknowledge its completion
section: "3.1"
steps:
  - send: Consumer Transfer
    from: emc
    as: switch
    with: {AccountNumber: $consumer, ActionDate: +1bd, BillingOption: SB}
    require: {ActionDate: earliest}
  - {expect: Validation Acknowledgement, to: emc, with: {Result: pass}}
  - {expect: Change Pending, to: $current, if: $current}
  - {send: Transaction Acknowledgement, from: $current, about: switch, if: $current}
  - advance: switch.action_date
  - {expect: Change Complete, to: emc}
  - {send: Transaction Acknowledgement, from: emc, about: switch}
  - check: {consumer: $consumer, supplier: emc}
examples:
  - {name: from a retailer, consumer: gym, current: alpha}
  - {name: from the MSSL, consumer: clinic}
