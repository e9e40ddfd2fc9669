title: Hear that the EMC has had a consumer de-registered
roles: [flex]
obligation: Acknowledge Change Pending
section: "9.6.4"
steps:
  - {act: deregister, by: EMC, as: exit, account: mill, date: +15bd}
  - {expect: Change Pending, to: flex, with: {ActionType: DR De-Registration}}
  - {send: Transaction Acknowledgement, from: flex, about: exit}
  - advance: exit.action_date
  - {expect: Change Complete, to: flex}
  - {send: Transaction Acknowledgement, from: flex, about: exit}
  - check: {consumer: mill, dra: null}
