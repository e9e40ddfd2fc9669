title: An aggregator's objection
summary: Two demand response aggregators want the same mill. Unlike a retailer, the one that has it can say no.
tags: [walkthrough]
steps:
  - say: >-
      Tuas Mill is paid to use less power when prices are high. That is demand response, and a firm called an
      aggregator arranges it. The mill's aggregator is Flex Response. Its retailer takes no part in this story.
    check: {consumer: mill, dra: flex, supplier: alpha}

  - say: >-
      A rival, Peak Shavers, asks to take the mill over. The date must be more than twelve business days away.
      The request passes, and Flex is warned.
    send: Demand Response Registration Transfer
    from: peak
    as: move
    with: {AccountNumber: mill, RequestType: DTF, LoadFacility: PEAK-1, ActionDate: +15bd}
  - {expect: Validation Acknowledgement, to: peak, with: {Result: pass}}
  - {expect: Change Pending, to: flex, about: move}

  - say: Flex has a contract with the mill for another year, and objects at once.
    send: Objection Notification
    from: flex
    about: move
  - ask: "Flex has skipped something. What?"
  - answer: >-
      It has not acknowledged the Change Pending. The objection period opens only with that acknowledgement,
      so the objection fails.
    expect: Validation Acknowledgement
    to: flex
    rule: [objection-in-period]

  - say: Flex acknowledges. It now has until the end of the third business day to object.
    send: Transaction Acknowledgement
    from: flex
    about: move
  - check: {transaction: move, state: objection-period}

  - say: Two business days later it objects again, and this time the objection passes.
    advance: +2bd
  - {send: Objection Notification, from: flex, about: move}
  - {expect: Validation Acknowledgement, to: flex, with: {Result: pass}}
  - ask: "Has Flex stopped the transfer?"
  - answer: >-
      Not yet. An objection only gives Flex three more business days in which to end the transfer. If it does
      nothing more, the mill goes to Peak after all.
    check: {transaction: move, state: awaiting-termination, outcome: pending}

  - say: >-
      Flex talks to the mill, which agrees to stay. On the next business day Flex sends a Termination
      Notification. Peak is told that its request is off, and acknowledges.
    advance: +1bd
  - {send: Termination Notification, from: flex, about: move}
  - {expect: Validation Acknowledgement, to: flex, with: {Result: pass}}
  - {expect: Transaction Terminated Notification, to: peak, about: move}
  - {send: Termination Transaction Acknowledgement, from: peak, about: move}
  - check: {transaction: move, state: terminated}

  - say: The action date comes and nothing happens. To keep a consumer, an aggregator acknowledges, objects, then terminates.
    advance: move.action_date
  - expect: nothing
  - check: {consumer: mill, dra: flex}
