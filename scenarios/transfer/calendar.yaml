# Section 3.1 on real dates. The earliest SRLP date is the day after the fifth business day.
# 2025: Chinese New Year is Wed 29 and Thu 30 January, and Good Friday is 18 April.
# 2024: 29 February is a Thursday, and Chinese New Year's Sunday gives Mon 12 February in lieu.
title: Lead times skip weekends and public holidays
tags: [transfer]
market: standard
start: $start
steps:
  - {send: Consumer Transfer, from: beta, with: {AccountNumber: loft, ActionDate: $too_soon, SelfReadOption: X}}
  - {expect: Validation Acknowledgement, to: beta, error: FAILED BUSINESS VALIDATION, rule: [transfer-lead-srlp]}
  - {send: Consumer Transfer, from: beta, with: {AccountNumber: loft, ActionDate: $earliest, SelfReadOption: X}}
  - {expect: Validation Acknowledgement, to: beta, with: {Result: pass}}
examples:
  - {name: a plain Monday, start: 2025-03-03, too_soon: 2025-03-10, earliest: 2025-03-11}
  - {name: the last second of that Monday, start: "2025-03-03 23:59:59", too_soon: 2025-03-10, earliest: 2025-03-11}
  - {name: a Saturday, start: 2025-03-08, too_soon: 2025-03-14, earliest: 2025-03-15}
  - {name: the eve of Chinese New Year, start: 2025-01-28, too_soon: 2025-02-06, earliest: 2025-02-07}
  - {name: the eve of Good Friday, start: 2025-04-17, too_soon: 2025-04-25, earliest: 2025-04-26}
  - {name: New Year's Eve, start: 2024-12-31, too_soon: 2025-01-08, earliest: 2025-01-09}
  - {name: a day in lieu, start: 2024-02-08, too_soon: 2024-02-16, earliest: 2024-02-17}
  - {name: a leap day, start: 2024-02-26, too_soon: 2024-03-04, earliest: 2024-03-05}
  - {name: polling day on Fri 1 September 2023, start: 2023-08-28, too_soon: 2023-09-05, earliest: 2023-09-06}
