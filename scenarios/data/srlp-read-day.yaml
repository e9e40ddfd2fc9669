# Section 3.1 gives an SRLP meter a scheduled read day, and section 3.7.2 makes its usage periodic.
title: A consumer's SRLP usage is sent on its read day
tags: [data]
start: 2025-03-03
readings: {srlp-file-day: $reading}
market:
  base: standard
  consumers: [{alias: flat, read_day: 15}]
  data: {schedules: {srlp-usage: month}}
steps:
  - advance: 2025-03-15 05:59:59
  - {expect: SRLP Usage Data, absent: true}
  - advance: 2025-03-31 12:00
  - {expect: SRLP Usage Data, to: alpha, contains: ["Meter ID: M9301000001", "03/03/25,1,", "14/03/25,48,"], if: $on_read_day}
  - {expect: SRLP Usage Data, absent: true}
  - advance: 2025-04-01 06:00
  - {expect: SRLP Usage Data, contains: "Meter ID: M9301000001", absent: true, if: $on_read_day}
  - {expect: SRLP Usage Data, to: alpha, contains: ["Meter ID: $meter", "03/03/25,1,", "31/03/25,48,"]}
  - advance: 2025-04-15 06:00
  - {expect: SRLP Usage Data, to: alpha, contains: ["Meter ID: M9301000001", "15/03/25,1,", "14/04/25,48,"], if: $on_read_day}
  - {expect: SRLP Usage Data, to: alpha, absent: true}
examples:
  - {name: on its read day, reading: read-day, on_read_day: true, meter: M9301000004}
  - {name: with everyone else's, reading: schedule, meter: M9301000001}
