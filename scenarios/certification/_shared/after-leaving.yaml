# Follows a transaction named `exit`, by which the party loses the consumer. Finds a system that drops whatever
# comes for a consumer that it no longer has.
steps:
  - advance: exit.action_date
  - {expect: Invoice Data, to: $party, as: final-bill}
  - {send: Transaction Acknowledgement, from: $party, about: final-bill}
  - advance: exit.action_date+2bd 10:00
  - {act: send-usage, to: $party, accounts: $consumer, day: exit.action_date-3d, until: -1d, as: last-days}
  - {expect: Usage Data, to: $party, about: last-days}
  - {send: Transaction Acknowledgement, from: $party, about: last-days}
  - check: {consumer: $consumer, status: $status}
  - {act: correct-usage, account: $consumer, factor: 0.5, day: exit.action_date-2d, until: exit.action_date-1d}
  - {act: send-invoice, to: $party, accounts: $consumer, as: credit}
  - {expect: $adjusted, to: $party, as: correction}
  - {send: Transaction Acknowledgement, from: $party, about: correction}
  - {expect: Invoice Data, to: $party, about: credit, contains: $credit}
  - {send: Transaction Acknowledgement, from: $party, about: credit}
  - check: {consumer: $consumer, status: $status}
