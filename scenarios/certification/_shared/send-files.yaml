# Puts usage, a correction and an invoice on their way together. acknowledge-files.yaml takes them.
steps:
  - {act: send-invoice, to: $party, accounts: $consumer, compressed: true, as: invoice, if: $invoiced}
  - {act: send-usage, to: $party, accounts: $consumer, day: -2d, until: -1d, compressed: false, as: original}
  - {act: correct-usage, account: $consumer, factor: 0.5, compressed: true}
