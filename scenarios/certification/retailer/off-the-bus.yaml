title: Hear of a change that was arranged with the MSSL directly
roles: {alpha: [MPR, NMPR]}
obligation: Acknowledge what the MSSL or the consumer has arranged
section: "7.1.1 to 7.1.4"
scope: $scope
steps:
  - {act: $act, by: $by, as: change, account: gym, to: $to, date: +10bd}
  - {expect: Change Pending, to: alpha, with: {ActionType: $action}}
  - {send: Transaction Acknowledgement, from: alpha, about: change}
  - advance: change.action_date
  - check: {transaction: change, outcome: completed}
examples:
  - {name: a move to the MSSL, act: transfer, by: consumer, to: mssl, action: Consumer Transfer}
  - {name: a closure, act: close-account, by: consumer, action: Account Closure}
  - {name: a voluntary disconnection, act: disconnect, by: consumer, action: Voluntary Temporary Disconnection, scope: [businesses]}
  - {name: an involuntary disconnection, act: disconnect-involuntary, by: MSSL, action: Involuntary Temporary Disconnection}
