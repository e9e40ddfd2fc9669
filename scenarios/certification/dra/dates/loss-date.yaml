title: Lose a consumer on an awkward date
roles: [flex]
obligation: Acknowledge Change Pending
section: "9.3.1"
steps:
  - {include: ../_as-dra.yaml, with: {story: loss-date}}
examples:
  - {name: a Sunday, date: +13bd+sun}
  - {name: a day whose number could be a month's, when: next_ambiguous_day-28d 10:00, date: +28d}
  - {name: the latest, date: +90d}
