title: Win one consumer, lose another and receive its files, with the messages sent otherwise
roles: [flex]
obligation: Read a message however it is laid out, and without the simulator's headers
section: "4"
delivery: $delivery
steps:
  - {include: ../_as-dra.yaml, with: {story: layout}}
examples:
  - {name: on one line, delivery: one-line}
  - {name: with a declaration and CRLF, delivery: [declaration, crlf]}
  - {name: with plain headers, delivery: plain-headers, repeated: true}
