# An aggregator pays nothing by the kWh, so the second invoice has no credit.
title: Usage is sent, sent again, billed, corrected downwards and billed again
roles: [flex]
obligation: Acknowledge usage data
section: "9.3.4"
steps:
  - include: ../../_shared/credited.yaml
    with: {party: flex, consumer: mill, act: send-usage, usage: Usage Data, adjusted: MDA Adjusted Usage Data}
