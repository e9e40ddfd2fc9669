title: The system is killed just after acknowledging, with requests pending
roles: [flex]
obligation: Carry on after a restart
section: "2.2.1"
scope: [disruption]
market: {base: standard, consumers: [{alias: laundry, dra: peak, load_facility: PEAK-1}]}
steps:
  - {include: ../_as-dra.yaml, with: {story: restart}}
