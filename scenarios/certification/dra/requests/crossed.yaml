title: A de-registration is rejected, since the EMC arranged an earlier one while it was on its way
roles: [flex]
obligation: Take a rejection as final, and ask again under a new id
section: "9.3.1, 4.1"
steps:
  - include: ../_as-dra.yaml
    with:
      story: crossed
      act: deregister
      by: EMC
      ended_by: EMC
      consumer: mill
      request: Demand Response De-Registration
      fields: {AccountNumber: mill}
      require: {ActionDate: +20bd}
