# Who gets a Change Pending when a request is accepted, and a Change Complete when it takes effect. Every row that fits
# adds the parties in its `notify`. A key that is left out fits anything.
#
#   from, to   the types of the current and the new party. The EMC counts as DMP for supply, and DDRA for demand response
#   initiated  who started it: supplier or DMP for a message, and consumer, MSSL or EMC for an act
#   account    the account's status when the request was accepted

- id: pending-transfer
  section: "3.1"
  message: Change Pending
  kinds: [transfer]
  from: &suppliers [MPR, NMPR, DMP]
  to: *suppliers
  initiated: [supplier]
  notify: [current]
- {id: pending-dmp-request, section: "3.2, 3.3", message: Change Pending, kinds: [account-closure, voluntary-disconnection], from: *suppliers, initiated: [DMP], notify: [current]}
- {id: pending-dr-transfer, section: "9.3.1", message: Change Pending, kinds: [dr-transfer], notify: [current]}
- id: pending-act
  section: "7.1.1 to 7.1.4, 9.6.4"
  message: Change Pending
  kinds: [transfer, account-closure, voluntary-disconnection, involuntary-disconnection, dr-deregistration]
  from: [MPR, NMPR, DMP, DRA, DDRA]
  initiated: [consumer, MSSL, EMC]
  reading: acts
  notify: [current]

- {id: complete-transfer, section: "3.1", message: Change Complete, kinds: [transfer], to: *suppliers, account: [active], reading: pending-account, notify: [new]}
- {id: complete-from-dmp, section: "3.1", message: Change Complete, kinds: [transfer], from: [DMP], reading: who-gets-complete, notify: [current]}
- id: complete-non-market
  section: "7.1.1"
  message: Change Complete
  kinds: [non-market-transfer]
  to: *suppliers
  account: [active]
  enabled: $complete-for-non-market
  reading: complete-for-non-market
  notify: [new]
- {id: complete-emc-closure, section: "3.2", message: Change Complete, kinds: [account-closure], from: [DMP], initiated: [supplier], reading: who-gets-complete, notify: [current]}
- {id: complete-meter-change, section: "4.9.2, 7.1.11", message: Change Complete, kinds: [meter-option-change], notify: [current]}
- {id: complete-dr-move, section: "9.3.1", message: Change Complete, kinds: [dr-transfer, load-transfer], notify: [new]}
- {id: complete-from-ddra, section: "9.3.1", message: Change Complete, kinds: [dr-transfer], from: [DDRA], notify: [current]}
- {id: complete-deregistration, section: "9.3.3", message: Change Complete, kinds: [dr-deregistration], notify: [current]}
