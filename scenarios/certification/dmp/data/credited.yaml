title: Usage is sent, sent again, billed, corrected downwards and credited
roles: [plant]
obligation: Acknowledge usage data
section: "3.7.2"
steps:
  - include: ../../_shared/credited.yaml
    with: {party: plant, consumer: plant, act: send-usage, usage: Usage Data, adjusted: Adjusted Usage Data, credit: Adjustment for Corrected Readings}
