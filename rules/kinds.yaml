# Each kind of transaction, and each kind of follow-up message. The code knows a kind only by these keys.
#
#   name             what a sentence calls it; by default its id, with spaces
#   message          the message type that asks for it. A kind with none starts only by an act (acts.yaml)
#   request_type     the RequestType that tells it from other kinds with the same message
#   senders          the types of participant that may send it (section 2.1)
#   timing           start-of-day: it takes effect at 00:00:01, whatever time was sent. half-hour: at the time sent
#   business_days    for a request that carries no date, the business day on which it takes effect
#   action_type      the ActionType in its Change Pending
#   cancelled_by     who may cancel it, besides the MSSL
#   demand_response  its current and new parties are aggregators, and not suppliers
#   sets             the consumer's attributes that it changes, besides those that its message gives
#   final_bill       the supplier or aggregator that had the consumer gets a final bill when it takes effect
#   conflict_as      its names in conflicts.yaml. The first that fits applies. By default its name there is its id
#   slow             handling it can take long, so a server does that away from the network's thread
#   prompt           what `certify` asks a system to do. It may hold {account}, and any {Element} of the message
#   windows          its lines in `ebtsim rules dates`, each with its MeterOption, SelfReadOption, or EBS as NewSupplierId

- id: transfer
  section: "3.1"
  message: Consumer Transfer
  senders: [MPR, NMPR, EMC]
  timing: start-of-day
  action_type: Consumer Transfer
  cancelled_by: [sender, consumer]
  final_bill: true
  conflict_as:
    - {name: transfer-to-mssl, to: MSSL}
    - {name: transfer-to-ebs, to: EBS}
    - {name: transfer-to-retailer}
  prompt: Ask to take over {account}
  windows:
    "Transfer, AMI": {MeterOption: AMI}
    "Transfer, SRLP": {MeterOption: SRLP}
    "Transfer, SRLP with self read": {MeterOption: SRLP, SelfReadOption: X}
    "Transfer to EBS, AMI": {MeterOption: AMI, NewSupplierId: EBS}
    "Transfer to EBS, SRLP": {MeterOption: SRLP, NewSupplierId: EBS}
- id: non-market-transfer
  section: "3.1"
  name: non-market to market transfer
  message: Non Market to Market Consumer Transfer
  senders: [MPR, NMPR]
  timing: start-of-day
  cancelled_by: [sender, consumer]
  prompt: Ask to take {account} off the regulated tariff, with the {MeterOption} meter option
  windows:
    "Non-market to market, AMI": {MeterOption: AMI}
    "Non-market to market, SRLP": {MeterOption: SRLP}
- id: mass-transfer
  section: "3.10"
  message: Mass Consumer Transfer
  senders: [MPR, NMPR]
  slow: true
  prompt: Send these as one mass transfer
- id: account-closure
  section: "3.2"
  message: Account Closure
  senders: [MPR, NMPR, EMC, DMP]
  timing: half-hour
  action_type: Account Closure
  cancelled_by: [sender, consumer]
  sets: {status: inactive}
  final_bill: true
  prompt: Ask to close {account}
  windows: {Account closure: {}}
- id: voluntary-disconnection
  section: "3.3"
  message: Temporary Disconnection Voluntary
  senders: [MPR, NMPR, EMC, DMP]
  timing: half-hour
  action_type: Voluntary Temporary Disconnection
  cancelled_by: [sender, consumer]
  sets: {electricity: disconnected-voluntary}
  conflict_as:
    - {name: mssl-disconnection, initiated: MSSL}
    - {name: voluntary-disconnection}
  prompt: Ask for a temporary disconnection of {account}
  windows: {Voluntary disconnection: {}}
- id: involuntary-disconnection
  section: "7.1.3"
  timing: half-hour
  action_type: Involuntary Temporary Disconnection
  sets: {electricity: disconnected-involuntary}
- id: billing-option-change
  section: "3.4"
  message: Billing Option Change
  senders: [MPR, NMPR]
  timing: start-of-day
  cancelled_by: [sender]
  final_bill: true
  prompt: Ask to change {account} to the billing option {BillingOption}
  windows: {Billing option change: {}}
- id: history
  section: "3.5"
  name: history request
  message: Consumer History
  senders: [MPR, NMPR, EMC, DMP]
  slow: true
  prompt: Ask for the usage history of {account}
- id: prices
  section: "3.7.3"
  name: price document
  message: Raw Price Document
  senders: [EMC]
  slow: true
  prompt: Send the MSSL a day's prices
- {id: data-file, section: "3.7, 9.3.4", purpose: dispatch}
- id: meter-option-change
  section: "3.9"
  message: Meter Option Change
  senders: [MPR, NMPR]
  timing: start-of-day
  business_days: $meter-change-time
  cancelled_by: [sender]
  final_bill: true
  prompt: Ask to change {account} to the {MeterOption} meter option
  windows: {Meter option change: {}}
