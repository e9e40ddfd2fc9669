title: A large consumer's usage gets a tiny correction, an old one and a huge one
roles: {alpha: [MPR, NMPR]}
obligation: Acknowledge usage data
section: "3.7.2"
market: {base: standard, consumers: [{alias: gym, profile: plant}]}
steps:
  - {include: ../../_shared/extremes.yaml, with: {party: alpha, consumer: gym, adjusted: Adjusted Usage Data}}
