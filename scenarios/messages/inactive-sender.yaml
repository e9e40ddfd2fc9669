# Every section tests that the sender is active. These two kept their consumers when they stopped.
title: An inactive participant is refused
tags: [messages]
market:
  base: standard
  participants: [{id: "9300000050", type: DRA, alias: idle, status: inactive}]
  load_facilities: [{name: IDLE-1, dra: idle}]
  consumers:
    - {account: "9302000001", alias: depot, name: Stranded Depot, postcode: "609601", supplier: dormant, dra: idle, load_facility: IDLE-1}
    - {account: "9302000002", alias: maisonette, name: Stranded Maisonette, postcode: "520147", supplier: dormant, residential: true, meter: SRLP}
steps:
  - {send: $message, from: $sender, with: {AccountNumber: $consumer, NewSupplierId: $new}}
  - {expect: Validation Acknowledgement, to: $sender, error: FAILED BUSINESS VALIDATION, rule: [sender-active]}
examples:
  - {name: a transfer, message: Consumer Transfer, sender: dormant, consumer: depot, new: mssl}
  - {name: a closure, message: Account Closure, sender: dormant, consumer: depot}
  - {name: a disconnection, message: Temporary Disconnection Voluntary, sender: dormant, consumer: depot}
  - {name: a billing option change, message: Billing Option Change, sender: dormant, consumer: depot}
  - {name: a history request, message: Consumer History, sender: dormant, consumer: depot}
  - {name: a special read, message: Special Read, sender: dormant, consumer: maisonette}
  - {name: a meter option change, message: Meter Option Change, sender: dormant, consumer: maisonette}
  - {name: a de-registration, message: Demand Response De-Registration, sender: idle, consumer: depot}
