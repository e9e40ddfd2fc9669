# Sections 3.2 and 3.6.
title: An act on a request is refused if the request is of the wrong kind
tags: [acts]
market: standard
ignore: [Change Pending]
steps:
  - {act: $first, by: MSSL, account: bakery, date: "+10bd 09:00", as: event}
  - {act: $second, by: $by, transaction: event, date: $date, refused: $rules}
  - check: {transaction: event, outcome: pending, action_date: "+10bd 09:00"}
examples:
  - {name: the consumer stops the MSSL's closure, first: close-account, second: terminate, by: consumer, rules: [termination-not-mssl-closure]}
  - {name: the consumer stops its being cut off, first: disconnect-involuntary, second: terminate, by: consumer, rules: [termination-allowed]}
  - {name: the MSSL moves a disconnection, first: disconnect, second: move-closure, by: MSSL, date: +12bd, rules: [moves-a-closure]}
  - {name: the MSSL moves a closure into the past, first: close-account, second: move-closure, by: MSSL, date: -1d, rules: [act-date-future]}
