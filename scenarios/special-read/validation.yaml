# Section 3.8, step 2. The reading that follows is the subject of the scenarios in data/.
title: A special read is for a retailer's own SRLP homes
tags: [special-read]
market:
  base: standard
  consumers:
    - {account: "9302000005", alias: old-home, name: Former Home, postcode: "140091", supplier: alpha, residential: true, meter: SRLP, status: inactive}
    - {account: "9302000006", alias: new-home, name: Future Home, postcode: "821266", supplier: alpha, residential: true, meter: SRLP, status: pending}
steps:
  - {send: Special Read, from: $sender, with: {AccountNumber: $consumer, Postcode: $postcode}}
  - {expect: Validation Acknowledgement, to: $sender, with: {Result: pass}, if: $accepted}
  - {expect: Validation Acknowledgement, to: $sender, error: FAILED BUSINESS VALIDATION, rule: $rules, if: $rules}
examples:
  - {name: from an MPR, sender: alpha, consumer: flat, accepted: true}
  - {name: from an NMPR, sender: beta, consumer: terrace, accepted: true}
  - {name: an AMI home, sender: alpha, consumer: condo, rules: [special-read-srlp]}
  - {name: an SRLP business, sender: alpha, consumer: kiosk, rules: [residential-only]}
  - {name: an unknown account, sender: alpha, consumer: "9309999999", rules: [account-exists]}
  - {name: another postcode, sender: alpha, consumer: flat, postcode: "018957", rules: [postcode-matches]}
  - {name: another retailer's consumer, sender: beta, consumer: flat, rules: [sender-supplies]}
  - {name: a closed account, sender: alpha, consumer: old-home, accepted: true}
  - {name: a pending account, sender: alpha, consumer: new-home, rules: [account-not-pending]}
