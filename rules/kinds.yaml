# Each kind of transaction, and each kind of message about one: who may send it (section 2.1), when it
# takes effect, and who may cancel it. A kind with no `message` starts only off the bus (acts.yaml).
#
# timing: start-of-day is 00:00:01 whatever time was sent; half-hour is the time that was sent.
# business_days: for a request that carries no date, the business day on which it takes effect.
# action_type: what its Change Pending calls it.
# final_bill: the supplier or aggregator that had the consumer gets one when it takes effect.

- id: transfer
  section: "3.1"
  message: Consumer Transfer
  senders: [MPR, NMPR, EMC]
  timing: start-of-day
  action_type: Consumer Transfer
  final_bill: true
  cancelled_by: [sender, consumer]
- id: non-market-transfer
  section: "3.1"
  message: Non Market to Market Consumer Transfer
  senders: [MPR, NMPR]
  timing: start-of-day
  cancelled_by: [sender, consumer]
- {id: mass-transfer, section: "3.10", message: Mass Consumer Transfer, senders: [MPR, NMPR], slow: true}
- id: account-closure
  section: "3.2"
  message: Account Closure
  senders: [MPR, NMPR, EMC, DMP]
  timing: half-hour
  action_type: Account Closure
  final_bill: true
  cancelled_by: [sender, consumer]
- id: voluntary-disconnection
  section: "3.3"
  message: Temporary Disconnection Voluntary
  senders: [MPR, NMPR, EMC, DMP]
  timing: half-hour
  action_type: Voluntary Temporary Disconnection
  cancelled_by: [sender, consumer]
- {id: involuntary-disconnection, section: "7.1.3", timing: half-hour, action_type: Involuntary Temporary Disconnection}
- id: billing-option-change
  section: "3.4"
  message: Billing Option Change
  final_bill: true
  senders: [MPR, NMPR]
  timing: start-of-day
  cancelled_by: [sender]
- {id: history, section: "3.5", message: Consumer History, senders: [MPR, NMPR, EMC, DMP], slow: true}
- {id: prices, section: "3.7.3", message: Raw Price Document, senders: [EMC], slow: true}
- {id: data-file, section: "3.7, 9.3.4", purpose: dispatch}
- id: special-read
  section: "3.8"
  message: Special Read
  senders: [MPR, NMPR]
  timing: start-of-day
  business_days: $special-read
- id: meter-option-change
  section: "3.9"
  message: Meter Option Change
  final_bill: true
  senders: [MPR, NMPR]
  timing: start-of-day
  business_days: $meter-change-time
  cancelled_by: [sender]

- &demand-response
  id: dr-registration
  section: "9.3.1"
  message: Demand Response Registration Transfer
  request_type: REG
  senders: [DRA, EMC]
  timing: start-of-day
  action_type: DR Registration Transfer
  cancelled_by: [sender]
  demand_response: true
- {<<: *demand-response, id: dr-transfer, request_type: DTF, final_bill: true}
- {<<: *demand-response, id: load-transfer, request_type: LTF}
- id: dr-deregistration
  section: "9.3.3"
  message: Demand Response De-Registration
  senders: [DRA, EMC]
  timing: half-hour
  action_type: DR De-Registration
  final_bill: true
  cancelled_by: [sender]
  demand_response: true
- {id: facility-transfer, section: "9.2", timing: start-of-day, demand_response: true}
- {id: facility-closure, section: "9.2", timing: start-of-day, demand_response: true}
- {id: dra-closure, section: "9.2", timing: start-of-day, demand_response: true}

# Messages about a transaction. The transaction decides which row of a message applies.

- {id: acknowledgement, section: "3.1", follows: true, message: Transaction Acknowledgement, senders: [MPR, NMPR, EMC, DMP, DRA]}
- {id: termination-acknowledgement, section: "3.6", follows: true, message: Termination Transaction Acknowledgement, senders: [MPR, NMPR, EMC, DMP, DRA]}
- {id: new-date, section: "3.1", follows: true, message: New Action Date Notice, senders: [MPR, NMPR, EMC]}
- {id: early-date, section: "3.1", follows: true, message: New Action Date Notice, senders: [MPR, NMPR]}
- {id: new-closure-date, section: "3.2", follows: true, message: New Action Date Notice, senders: [MPR, NMPR, EMC, DMP]}
- {id: new-dr-date, section: "9.3.1", follows: true, message: New Action Date Notice, senders: [DRA, EMC]}
- {id: termination, section: "3.6", follows: true, message: Termination Notification, senders: [MPR, NMPR, EMC, DMP]}
- {id: dr-termination, section: "9.3.2", follows: true, message: Termination Notification, senders: [DRA, EMC]}
- {id: objection, section: "9.3.1", follows: true, message: Objection Notification, senders: [DRA]}
- {id: objector-termination, section: "9.3.1", follows: true, message: Termination Notification, senders: [DRA]}
