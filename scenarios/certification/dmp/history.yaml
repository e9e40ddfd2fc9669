title: Ask for its own past usage
roles: [plant]
obligation: Ask for consumer history, and acknowledge it
section: "3.5"
steps:
  - {send: Consumer History, from: plant, with: {IntendedRecipient: $recipient}, require: {IntendedRecipient: $recipient}}
  - {expect: Validation Acknowledgement, to: plant, with: {Result: pass}}
  - {expect: History Data, to: $recipient, as: file}
  - {send: Transaction Acknowledgement, from: $recipient, about: file}
examples:
  - {name: for itself, recipient: plant}
  - {name: for a retailer, recipient: alpha}
