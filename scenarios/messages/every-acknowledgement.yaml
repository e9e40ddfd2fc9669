# Sections 3.1 to 3.8 and 9.3: each notice is acknowledged by its own recipient, in full, by the end of the next business day.
title: Every notice's acknowledgement meets the same tests, and a late one is still taken
tags: [messages]
market: standard
ignore: [Change Pending]
steps:
  - {send: $message, from: $sender, as: request, with: $fields}
  - {expect: Validation Acknowledgement, to: $sender, with: {Result: pass}}
  - {send: Transaction Acknowledgement, from: $warned, about: request, if: $warned}
  - {send: Objection Notification, from: $objector, about: request, if: $objector}
  - {expect: Validation Acknowledgement, to: $objector, with: {Result: pass}, if: $objector}
  - {send: Termination Notification, from: $ended_by, about: request, if: $ended_by}
  - {expect: Validation Acknowledgement, to: $ended_by, with: {Result: pass}, if: $ended_by}
  - {advance: request.action_date, if: $on_the_day}
  - {expect: $notice, to: $party, about: request}
  - include: _usual-tests.yaml
examples:
  - {name: a transfer's Change Pending, message: Consumer Transfer, sender: beta,
     fields: {AccountNumber: bakery, ActionDate: +10bd},
     notice: Change Pending, party: alpha, receipt: Transaction Acknowledgement,
     deadline: "+1bd 23:59:59", late: [], later: [alpha], then: scheduled}
  - {name: a transfer's Change Complete, message: Consumer Transfer, sender: beta,
     fields: {AccountNumber: bakery, ActionDate: +10bd}, warned: alpha, on_the_day: true,
     notice: Change Complete, party: beta, receipt: Transaction Acknowledgement,
     deadline: "+1bd 23:59:59", late: [], later: [beta], then: completed}
  - {name: a transfer's termination, message: Consumer Transfer, sender: beta,
     fields: {AccountNumber: bakery, ActionDate: +10bd}, warned: alpha, ended_by: beta,
     notice: Transaction Terminated Notification, party: alpha, receipt: Termination Transaction Acknowledgement,
     deadline: "+1bd 23:59:59", late: [], later: [alpha], then: terminated}
  - {name: a closure's Change Pending, message: Account Closure, sender: plant,
     fields: {AccountNumber: plant, ActionDate: "+10bd 09:00"},
     notice: Change Pending, party: emc, receipt: Transaction Acknowledgement,
     deadline: "+1bd 23:59:59", late: [], later: [emc], then: scheduled}
  - {name: a closure's Change Complete, message: Account Closure, sender: emc,
     fields: {AccountNumber: plant, ActionDate: "+10bd 09:00"}, on_the_day: true,
     notice: Change Complete, party: emc, receipt: Transaction Acknowledgement,
     deadline: "+1bd 23:59:59", late: [], later: [emc], then: completed}
  - {name: a disconnection's Change Pending, message: Temporary Disconnection Voluntary, sender: plant,
     fields: {AccountNumber: plant, ActionDate: "+10bd 09:00"},
     notice: Change Pending, party: emc, receipt: Transaction Acknowledgement,
     deadline: "+1bd 23:59:59", late: [], later: [emc], then: scheduled}
  - {name: history, message: Consumer History, sender: alpha,
     fields: {AccountNumber: bakery},
     notice: History Data, party: alpha, receipt: Transaction Acknowledgement,
     deadline: "+1bd 23:59:59", late: [], later: [alpha], then: completed}
  - {name: a special read, message: Special Read, sender: alpha,
     fields: {AccountNumber: flat}, on_the_day: true,
     notice: Reading Data, party: alpha, receipt: Transaction Acknowledgement,
     deadline: "+1bd 23:59:59", late: [], later: [alpha], then: completed}
  - {name: a DR transfer's Change Pending, message: Demand Response Registration Transfer, sender: peak,
     fields: {AccountNumber: mill, ActionDate: +20bd},
     notice: Change Pending, party: flex, receipt: Transaction Acknowledgement,
     deadline: "+1bd 23:59:59", late: [], later: [flex], then: objection-period}
  - {name: a DR transfer's Change Complete, message: Demand Response Registration Transfer, sender: peak,
     fields: {AccountNumber: mill, ActionDate: +20bd}, warned: flex, on_the_day: true,
     notice: Change Complete, party: peak, receipt: Transaction Acknowledgement,
     deadline: "+1bd 23:59:59", late: [], later: [peak], then: completed}
  - {name: a DR transfer's termination, message: Demand Response Registration Transfer, sender: peak,
     fields: {AccountNumber: mill, ActionDate: +20bd}, warned: flex, ended_by: peak,
     notice: Transaction Terminated Notification, party: flex, receipt: Termination Transaction Acknowledgement,
     deadline: "+1bd 23:59:59", late: [], later: [flex], then: terminated}
  - {name: an objector's termination, message: Demand Response Registration Transfer, sender: peak,
     fields: {AccountNumber: mill, ActionDate: +20bd}, warned: flex, objector: flex, ended_by: flex,
     notice: Transaction Terminated Notification, party: peak, receipt: Termination Transaction Acknowledgement,
     deadline: "+1bd 23:59:59", late: [], later: [peak], then: terminated}
  - {name: a de-registration's Change Complete, message: Demand Response De-Registration, sender: flex,
     fields: {AccountNumber: mill, ActionDate: "+20bd 09:00"}, on_the_day: true,
     notice: Change Complete, party: flex, receipt: Transaction Acknowledgement,
     deadline: "+1bd 23:59:59", late: [], later: [flex], then: completed}
