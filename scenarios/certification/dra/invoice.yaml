title: Receive an invoice
roles: [flex]
obligation: Acknowledge invoices
section: "9.3.4"
steps:
  - check: {consumer: mill, dra: flex}
  - advance: $day
  - {act: send-invoice, to: flex, compressed: $zipped, as: file}
  - {expect: Invoice Data, to: flex, about: file, with: {Compressed: $flag}}
  - {send: Transaction Acknowledgement, from: flex, about: file}
  - check: {consumer: mill, dra: flex}
examples:
  - {name: zipped, day: +1bd, zipped: true, flag: Y}
  - {name: plain, day: +2bd, zipped: false, flag: N}
