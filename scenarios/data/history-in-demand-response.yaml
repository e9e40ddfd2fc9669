# Section 9.2 makes this request a manual one.
title: An aggregator asks for history off the bus, and gets it on the bus
tags: [data, history]
steps:
  - {act: request-history, by: DRA, account: bakery, refused: true}
  - {act: request-history, by: DRA, account: mill, as: file}
  - {expect: History Data, to: flex, about: file, contains: "Account Number: 9301000016"}
  - {send: Transaction Acknowledgement, from: flex, about: file}
  - check: {transaction: file, state: completed}
