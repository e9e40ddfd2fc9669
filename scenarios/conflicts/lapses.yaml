# Reading lapsed-request. The manual lets each pair stand together, but the one that comes first in time
# takes the ground from under the other.
title: A request that can no longer apply is terminated when it falls due
tags: [conflicts]
market: standard
ignore: [Change Pending, Change Complete]
steps:
  - {send: $doomed, from: $loser, as: doomed, with: $doomed_fields}
  - {expect: Validation Acknowledgement, to: $loser, with: {Result: pass}}
  - {act: $act, by: $by, account: $account, to: $to, facility: $facility, date: "+20bd 09:00"}
  - advance: doomed.action_date-1s
  - check: {transaction: doomed, outcome: pending}
  - advance: doomed.action_date
  - {expect: Transaction Terminated Notification, to: $loser, about: doomed, rule: lapsed-request}
  - {send: Termination Transaction Acknowledgement, from: $loser, about: doomed}
  - check: {transaction: doomed, state: terminated}
examples:
  - name: a disconnection from a retailer that has lost the consumer
    doomed: Temporary Disconnection Voluntary
    loser: alpha
    doomed_fields: {AccountNumber: bakery, ActionDate: "+20bd 12:00"}
    act: transfer
    by: MSSL
    account: bakery
    to: mssl
  - name: a registration of an account that has closed
    doomed: Demand Response Registration Transfer
    loser: flex
    doomed_fields: {AccountNumber: bakery, RequestType: REG, LoadFacility: FLEX-1, ActionDate: +21bd}
    act: close-account
    by: consumer
    account: bakery
  - name: a registration with a facility that has closed
    doomed: Demand Response Registration Transfer
    loser: flex
    doomed_fields: {AccountNumber: bakery, RequestType: REG, LoadFacility: FLEX-2, ActionDate: +21bd}
    act: close-facility
    by: EMC
    facility: FLEX-2
  - name: a de-registration of one that has left already
    doomed: Demand Response De-Registration
    loser: flex
    doomed_fields: {AccountNumber: mill, ActionDate: "+21bd 09:00"}
    act: close-facility
    by: EMC
    facility: FLEX-1
