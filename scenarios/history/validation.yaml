# Section 3.5, step 2. The file that follows is the subject of the scenarios in data/.
title: Who may ask for a consumer's history, and for whom
tags: [history]
market: standard
steps:
  - {send: Consumer History, from: $sender, with: {AccountNumber: $consumer, IntendedRecipient: $recipient, PeriodFrom: -10d, PeriodTo: -9d}}
  - {expect: Validation Acknowledgement, to: $sender, with: {Result: pass}, if: $accepted}
  - {expect: Validation Acknowledgement, to: $sender, error: FAILED BUSINESS VALIDATION, rule: $rules, if: $rules}
examples:
  - {name: a retailer for itself, sender: alpha, consumer: bakery, recipient: alpha, accepted: true}
  - {name: the EMC for itself, sender: emc, consumer: plant, recipient: emc, accepted: true}
  - {name: a DMP for itself, sender: plant, consumer: plant, recipient: plant, accepted: true}
  - {name: a DMP for a retailer, sender: plant, consumer: plant, recipient: beta, accepted: true}
  - {name: a DMP for the EMC, sender: plant, consumer: plant, recipient: emc, accepted: true}
  - {name: a closed account, sender: alpha, consumer: shuttered, recipient: alpha, accepted: true}
  - {name: a pending account, sender: alpha, consumer: fitout, recipient: alpha, rules: [account-not-pending]}
  - {name: an unknown account, sender: alpha, consumer: "9309999999", recipient: alpha, rules: [account-exists]}
  - {name: a home, sender: alpha, consumer: condo, recipient: alpha, rules: [non-residential-only]}
  - {name: another retailer's consumer, sender: beta, consumer: bakery, recipient: beta, rules: [sender-supplies]}
  - {name: another DMP's account, sender: refinery, consumer: plant, recipient: refinery, rules: [sender-is-consumer]}
  - {name: a retailer for another, sender: alpha, consumer: bakery, recipient: beta, rules: [history-recipient-is-sender]}
  - {name: a DMP for a stranger, sender: plant, consumer: plant, recipient: "9309999999", rules: [history-recipient-known]}
  - {name: a DMP for an aggregator, sender: plant, consumer: plant, recipient: flex, rules: [history-recipient-known]}
