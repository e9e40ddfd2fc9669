# No message tells of a reconnection, so a system that ended the supply at the disconnection never takes it up again.
title: Keep a DMP through a disconnection
roles: [emc]
obligation: Acknowledge what the MSSL or the consumer has arranged
section: "7.1.3"
steps:
  - {act: disconnect-involuntary, as: pause, account: plant, date: +10bd 09:00}
  - {expect: Change Pending, to: emc, about: pause}
  - {send: Transaction Acknowledgement, from: emc, about: pause}
  - advance: pause.action_date+2bd 10:00
  - {act: reconnect, account: plant}
  - check: {consumer: plant, supplier: emc, electricity: connected}
