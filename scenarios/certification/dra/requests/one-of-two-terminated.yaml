# Finds a system that keeps one pending request for each account, or undoes by the account and not by the id.
title: Its own de-registration is displaced by an earlier transfer
roles: [flex]
obligation: Acknowledge a termination
section: "9.3.2"
steps:
  - {send: Demand Response De-Registration, from: flex, as: exit, with: {AccountNumber: mill}, require: {ActionDate: +20bd}}
  - {expect: Validation Acknowledgement, to: flex, with: {Result: pass}}
  - include: ../../_shared/hear-of-loss.yaml
    with: {id: loss, party: flex, rival: peak, own: mill, date: +15bd, type: Demand Response Registration Transfer}
  - {expect: Transaction Terminated Notification, to: flex, about: exit}
  - {send: Termination Transaction Acknowledgement, from: flex, about: exit}
  - advance: exit.action_date
  - {expect: Change Complete, to: peak}
  - check: {consumer: mill, dra: peak}
