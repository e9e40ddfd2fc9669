# How a transaction moves from state to state (states.yaml). When an event happens to a transaction of one of a row's
# `kinds` in one of its `from` states, the first row whose `if` conditions all hold is taken. Its `do` actions run in
# order, the transaction goes `to` the new state, and the event `then` follows at once if there is one.
# The conditions and actions are functions in market/lifecycle_actions.py and market/data/.

- id: wait-for-current-party
  section: "3.1 to 3.3, 9.3.1"
  kinds: [transfer, account-closure, voluntary-disconnection, dr-transfer]
  event: accept
  from: [received]
  if: [needs-acknowledgement]
  do: [send-change-pending]
  to: awaiting-acknowledgement
- id: schedule
  section: "3, 7.1, 9.3"
  kinds: &dated [transfer, non-market-transfer, account-closure, voluntary-disconnection,
    involuntary-disconnection, billing-option-change, meter-option-change, dr-registration, dr-transfer,
    load-transfer, dr-deregistration, facility-transfer, facility-closure, dra-closure, special-read]
  event: accept
  from: [received]
  do: [send-change-pending]
  to: scheduled
- {id: accept-batch, section: "3.10", kinds: [mass-transfer], event: accept, from: [received], to: completed}
- {id: accept-history, section: "3.5", kinds: [history], event: accept, from: [received], do: [send-history], to: awaiting-final-acknowledgement}
- {id: dispatch-file, section: "3.7, 9.3.4", kinds: [data-file], event: accept, from: [received], to: awaiting-final-acknowledgement}
- {id: accept-prices, section: "3.7.3", kinds: [prices], event: accept, from: [received], to: completed}

- id: proceed-unacknowledged
  section: "3.1 to 3.3, 9.3.1"
  kinds: [transfer, account-closure, voluntary-disconnection, dr-transfer]
  event: deadline-missed
  from: [awaiting-acknowledgement]
  if: [proceeds-unacknowledged]
  do: [stop-waiting]
  to: awaiting-acknowledgement
  then: acknowledged
  reading: missing-acknowledgement
- id: open-objection-period
  section: "9.3.1"
  kinds: [dr-transfer]
  event: acknowledged
  from: [awaiting-acknowledgement]
  if: [open-to-objection]
  do: [open-objection-period]
  to: objection-period
- id: object
  section: "9.3.1"
  kinds: [dr-transfer]
  event: objection
  from: [objection-period]
  do: [open-termination-period]
  to: awaiting-termination
- {id: no-objection, section: "9.3.1", kinds: [dr-transfer], event: period-ends, from: [objection-period], to: date-check}
- {id: objection-alone, section: "9.3.1", kinds: [dr-transfer], event: period-ends, from: [awaiting-termination], to: date-check}

- id: pending-acknowledged
  section: "3.1, 3.2, 9.3.1"
  kinds: &rechecked [transfer, account-closure, dr-transfer]
  event: acknowledged
  from: [awaiting-acknowledgement]
  to: date-check
- id: disconnection-acknowledged-late
  section: "3.3"
  kinds: [voluntary-disconnection]
  event: acknowledged
  from: [awaiting-acknowledgement]
  if: [date-has-passed]
  do: [move-date-to-now]
  to: due
- {id: disconnection-acknowledged, section: "3.3", kinds: [voluntary-disconnection], event: acknowledged, from: [awaiting-acknowledgement], to: scheduled}
- {id: date-holds, section: "3.1, 3.2, 9.3.1", kinds: *rechecked, event: recheck, from: [date-check], if: [date-holds], to: scheduled}
- id: ask-for-new-date
  section: "3.1, 3.2, 9.3.1"
  kinds: *rechecked
  event: recheck
  from: [date-check]
  do: [send-new-date-required]
  to: awaiting-new-date-acknowledgement
- {id: new-date-acknowledged, section: "3.1, 3.2, 9.3.1", kinds: *rechecked, event: acknowledged, from: [awaiting-new-date-acknowledgement], to: awaiting-new-date}
- id: announce-new-date
  section: "9.3.1"
  kinds: [transfer, dr-transfer]
  event: new-date
  from: [awaiting-new-date]
  if: [repeats-change-pending]
  do: [send-change-pending]
  to: awaiting-acknowledgement
- {id: take-new-date, section: "3.1, 3.2", kinds: [transfer, account-closure], event: new-date, from: [awaiting-new-date], to: date-check}
- {id: take-early-date, section: "3.1", kinds: [non-market-transfer], event: new-date, from: [scheduled], to: scheduled}
- id: move-closure
  section: "3.2"
  kinds: [account-closure]
  event: move
  from: [scheduled, awaiting-new-date-acknowledgement, awaiting-new-date]
  do: [stop-waiting, announce-move]
  to: scheduled
- {id: move-unacknowledged-closure, section: "3.2", kinds: [account-closure], event: move, from: [awaiting-acknowledgement], do: [announce-move], to: awaiting-acknowledgement}

- {id: fall-due, section: "3, 9.3", kinds: *dated, event: action-date, from: [scheduled], to: due}
- {id: read-meter, section: "3.8", kinds: [special-read], event: apply, from: [due], do: [send-reading], to: awaiting-final-acknowledgement}
- id: lapse
  section: "3.6"
  kinds: &changes [transfer, non-market-transfer, account-closure, voluntary-disconnection,
    involuntary-disconnection, billing-option-change, meter-option-change, dr-registration, dr-transfer,
    load-transfer, dr-deregistration, facility-transfer, facility-closure, dra-closure]
  event: apply
  from: [due]
  if: [has-lapsed]
  do: [lapse, send-termination-notices]
  to: awaiting-termination-acknowledgement
- id: take-effect
  section: "3, 9.3"
  kinds: *changes
  event: apply
  from: [due]
  do: [take-effect, send-final-bill, send-change-complete]
  to: awaiting-final-acknowledgement
- id: complete
  section: "3, 9.3"
  kinds: [transfer, non-market-transfer, account-closure, voluntary-disconnection, involuntary-disconnection,
    billing-option-change, meter-option-change, dr-registration, dr-transfer, load-transfer, dr-deregistration,
    facility-transfer, facility-closure, dra-closure, special-read, history, data-file]
  event: settle
  from: [awaiting-final-acknowledgement]
  if: [nothing-awaited]
  to: completed

- id: terminate
  section: "3.6, 9.3.2"
  kinds: *dated
  event: terminate
  from: [awaiting-acknowledgement, objection-period, awaiting-termination, awaiting-new-date-acknowledgement,
    awaiting-new-date, scheduled]
  do: [stop-waiting, send-termination-notices]
  to: awaiting-termination-acknowledgement
- {id: termination-acknowledged, section: "3.6, 9.3.2", kinds: *dated, event: settle, from: [awaiting-termination-acknowledgement], if: [nothing-awaited], to: terminated}
