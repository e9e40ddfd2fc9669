# Section 3.9, step 2.
title: A meter option change is refused for one fault at a time
tags: [meter-option]
market:
  base: standard
  consumers:
    - {account: "9302000005", alias: old-home, name: Former Home, postcode: "140091", supplier: alpha, residential: true, meter: SRLP, status: inactive}
    - {account: "9302000006", alias: new-home, name: Future Home, postcode: "821266", supplier: alpha, residential: true, meter: SRLP, status: pending}
steps:
  - {send: Meter Option Change, from: $sender, with: {AccountNumber: $consumer, MeterOption: $option, Postcode: $postcode}}
  - {expect: Validation Acknowledgement, to: $sender, error: FAILED BUSINESS VALIDATION, rule: $rules}
examples:
  - {name: the present option, sender: alpha, consumer: flat, option: SRLP, rules: [meter-differs]}
  - {name: an unknown account, sender: alpha, consumer: "9309999999", option: AMI, rules: [account-exists]}
  - {name: another postcode, sender: alpha, consumer: flat, option: AMI, postcode: "018957", rules: [postcode-matches]}
  - {name: another retailer's consumer, sender: beta, consumer: flat, option: AMI, rules: [sender-supplies]}
  - {name: a business, sender: alpha, consumer: kiosk, option: AMI, rules: [residential-only]}
  - {name: a closed account, sender: alpha, consumer: old-home, option: AMI, rules: [account-active]}
  - {name: a pending account, sender: alpha, consumer: new-home, option: AMI, rules: [account-active]}
