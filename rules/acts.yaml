# The acts: things that the MSSL, a consumer or the EMC does off the bus. `by` lists who may do each one. An act with a
# `kind` starts a transaction of that kind, or of the kind `kind_from_ebs` for a consumer on the regulated tariff.

- id: transfer
  section: "3.1, 3.6"
  by: [MSSL, consumer]
  kind: transfer
  kind_from_ebs: non-market-transfer
  arguments: [account, to, date]
  text: Moves a consumer to another supplier, as when its retailer defaults.
- {id: close-account, section: "7.1.2", by: [MSSL, consumer], kind: account-closure, arguments: [account, date], text: Closes an account.}
- {id: disconnect, section: "7.1.4", by: [MSSL, consumer], kind: voluntary-disconnection, arguments: [account, date], text: Disconnects a business at its own wish.}
- {id: disconnect-involuntary, section: "7.1.3", by: [MSSL], kind: involuntary-disconnection, arguments: [account, date], text: Disconnects a consumer against its wish.}
- {id: reconnect, section: "3.3", by: [MSSL, consumer], arguments: [account], text: Ends a disconnection now.}
- {id: activate, section: "3.1", by: [MSSL, consumer], arguments: [account], text: Makes a pending account active now.}
- {id: terminate, section: "3.6", by: [MSSL, consumer, EMC], arguments: [transaction], text: Cancels a pending request. The EMC cancels only its own acts.}
- {id: move-closure, section: "3.2", by: [MSSL], arguments: [transaction, date], text: Gives a pending closure another date.}
- {id: meter-ready, section: "3.1", by: [MSSL], arguments: [transaction], text: "Says that the AMI meter for a non-market to market transfer is ready early, so that the new supplier may bring the date forward."}
- {id: deregister, section: "9.2, 9.6.4", by: [EMC, MSSL], kind: dr-deregistration, arguments: [account, date], text: Takes a consumer out of demand response.}
- {id: create-dra, section: "9.2", by: [EMC], arguments: [dra], optional: [name], text: Adds an aggregator now.}
- {id: create-facility, section: "9.2", by: [EMC], arguments: [facility, dra], text: Adds a load facility now.}
- {id: transfer-facility, section: "9.2", by: [EMC], kind: facility-transfer, arguments: [facility, to, date], text: "Hands a load facility, with its consumers, to another aggregator."}
- {id: close-facility, section: "9.2", by: [EMC], kind: facility-closure, arguments: [facility, date], text: Closes a load facility. Its consumers leave demand response.}
- {id: close-dra, section: "9.2", by: [EMC], kind: dra-closure, arguments: [dra, date], text: Closes an aggregator and its facilities. Its consumers leave demand response.}

# Data files. `day` and `until` are the first and last day, by default yesterday. `compressed` overrides the market file's setting.
# `narrowed_by` lists further optional arguments, which limit the act to some accounts, one meter or one recipient.
# `accounts` are numbers or aliases, separated by spaces or commas.

- {id: send-usage, section: "3.7.2, 9.3.4", by: [MSSL], arguments: [to], optional: [day, until, compressed], narrowed_by: [accounts], text: "Sends a party the usage of its AMI meters now, or only that of some accounts. The EMC gets its own layout."}
- {id: send-srlp-usage, section: "3.7.2", by: [MSSL], arguments: [to], optional: [day, until, compressed], narrowed_by: [accounts], text: "Sends a retailer the usage of its SRLP meters now, or only that of some accounts."}
- {id: send-invoice, section: "3.7.1, 9.3.4", by: [MSSL], arguments: [to], optional: [compressed], narrowed_by: [accounts], text: "Invoices a party now for its unbilled days up to yesterday, or only for those of some accounts."}
- {id: send-vesting, section: "3.7.4", by: [MSSL], arguments: [data], optional: [compressed], text: Passes vesting contract data to the EMC.}
- id: correct-usage
  section: "6.5, 6.7, 6.9"
  by: [MSSL]
  arguments: [account, factor]
  optional: [day, until, period, compressed]
  narrowed_by: [meter, to]
  text: Multiplies past readings by a factor, sends the adjusted files, and adjusts the next invoice.
- {id: fail-read, section: "4.8.3, 6.6", by: [MSSL], arguments: [account], optional: [reason], text: "Makes the next read of an SRLP meter fail, be it a special read or one for a usage file."}
- {id: request-history, section: "9.2", by: [DRA, EMC, consumer], arguments: [account], optional: [day, until, compressed], text: "Has a demand response consumer's history sent to its aggregator, or to the EMC if the EMC asks."}
