title: Lose a consumer on an awkward date
roles: {alpha: [MPR, NMPR]}
obligation: Acknowledge Change Pending
section: "3.1"
steps:
  - {include: ../_as-retailer.yaml, with: {story: loss-date}}
examples:
  - {name: a Sunday, date: +5bd+sun}
  - {name: a day whose number could be a month's, when: next_ambiguous_day-14d 10:00, date: +14d}
  - {name: the latest, date: +90d}
  - {name: a public holiday, when: next_holiday-21d 10:00, date: +21d}
