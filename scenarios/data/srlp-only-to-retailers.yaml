# Section 2.1, row 14: only an MPR or an NMPR receives SRLP Usage Data.
title: A DMP or an aggregator is sent no SRLP usage
tags: [data]
market:
  base: standard
  consumers: [{alias: plant, meter: SRLP}, {alias: mill, meter: SRLP}]
  data: {schedules: {srlp-usage: day}}
steps:
  - {act: send-srlp-usage, to: $party, refused: true}
  - {act: correct-usage, account: $consumer, factor: "2"}
  - advance: +1d
  - {expect: SRLP Usage Data, to: alpha, contains: "Meter ID: M9301000016"}
  - {expect: SRLP Usage Data, to: $party, absent: true}
  - {expect: Adjusted SRLP Usage Data, to: $party, absent: true}
examples:
  - {name: a DMP, party: plant, consumer: plant}
  - {name: an aggregator, party: flex, consumer: mill}
