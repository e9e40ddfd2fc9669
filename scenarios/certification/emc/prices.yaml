# Reading price-content: the MSSL passes content that breaks section 6.1, and only records a warning.
title: Send a day's prices
roles: [emc]
obligation: Send pricing data in the layout of section 6.1
section: "3.7.3, 6.1"
steps:
  - {send: Raw Price Document, from: emc, as: prices, with: {Compressed: $flag}, require: {Compressed: $flag}}
  - {expect: Validation Acknowledgement, to: emc, with: {Result: pass}}
  - check: {transaction: prices, notes: []}
examples:
  - {name: zipped, flag: Y}
  - {name: plain, flag: N}
