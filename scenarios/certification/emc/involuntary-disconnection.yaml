title: Hear that the MSSL will disconnect a DMP
roles: [emc]
obligation: Acknowledge what the MSSL or the consumer has arranged
section: "7.1.3"
steps:
  - {act: disconnect-involuntary, as: cut, account: plant, date: +10bd}
  - {expect: Change Pending, to: emc, with: {ActionType: Involuntary Temporary Disconnection}}
  - {send: Transaction Acknowledgement, from: emc, about: cut}
  - advance: cut.action_date
  - check: {consumer: plant, supplier: emc, electricity: disconnected-involuntary}
