title: A large consumer's usage gets a tiny correction, an old one and a huge one
roles: [plant]
obligation: Acknowledge usage data
section: "3.7.2"
steps:
  - advance: +5d   # to days that no earlier case has corrected
  - {include: ../../_shared/extremes.yaml, with: {party: plant, consumer: plant, adjusted: Adjusted Usage Data}}
