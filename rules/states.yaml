# The states of a transaction. `outcome` is what a transaction in that state reports. `then` is an event that is fired
# as soon as the state is reached, and again whenever an acknowledgement comes.

- {id: received, section: "3.1", outcome: pending, text: The request has passed validation.}
- {id: awaiting-acknowledgement, section: "3.1", outcome: pending, text: The current supplier or aggregator has yet to acknowledge the Change Pending.}
- {id: objection-period, section: "9.3.1", outcome: pending, text: The current aggregator may object.}
- {id: awaiting-termination, section: "9.3.1", outcome: pending, text: The objector may terminate the transfer.}
- {id: date-check, section: "3.1", outcome: pending, then: recheck, text: The action date is checked again.}
- {id: awaiting-new-date-acknowledgement, section: "3.1", outcome: pending, text: New Date Required has yet to be acknowledged.}
- {id: awaiting-new-date, section: "3.1", outcome: pending, text: A new date has yet to be given.}
- {id: scheduled, section: "3.1", outcome: pending, text: Nothing is awaited but the action date.}
- {id: due, section: "3.1", outcome: pending, then: apply, text: The action date has come.}
- {id: awaiting-final-acknowledgement, section: "3.1", outcome: completed, then: settle, text: "The MSSL has done its part, and an acknowledgement is still owed."}
- {id: completed, section: "3.1", outcome: completed, text: "The transaction is finished, and nothing is owed."}
- {id: awaiting-termination-acknowledgement, section: "3.6", outcome: terminated, then: settle, text: "The request is terminated, and an acknowledgement is still owed."}
- {id: terminated, section: "3.6", outcome: terminated, text: "The request is terminated, and nothing is owed."}
- {id: rejected, section: "3.1", outcome: rejected, text: The request failed validation. Only its id is kept.}
