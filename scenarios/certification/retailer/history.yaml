title: Ask for a business's past usage
roles: {alpha: [MPR, NMPR]}
obligation: Ask for consumer history, and acknowledge it
section: "3.5"
scope: [businesses]
steps:
  - {send: Consumer History, from: alpha, as: history, with: {AccountNumber: gym}}
  - {expect: Validation Acknowledgement, to: alpha, with: {Result: pass}}
  - {expect: History Data, to: alpha, as: file}
  - {send: Transaction Acknowledgement, from: alpha, about: file}
