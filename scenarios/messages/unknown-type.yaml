# Every section tests the message type. Section 4 puts it in the header X-JMS-TYPE.
title: A type that participants do not send is unrecognised
tags: [messages]
market: standard
steps:
  - {send: $type, from: beta, body: "<ChangeComplete><TransactionId>9300000002:000001</TransactionId></ChangeComplete>"}
  - {expect: Validation Acknowledgement, to: beta, error: UNRECOGNISED VALUE, rule: [message-type], with: {ErrorValue: $type}}
examples:
  - {name: made up, type: Consumer Swap}
  - {name: one of the MSSL's, type: Change Complete}
