title: Receive two invoices in turn, each for several consumers
roles: {alpha: [MPR, NMPR]}
obligation: Acknowledge invoices
section: "3.7.1"
steps:
  - {include: ../../_shared/two-invoices.yaml, with: {party: alpha, consumer: gym, consumers: gym bakery cafe}}
