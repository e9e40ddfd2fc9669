title: Receive usage, a correction and a credit for a consumer that has left
roles: {alpha: [MPR, NMPR]}
obligation: Acknowledge usage data
section: "3.7.2"
steps:
  - {act: $act, by: consumer, as: exit, account: gym, to: $to, date: $date}
  - {expect: Change Pending, to: alpha}
  - {send: Transaction Acknowledgement, from: alpha, about: exit}
  - {include: ../../_shared/after-leaving.yaml, with: {party: alpha, consumer: gym, adjusted: Adjusted Usage Data, credit: Adjustment for Corrected Readings}}
examples:
  - {name: by a transfer, act: transfer, to: mssl, date: +10bd, status: active}
  - {name: by a closure, act: close-account, date: +10bd 14:30, status: inactive}
