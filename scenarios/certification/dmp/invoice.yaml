title: Receive an invoice
roles: [plant]
obligation: Acknowledge invoices
section: "3.7.1"
steps:
  - advance: +1bd
  - {act: send-invoice, to: plant, compressed: $zipped, as: file}
  - {expect: Invoice Data, to: plant, about: file, with: {Compressed: $flag}}
  - {send: Transaction Acknowledgement, from: plant, about: file}
  - check: {consumer: plant, status: active}
examples:
  - {name: zipped, zipped: true, flag: Y}
  - {name: plain, zipped: false, flag: N}
