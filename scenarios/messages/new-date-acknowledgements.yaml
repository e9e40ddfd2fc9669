# Sections 3.1 step 4 II, 3.2 step 5 II and 9.3.1 steps 6 II and 6 V. The first acknowledgement comes too late for the date.
title: The notices about a new date are acknowledged with the same tests as any other
tags: [messages]
market: standard
ignore: [Change Pending]
steps:
  - {send: $message, from: $sender, as: request, with: $fields}
  - {expect: Validation Acknowledgement, to: $sender, with: {Result: pass}}
  - advance: request.action_date
  - {send: Transaction Acknowledgement, from: $warned, about: request}
  - {advance: "+3bd+1d 00:00:00", if: $objection_period}
  - {expect: New Date Required, to: $asked, about: request}
  - {send: Transaction Acknowledgement, from: $asked, about: request, if: $new_date}
  - {send: New Action Date Notice, from: $asked, about: request, with: {ActionDate: $new_date}, if: $new_date}
  - {expect: Validation Acknowledgement, to: $asked, with: {Result: pass}, if: $new_date}
  - include: _usual-tests.yaml
examples:
  - {name: a transfer, message: Consumer Transfer, sender: beta, fields: {AccountNumber: bakery, ActionDate: +10bd},
     warned: alpha, asked: beta, party: beta, receipt: Transaction Acknowledgement,
     deadline: "+1bd 23:59:59", late: [alpha], later: [alpha, beta], then: awaiting-new-date}
  - {name: a closure, message: Account Closure, sender: plant, fields: {AccountNumber: plant, ActionDate: "+10bd 09:00"},
     warned: emc, asked: emc, party: emc, receipt: Transaction Acknowledgement,
     deadline: "+1bd 23:59:59", late: 1, later: 2, then: awaiting-new-date}
  - {name: a DR transfer, message: Demand Response Registration Transfer, sender: peak, fields: {AccountNumber: mill, ActionDate: +20bd},
     warned: flex, objection_period: true, asked: peak, party: peak, receipt: Transaction Acknowledgement,
     deadline: "request.action_date+4bd 23:59:59", late: [flex], later: [flex, peak], then: awaiting-new-date}
  - {name: a DR transfer's second Change Pending, message: Demand Response Registration Transfer, sender: peak,
     fields: {AccountNumber: mill, ActionDate: +20bd}, warned: flex, objection_period: true, asked: peak, new_date: +15bd,
     party: flex, receipt: Transaction Acknowledgement, deadline: "+1bd 23:59:59", late: 1, later: 2, then: scheduled}
