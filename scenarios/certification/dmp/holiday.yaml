title: Be disconnected as early as possible, at another time of year
roles: [plant]
obligation: Leave public holidays out when counting business days
section: "3.3"
steps:
  - advance: next_holiday-1bd 10:00
  - {send: Temporary Disconnection Voluntary, from: plant, with: {ActionDate: +7bd+1d}, require: {ActionDate: earliest}}
  - {expect: Validation Acknowledgement, to: plant, with: {Result: pass}}
  - {expect: Change Pending, to: emc}
