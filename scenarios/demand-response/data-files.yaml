# Section 9.3.4: periodic files go to an aggregator, and to a direct aggregator, which acknowledges with CE.
title: An aggregator's periodic invoices and usage are acknowledged
tags: [demand-response]
market: {base: standard, data: {schedules: $schedules}}
steps:
  - advance: "+1d 06:00"
  - {expect: $type, to: $party, as: file}
  - check: {transaction: file, awaited: [$party]}
  - {send: Transaction Acknowledgement, from: $party, about: file, with: {SendingPartyType: $party_type}}
  - check: {transaction: file, state: completed}
examples:
  - {name: an aggregator's invoice, schedules: {invoices: day}, type: Invoice Data, party: flex, party_type: SE}
  - {name: an aggregator's usage, schedules: {usage: day}, type: Usage Data, party: flex, party_type: SE}
  - {name: a direct aggregator's invoice, schedules: {invoices: day}, type: Invoice Data, party: refinery, party_type: CE}
  - {name: a direct aggregator's usage, schedules: {usage: day}, type: Usage Data, party: refinery, party_type: CE}
