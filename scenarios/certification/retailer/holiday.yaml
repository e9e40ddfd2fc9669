title: Take over a consumer as early as possible, at another time of year
roles: {alpha: [MPR, NMPR]}
obligation: Leave public holidays out when counting business days
section: "3.1"
steps:
  - advance: next_holiday-1bd 10:00
  - send: Consumer Transfer
    from: alpha
    as: switch
    with: {AccountNumber: clinic, ActionDate: +1bd}
    require: {ActionDate: earliest}
  - {expect: Validation Acknowledgement, to: alpha, with: {Result: pass}}
