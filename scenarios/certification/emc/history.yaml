title: Ask for a DMP's past usage
roles: [emc]
obligation: Ask for consumer history, and acknowledge it
section: "3.5"
steps:
  - {send: Consumer History, from: emc, with: {AccountNumber: plant}}
  - {expect: Validation Acknowledgement, to: emc, with: {Result: pass}}
  - {expect: History Data, to: emc, as: file}
  - {send: Transaction Acknowledgement, from: emc, about: file}
