title: Receive its history and its files, with the messages sent otherwise
roles: [plant]
obligation: Read a message however it is laid out, and without the simulator's headers
section: "4"
delivery: $delivery
steps:
  - advance: +4d   # to days that no earlier case has corrected
  - {send: Consumer History, from: plant, require: {IntendedRecipient: plant}}
  - {expect: Validation Acknowledgement, to: plant, with: {Result: pass}}
  - {expect: History Data, to: plant, as: history}
  - {send: Transaction Acknowledgement, from: plant, about: history}
  - include: ../../_shared/send-files.yaml
    with: {party: plant, consumer: plant, invoiced: true, adjusted: Adjusted Usage Data}
  - include: ../../_shared/acknowledge-files.yaml
    with: {party: plant, consumer: plant, invoiced: true, adjusted: Adjusted Usage Data}
  - {repeat: Invoice Data, to: plant, about: invoice, if: $repeated}
  - check: {consumer: plant, status: active}
examples:
  - {name: on one line, delivery: one-line}
  - {name: with a declaration and CRLF, delivery: [declaration, crlf]}
  - {name: with plain headers, delivery: plain-headers, repeated: true}
