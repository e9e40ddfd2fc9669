title: Receive an invoice
roles: {alpha: [MPR, NMPR]}
obligation: Acknowledge invoices
section: "3.7.1"
steps:
  - check: {consumer: gym, supplier: alpha}
  - advance: $day
  - {act: send-invoice, to: alpha, compressed: $zipped, as: file}
  - {expect: Invoice Data, to: alpha, about: file, with: {Compressed: $flag}}
  - {send: Transaction Acknowledgement, from: alpha, about: file}
  - check: {consumer: gym, supplier: alpha}
examples:
  - {name: zipped, day: +1bd, zipped: true, flag: Y}
  - {name: plain, day: +2bd, zipped: false, flag: N}
