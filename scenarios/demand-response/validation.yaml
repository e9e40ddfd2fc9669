# Section 9.3.1, step 2. Flex sends each request. It aggregates the mill, and Peak the cold store.
title: A demand response request is refused for one fault at a time
tags: [demand-response]
market:
  base: standard
  participants: [{id: "9300000050", type: DRA, alias: idle, status: inactive}]
  load_facilities: [{name: IDLE-1, dra: idle}]
  consumers:
    - {account: "9302000011", alias: yard, name: Unmetered Yard, postcode: "629117", supplier: alpha, meter: SRLP, dra: peak, load_facility: PEAK-1}
    - {account: "9302000012", alias: shed, name: Unmetered Shed, postcode: "629118", supplier: alpha, meter: SRLP, dra: flex, load_facility: FLEX-1}
    - {account: "9302000013", alias: old-store, name: Former Store, postcode: "758190", supplier: beta, status: inactive, dra: peak, load_facility: PEAK-1}
    - {account: "9302000007", alias: old-plant, name: Former Plant, postcode: "638075", supplier: alpha, status: inactive, dra: flex, load_facility: FLEX-1}
steps:
  - send: Demand Response Registration Transfer
    from: flex
    with: {AccountNumber: $consumer, RequestType: $type, NewDRAId: $new, LoadFacility: $facility, Postcode: $postcode, ActionDate: +15bd}
  - {expect: Validation Acknowledgement, to: flex, error: FAILED BUSINESS VALIDATION, rule: $rules}
examples:
  - {name: an unknown account, type: REG, consumer: "9309999999", facility: FLEX-1, rules: [account-exists]}
  - {name: another postcode, type: REG, consumer: bakery, facility: FLEX-1, postcode: "238802", rules: [postcode-matches]}
  - {name: registering a closed account, type: REG, consumer: shuttered, facility: FLEX-1, rules: [account-active]}
  - {name: registering a pending account, type: REG, consumer: fitout, facility: FLEX-1, rules: [account-active]}
  - {name: registering an SRLP meter, type: REG, consumer: kiosk, facility: FLEX-1, rules: [dr-meter-ami]}
  - {name: registering twice, type: REG, consumer: coldstore, facility: FLEX-1, rules: [dr-not-registered]}
  - {name: an unknown facility, type: REG, consumer: bakery, facility: FLEX-9, rules: [facility-valid]}
  - {name: another aggregator's facility, type: REG, consumer: bakery, facility: PEAK-1, rules: [facility-valid]}
  - {name: on another aggregator's behalf, type: REG, consumer: bakery, new: peak, facility: PEAK-1, rules: [new-dra-is-sender]}
  - {name: transferring one that never joined, type: DTF, consumer: bakery, facility: FLEX-1, rules: [dr-registered]}
  - {name: transferring its own consumer, type: DTF, consumer: mill, facility: FLEX-2, rules: [new-dra-differs]}
  - {name: transferring with another postcode, type: DTF, consumer: coldstore, facility: FLEX-2, postcode: "758197", rules: [postcode-matches]}
  - {name: transferring to another's facility, type: DTF, consumer: coldstore, facility: PEAK-2, rules: [facility-valid]}
  - {name: transferring an unknown account, type: DTF, consumer: "9309999999", facility: FLEX-1, rules: [account-exists]}
  - {name: transferring a closed account, type: DTF, consumer: old-store, facility: FLEX-1, rules: [account-active]}
  - {name: transferring an SRLP meter, type: DTF, consumer: yard, facility: FLEX-1, rules: [dr-meter-ami]}
  - {name: transferring on another's behalf, type: DTF, consumer: mill, new: peak, facility: PEAK-1, rules: [new-dra-is-sender]}
  - {name: moving an unknown account's load, type: LTF, consumer: "9309999999", facility: FLEX-2, rules: [account-exists]}
  - {name: moving a load with another postcode, type: LTF, consumer: mill, facility: FLEX-2, postcode: "637552", rules: [postcode-matches]}
  - {name: moving an SRLP meter's load, type: LTF, consumer: shed, facility: FLEX-2, rules: [dr-meter-ami]}
  - {name: moving a load that never joined, type: LTF, consumer: bakery, facility: FLEX-2, rules: [dr-registered]}
  - {name: moving a load on another's behalf, type: LTF, consumer: coldstore, new: peak, facility: PEAK-2, rules: [new-dra-is-sender]}
  - {name: moving another's load, type: LTF, consumer: coldstore, facility: FLEX-2, rules: [new-dra-same]}
  - {name: moving a load to another's facility, type: LTF, consumer: mill, facility: PEAK-2, rules: [facility-valid]}
  - {name: moving a closed account's load, type: LTF, consumer: old-plant, facility: FLEX-2, rules: [account-active]}
  # A new aggregator that is not the sender breaks other rules too, so these name one among them.
  - {name: an unknown aggregator, type: REG, consumer: bakery, new: "9309999999", facility: FLEX-1, rules: new-dra-known}
  - {name: a retailer as the aggregator, type: REG, consumer: bakery, new: alpha, facility: FLEX-1, rules: new-dra-known}
  - {name: an inactive aggregator, type: REG, consumer: bakery, new: idle, facility: IDLE-1, rules: [new-dra-active, new-dra-is-sender]}
  - {name: transferring to a retailer, type: DTF, consumer: mill, new: alpha, facility: FLEX-2, rules: new-dra-known}
  - {name: transferring to an inactive aggregator, type: DTF, consumer: mill, new: idle, facility: IDLE-1, rules: [new-dra-active, new-dra-is-sender]}
  - {name: moving a load under a retailer, type: LTF, consumer: mill, new: alpha, facility: FLEX-2, rules: new-dra-known}
  - {name: moving a load under an inactive aggregator, type: LTF, consumer: mill, new: idle, facility: IDLE-1, rules: new-dra-active}
