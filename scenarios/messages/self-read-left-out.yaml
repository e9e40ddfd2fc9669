# Readings self-read and serialiser-habits.
title: The self read element must be there even when it is empty
tags: [messages]
market: standard
steps:
  - {send: Consumer Transfer, from: beta, with: {AccountNumber: bakery, ActionDate: +10bd, SelfReadOption: null}}
  - {expect: Validation Acknowledgement, to: beta, error: ILL-FORMED MESSAGE, rule: [message-elements], with: {ErrorAttribute: SelfReadOption}}
