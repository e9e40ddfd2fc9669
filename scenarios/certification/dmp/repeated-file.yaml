# Reading repeated-delivery: the copy may be acknowledged or passed over.
title: A usage file is delivered twice
roles: [plant]
obligation: Send nothing more for a message that is delivered twice
section: "2.2.1"
steps:
  - {act: send-usage, to: plant, as: file}
  - {expect: Usage Data, to: plant, about: file}
  - {send: Transaction Acknowledgement, from: plant, about: file}
  - {repeat: Usage Data, to: plant, about: file}
  - advance: +1bd
  - check: {transaction: file, state: completed}
  - check: {consumer: plant, status: active}
