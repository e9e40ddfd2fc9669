title: Receive two invoices in turn
roles: [plant]
obligation: Acknowledge invoices
section: "3.7.1"
steps:
  - {include: ../../_shared/two-invoices.yaml, with: {party: plant, consumer: plant, consumers: plant}}
