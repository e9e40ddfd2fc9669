# Section 9.2.
title: The EMC creates an aggregator and its facility, which then takes a consumer
tags: [acts]
market: standard
steps:
  - {act: create-dra, by: EMC, dra: "9300000050", name: Fresh Response}
  - {act: create-facility, by: EMC, facility: FRESH-1, dra: "9300000050"}
  - {send: Demand Response Registration Transfer, from: "9300000050", as: join, with: {AccountNumber: bakery, RequestType: REG, LoadFacility: FRESH-1, ActionDate: +15bd}}
  - {expect: Validation Acknowledgement, to: "9300000050", with: {Result: pass}}
  - advance: join.action_date
  - check: {consumer: bakery, dra: "9300000050", load_facility: FRESH-1}
