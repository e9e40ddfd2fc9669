# Reading acts: an act meets the tests on the account and its status, and its date is in the future.
title: An act is refused for one fault at a time
tags: [acts]
market:
  base: standard
  participants: [{id: "9300000050", type: DRA, alias: idle, status: inactive}]
  consumers: [{alias: coldstore, status: inactive, electricity: disconnected-voluntary}]
steps:
  - {act: $act, by: $by, account: $consumer, to: $to, dra: $dra, facility: $facility, date: $date, refused: $rules}
  - check: {consumer: bakery, supplier: alpha, status: active}
examples:
  - {name: a date that has passed, act: close-account, by: MSSL, consumer: bakery, date: "-1d 09:00", rules: [act-date-future]}
  - {name: a transfer today, act: transfer, by: MSSL, consumer: bakery, to: mssl, date: +0d, rules: [act-date-future]}
  - {name: an unknown account, act: close-account, by: MSSL, consumer: "9309999999", date: +1d, rules: [account-exists]}
  - {name: closing a closed account, act: close-account, by: consumer, consumer: shuttered, date: +1d, rules: [account-active]}
  - {name: transferring a closed account, act: transfer, by: MSSL, consumer: shuttered, to: mssl, date: +1d, rules: [transfer-account-active]}
  - {name: transferring the MSSL's closed account, act: transfer, by: MSSL, consumer: vacant, to: beta, date: +1d, rules: [transfer-account-open]}
  - {name: transferring to the current supplier, act: transfer, by: MSSL, consumer: bakery, to: alpha, date: +1d, rules: [new-supplier-differs]}
  - {name: transferring to an inactive retailer, act: transfer, by: MSSL, consumer: bakery, to: dormant, date: +1d, rules: [new-supplier-active]}
  - {name: transferring to an aggregator, act: transfer, by: MSSL, consumer: bakery, to: flex, date: +1d, rules: [new-supplier-known]}
  - {name: transferring one that is cut off, act: transfer, by: consumer, consumer: arrears, to: beta, date: +1d, rules: [transfer-not-cut-off]}
  - {name: a home's voluntary disconnection, act: disconnect, by: consumer, consumer: flat, date: +1d, rules: [non-residential-only]}
  - {name: cutting off twice, act: disconnect-involuntary, by: MSSL, consumer: arrears, date: +1d, rules: [electricity-connected]}
  - {name: a consumer cutting itself off, act: disconnect-involuntary, by: consumer, consumer: bakery, date: +1d, rules: [act-form]}
  - {name: reconnecting one that is connected, act: reconnect, by: MSSL, consumer: bakery, rules: [electricity-disconnected]}
  - {name: activating an active account, act: activate, by: MSSL, consumer: bakery, rules: [account-pending]}
  - {name: de-registering one that never joined, act: deregister, by: EMC, consumer: bakery, date: +1d, rules: [dr-registered]}
  - {name: an aggregator with a retailer's id, act: create-dra, by: EMC, dra: "9300000001", rules: [participant-new]}
  - {name: a facility's name twice, act: create-facility, by: EMC, facility: FLEX-1, dra: peak, rules: [facility-new]}
  - {name: a retailer's facility, act: create-facility, by: EMC, facility: ALPHA-1, dra: alpha, rules: [new-dra-known]}
  - {name: handing over an unknown facility, act: transfer-facility, by: EMC, facility: FLEX-9, to: peak, date: +1d, rules: [facility-open]}
  - {name: closing an unknown facility, act: close-facility, by: EMC, facility: FLEX-9, date: +1d, rules: [facility-open]}
  - {name: closing a retailer as an aggregator, act: close-dra, by: EMC, dra: alpha, date: +1d, rules: [new-dra-known]}
  - {name: disconnecting a closed account, act: disconnect, by: consumer, consumer: shuttered, date: +1d, rules: [account-active]}
  - {name: cutting off a closed account, act: disconnect-involuntary, by: MSSL, consumer: shuttered, date: +1d, rules: [account-active]}
  - {name: reconnecting a closed account, act: reconnect, by: MSSL, consumer: coldstore, rules: [account-active]}
  - {name: de-registering a closed account, act: deregister, by: EMC, consumer: coldstore, date: +1d, rules: [account-active]}
  - {name: disconnecting twice, act: disconnect, by: consumer, consumer: seasonal, date: +1d, rules: [electricity-connected]}
  - {name: handing a facility to a retailer, act: transfer-facility, by: EMC, facility: FLEX-1, to: alpha, date: +1d, rules: [new-dra-known]}
  - {name: handing a facility to an inactive aggregator, act: transfer-facility, by: EMC, facility: FLEX-1, to: idle, date: +1d, rules: [new-dra-active]}
  - {name: an inactive aggregator's facility, act: create-facility, by: EMC, facility: IDLE-1, dra: idle, rules: [new-dra-active]}
  - {name: closing an aggregator twice, act: close-dra, by: EMC, dra: idle, date: +1d, rules: [new-dra-active]}
