title: Bring a consumer in as early as possible, at another time of year
roles: [emc]
obligation: Leave public holidays out when counting business days
section: "3.1"
steps:
  - advance: next_holiday-1bd 10:00
  - {send: Consumer Transfer, from: emc, with: {AccountNumber: clinic, ActionDate: +1bd}, require: {ActionDate: earliest}}
  - {expect: Validation Acknowledgement, to: emc, with: {Result: pass}}
