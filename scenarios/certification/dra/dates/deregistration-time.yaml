# In UTC the first is on the day before. Taken for UTC, the second is on the day after.
title: Hear of a de-registration at an end of the day
roles: [flex]
obligation: Acknowledge Change Pending
section: "9.6.4"
steps:
  - {act: deregister, by: EMC, as: exit, account: mill, date: $date}
  - {expect: Change Pending, to: flex, about: exit}
  - {send: Transaction Acknowledgement, from: flex, about: exit}
  - advance: exit.action_date
  - {expect: Change Complete, to: flex, about: exit}
  - {send: Transaction Acknowledgement, from: flex, about: exit}
  - check: {consumer: mill, dra: null}
examples:
  - {name: early, date: +15bd 07:00}
  - {name: late, date: +15bd 22:30}
