# No message tells of a reconnection, so a system that ended the supply at the disconnection never takes it up again.
title: Keep a consumer through a disconnection
roles: {alpha: [MPR, NMPR]}
obligation: Acknowledge what the MSSL or the consumer has arranged
section: "7.1.3, 7.1.4"
scope: $scope
steps:
  - {act: $act, by: $by, as: pause, account: gym, date: +10bd 09:00}
  - {send: $type, from: alpha, as: pause, with: {AccountNumber: gym}, require: {ActionDate: +10bd}}
  - {expect: Validation Acknowledgement, to: alpha, with: {Result: pass}, if: $type}
  - {expect: Change Pending, to: alpha, if: $act}
  - {send: Transaction Acknowledgement, from: alpha, about: pause, if: $act}
  - advance: pause.action_date+2bd 10:00
  - {act: reconnect, account: gym}
  - {act: send-usage, to: alpha, accounts: gym, day: pause.action_date-1d, until: -1d, as: usage}
  - {expect: Usage Data, to: alpha, about: usage}
  - {send: Transaction Acknowledgement, from: alpha, about: usage}
  - check: {consumer: gym, supplier: alpha, electricity: connected}
examples:
  - {name: by the MSSL, act: disconnect-involuntary, by: MSSL}
  - {name: by the consumer, act: disconnect, by: consumer, scope: [businesses]}
  - {name: at its own request, type: Temporary Disconnection Voluntary, scope: [businesses]}
