# Finds a system that books only an invoice's first consumer, counts the balance brought forward, or keeps
# one invoice for a day or a month.
steps:
  - advance: +4bd 10:00
  - {act: send-invoice, to: $party, accounts: $consumers, compressed: false, as: first}
  - {expect: Invoice Data, to: $party, about: first}
  - {send: Transaction Acknowledgement, from: $party, about: first}
  - check: {consumer: $consumer, status: active}
  - advance: +1bd 10:00
  - {act: send-invoice, to: $party, accounts: $consumers, compressed: true, as: second}
  - {expect: Invoice Data, to: $party, about: second}
  - {send: Transaction Acknowledgement, from: $party, about: second}
  - check: {consumer: $consumer, status: active}
