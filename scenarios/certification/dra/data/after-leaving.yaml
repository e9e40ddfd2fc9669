title: Receive usage, a correction and an invoice for a consumer that has left
roles: [flex]
obligation: Acknowledge usage data
section: "9.3.4"
ignore: [Change Complete]   # to the new aggregator
steps:
  - {include: ../../_shared/hear-of-loss.yaml, with: {id: exit, party: flex, rival: peak, own: mill, date: +15bd, type: Demand Response Registration Transfer}}
  - include: ../../_shared/after-leaving.yaml
    with: {party: flex, consumer: mill, status: active, adjusted: MDA Adjusted Usage Data}
