# Section 9.2 and reading facility-events. None of this is announced on the bus.
title: A facility's consumers follow it when it changes hands or closes
tags: [acts]
market: standard
steps:
  - {act: $act, by: EMC, facility: $facility, to: $to, dra: $dra, date: +5bd, as: event}
  - advance: "+5bd 00:00:00"
  - check: {consumer: mill, dra: flex}
  - advance: event.action_date
  - check: {consumer: mill, dra: $mill_dra, load_facility: $mill_facility}
  - check: {consumer: coldstore, dra: peak, load_facility: PEAK-1}
  - check: {participant: flex, status: $flex_status}
examples:
  - {name: a new owner, act: transfer-facility, facility: FLEX-1, to: peak, mill_dra: peak, mill_facility: FLEX-1, flex_status: active}
  - {name: the facility closes, act: close-facility, facility: FLEX-1, mill_dra: none, mill_facility: none, flex_status: active}
  - {name: the aggregator closes, act: close-dra, dra: flex, mill_dra: none, mill_facility: none, flex_status: inactive}
