title: Register a consumer as early as possible, at another time of year
roles: [flex]
obligation: Leave public holidays out when counting business days
section: "9.3.1"
steps:
  - advance: next_holiday-1bd 10:00
  - send: Demand Response Registration Transfer
    from: flex
    with: {AccountNumber: gym, RequestType: REG, ActionDate: +12bd+1d}
    require: {ActionDate: earliest}
  - {expect: Validation Acknowledgement, to: flex, with: {Result: pass}}
