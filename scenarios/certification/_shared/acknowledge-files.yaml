# Takes what send-files.yaml has sent.
steps:
  - {expect: Invoice Data, to: $party, about: invoice, if: $invoiced}
  - {send: Transaction Acknowledgement, from: $party, about: invoice, if: $invoiced}
  - {expect: Usage Data, to: $party, about: original}
  - {send: Transaction Acknowledgement, from: $party, about: original}
  - {expect: $adjusted, to: $party, as: correction}
  - {send: Transaction Acknowledgement, from: $party, about: correction}
