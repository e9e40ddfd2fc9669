# Section 3.1, step 2: the tests on the account, the new supplier and the billing option.
title: A transfer is refused for one fault at a time
tags: [transfer]
market: standard
ignore: [Change Pending]
steps:
  - send: Consumer Transfer
    from: $sender
    as: switch
    with: {AccountNumber: $consumer, NewSupplierId: $new, BillingOption: $billing, Postcode: $postcode, SelfReadOption: $self_read, ActionDate: $date}
  - {expect: Validation Acknowledgement, to: $sender, with: {Result: pass}, if: $accepted}
  - {expect: Validation Acknowledgement, to: $sender, error: FAILED BUSINESS VALIDATION, rule: $rules, with: {ErrorAttribute: $field}, if: $rules}
  - {check: {transaction: switch, outcome: rejected}, if: $rules}
examples:
  - {name: an unknown account, sender: beta, consumer: "9309999999", date: +10bd, rules: [account-exists], field: AccountNumber}
  - {name: another postcode, sender: beta, consumer: bakery, postcode: "238802", date: +10bd, rules: [postcode-matches], field: Postcode}
  - {name: a consumer on the regulated tariff, sender: beta, consumer: florist, date: +10bd+1d, rules: [consumer-contestable], field: AccountNumber}
  - {name: a closed account with the MSSL, sender: beta, consumer: vacant, date: +10bd, rules: [transfer-account-open], field: AccountNumber}
  - {name: a pending account with the MSSL, sender: beta, consumer: newbuild, date: +10bd, accepted: true}
  - {name: a closed account with a retailer, sender: beta, consumer: shuttered, date: +10bd, rules: [transfer-account-active], field: AccountNumber}
  - {name: a pending account with a retailer, sender: beta, consumer: fitout, date: +10bd, rules: [transfer-account-active], field: AccountNumber}
  - {name: cut off and going to a retailer, sender: beta, consumer: arrears, date: +10bd, rules: [transfer-not-cut-off], field: AccountNumber}
  - {name: cut off and going to a DMP, sender: emc, consumer: arrears, date: +10bd, rules: [transfer-not-cut-off], field: AccountNumber}
  - {name: cut off and going to the MSSL, sender: alpha, new: mssl, consumer: arrears, date: +10bd, accepted: true}
  - {name: disconnected at its own wish, sender: beta, consumer: seasonal, date: +10bd, accepted: true}
  - {name: on another retailer's behalf, sender: beta, new: gamma, consumer: bakery, date: +10bd, rules: [new-supplier-is-sender], field: NewSupplierId}
  - {name: to the current supplier, sender: alpha, consumer: bakery, date: +10bd, rules: [new-supplier-differs], field: NewSupplierId}
  - {name: another's consumer to the MSSL, sender: beta, new: mssl, consumer: bakery, date: +10bd, rules: [current-supplier-returns], field: NewSupplierId}
  - {name: another's consumer to EBS, sender: beta, new: ebs, consumer: bakery, date: +10bd, rules: [current-supplier-returns], field: NewSupplierId}
  - {name: RCB to the MSSL, sender: alpha, new: mssl, consumer: bakery, billing: RCB, date: +10bd, rules: [billing-split], field: BillingOption}
  - {name: RCB to a DMP, sender: emc, consumer: bakery, billing: RCB, date: +10bd, rules: [billing-split], field: BillingOption}
  - {name: SB to EBS, sender: alpha, new: ebs, consumer: bakery, billing: SB, date: +10bd, rules: [billing-regulated], field: BillingOption}
  - {name: SB for a home from MPR to NMPR, sender: beta, consumer: condo, billing: SB, date: +10bd, rules: [billing-residential], field: BillingOption}
  - {name: SB for a home from NMPR to MPR, sender: alpha, consumer: terrace, billing: SB, date: +10bd+1d, rules: [billing-residential], field: BillingOption}
  - {name: SB for a home from the MSSL, sender: beta, consumer: loft, billing: SB, date: +10bd+1d, accepted: true}
  - {name: SB for a home to the MSSL, sender: alpha, new: mssl, consumer: condo, billing: SB, date: +10bd, accepted: true}
  - {name: self read with an AMI meter, sender: beta, consumer: bakery, self_read: X, date: +10bd, rules: [self-read-srlp], field: SelfReadOption}
