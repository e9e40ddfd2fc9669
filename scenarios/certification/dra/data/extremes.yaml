title: A large consumer's usage gets a tiny correction, an old one and a huge one
roles: [flex]
obligation: Acknowledge usage data
section: "9.3.4"
steps:
  - {include: ../../_shared/extremes.yaml, with: {party: flex, consumer: mill, adjusted: MDA Adjusted Usage Data}}