- id: special-read
  section: "3.8"
  message: Special Read
  senders: [MPR, NMPR]
  timing: start-of-day
  business_days: $special-read
  prompt: Ask for a special read of {account}
  windows: {Special read: {}}

- id: dr-registration
  section: "9.3.1"
  name: demand response registration
  message: Demand Response Registration Transfer
  request_type: REG
  senders: [DRA, EMC]
  timing: start-of-day
  action_type: DR Registration Transfer
  cancelled_by: [sender]
  demand_response: true
  prompt: Ask to register {account} for demand response, in the load facility {LoadFacility}
  windows: {DR registration: {}}
- id: dr-transfer
  section: "9.3.1"
  name: demand response transfer
  message: Demand Response Registration Transfer
  request_type: DTF
  senders: [DRA, EMC]
  timing: start-of-day
  action_type: DR Registration Transfer
  cancelled_by: [sender]
  demand_response: true
  final_bill: true
  prompt: Ask to take over {account} from its aggregator, into the load facility {LoadFacility}
  windows: {DR transfer: {}}
- id: load-transfer
  section: "9.3.1"
  message: Demand Response Registration Transfer
  request_type: LTF
  senders: [DRA, EMC]
  timing: start-of-day
  action_type: DR Registration Transfer
  cancelled_by: [sender]
  demand_response: true
  prompt: Ask to move {account} to the load facility {LoadFacility}
  windows: {Load transfer: {}}
- id: dr-deregistration
  section: "9.3.3"
  name: demand response de-registration
  message: Demand Response De-Registration
  senders: [DRA, EMC]
  timing: half-hour
  action_type: DR De-Registration
  cancelled_by: [sender]
  demand_response: true
  final_bill: true
  prompt: Ask to take {account} out of demand response
  windows: {DR de-registration: {}}
- id: facility-transfer
  section: "9.2"
  name: load facility transfer
  timing: start-of-day
  demand_response: true
  final_bill: true
  before: {final_bill: false}
- id: facility-closure
  section: "9.2"
  name: load facility closure
  timing: start-of-day
  demand_response: true
  final_bill: true
  before: {final_bill: false}
- id: dra-closure
  section: "9.2"
  name: aggregator closure
  timing: start-of-day
  demand_response: true
  final_bill: true
  before: {final_bill: false}

# Follow-ups are messages about an earlier request, and carry its id. `purpose` is what a valid one does. A message
# takes the last of its rows that fits, or else its first row. These keys say when a row fits:
#
#   about             the request is of one of these kinds
#   demand_response   the request is in demand response or, if there is no such request, the sender is a DRA
#   party             the sender is the request's current or new party
#   when_meter_ready  the act meter-ready has been done for the request
#
# A new date has the `timing` of its request, unless its own row gives one.

- id: acknowledgement
  section: "3.1"
  follows: true
  purpose: acknowledge
  message: Transaction Acknowledgement
  senders: [MPR, NMPR, EMC, DMP, DRA]
- id: termination-acknowledgement
  section: "3.6"
  follows: true
  purpose: acknowledge
  message: Termination Transaction Acknowledgement
  senders: [MPR, NMPR, EMC, DMP, DRA]
- id: new-date
  section: "3.1"
  follows: true
  purpose: give-date
  message: New Action Date Notice
  senders: [MPR, NMPR, EMC]
  prompt: &give-a-date Give a new date for {TransactionId}, for {account}
  windows: {"New date, retail": {}}
- id: early-date
  section: "3.1"
  name: earlier date
  follows: true
  purpose: give-date
  message: New Action Date Notice
  about: [non-market-transfer]
  party: new
  when_meter_ready: true
  senders: [MPR, NMPR]
  prompt: *give-a-date
- id: new-closure-date
  section: "3.2"
  follows: true
  purpose: give-date
  message: New Action Date Notice
  about: [account-closure]
  senders: [MPR, NMPR, EMC, DMP]
  timing: $closure-new-date
  prompt: *give-a-date
- id: new-dr-date
  section: "9.3.1"
  name: new demand response date
  follows: true
  purpose: give-date
  message: New Action Date Notice
  demand_response: true
  senders: [DRA, EMC]
  prompt: *give-a-date
  windows: {"New date, DR": {}}
- id: termination
  section: "3.6"
  name: cancellation
  follows: true
  purpose: terminate
  message: Termination Notification
  senders: [MPR, NMPR, EMC, DMP]
  prompt: &cancel Ask to cancel {TransactionId}, for {account}
- id: dr-termination
  section: "9.3.2"
  name: demand response cancellation
  follows: true
  purpose: terminate
  message: Termination Notification
  demand_response: true
  senders: [DRA, EMC]
  prompt: *cancel
- id: objection
  section: "9.3.1"
  follows: true
  purpose: object
  message: Objection Notification
  senders: [DRA]
  prompt: Object to {TransactionId}, the transfer of {account}
- id: objector-termination
  section: "9.3.1"
  name: objector's termination
  follows: true
  purpose: terminate
  message: Termination Notification
  about: [dr-transfer]
  party: current
  senders: [DRA]
  prompt: *cancel
