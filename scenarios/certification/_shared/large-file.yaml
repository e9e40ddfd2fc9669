# A plain file of about 2.5 MB, whose days cross the end of a year, and a zipped correction of many lines.
steps:
  - {act: send-usage, to: $party, accounts: $consumers, day: $since, until: -1d, compressed: false, as: plain}
  - {act: correct-usage, account: $consumer, factor: 0.9, day: -30d, until: -1d, compressed: true}
  - {expect: Usage Data, to: $party, about: plain}
  - {send: Transaction Acknowledgement, from: $party, about: plain}
  - {expect: $adjusted, to: $party, as: zipped}
  - {send: Transaction Acknowledgement, from: $party, about: zipped}
  - check: {consumer: $consumer, status: active}
