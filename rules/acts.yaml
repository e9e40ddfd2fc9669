# What happens off the bus. An act with a `kind` starts a transaction of that kind.

- id: transfer
  section: "3.1, 3.6"
  by: [MSSL, consumer]
  kind: transfer
  arguments: [account, to, date]
  text: Moves a consumer to another supplier, as when its retailer defaults.
- {id: close-account, section: "7.1.2", by: [MSSL, consumer], kind: account-closure, arguments: [account, date], text: Closes an account.}
- {id: disconnect, section: "7.1.4", by: [MSSL, consumer], kind: voluntary-disconnection, arguments: [account, date], text: Disconnects a business at its own wish.}
- {id: disconnect-involuntary, section: "7.1.3", by: [MSSL], kind: involuntary-disconnection, arguments: [account, date], text: Disconnects a consumer against its wish.}
- {id: reconnect, section: "3.3", by: [MSSL, consumer], arguments: [account], text: Ends a disconnection now.}
- {id: activate, section: "3.1", by: [MSSL, consumer], arguments: [account], text: Makes a pending account active now.}
- {id: terminate, section: "3.6", by: [MSSL, consumer, EMC], arguments: [transaction], text: Cancels a pending request. The EMC cancels only its own acts.}
- {id: move-closure, section: "3.2", by: [MSSL], arguments: [transaction, date], text: Gives a pending closure another date.}
- {id: deregister, section: "9.2, 9.6.4", by: [EMC, MSSL], kind: dr-deregistration, arguments: [account, date], text: Takes a consumer out of demand response.}
- {id: create-dra, section: "9.2", by: [EMC], arguments: [dra], optional: [name], text: Adds an aggregator now.}
- {id: create-facility, section: "9.2", by: [EMC], arguments: [facility, dra], text: Adds a load facility now.}
- {id: transfer-facility, section: "9.2", by: [EMC], kind: facility-transfer, arguments: [facility, to, date], text: "Hands a load facility, with its consumers, to another aggregator."}
- {id: close-facility, section: "9.2", by: [EMC], kind: facility-closure, arguments: [facility, date], text: Closes a load facility. Its consumers leave demand response.}
- {id: close-dra, section: "9.2", by: [EMC], kind: dra-closure, arguments: [dra, date], text: Closes an aggregator and its facilities. Its consumers leave demand response.}
