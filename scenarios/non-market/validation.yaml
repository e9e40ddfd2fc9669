# Section 3.1, step 2.
title: Leaving the regulated tariff is refused for one fault at a time
tags: [non-market]
market: standard
steps:
  - send: Non Market to Market Consumer Transfer
    from: beta
    with: {EBSAccountNumber: $consumer, MeterOption: AMI, ActionDate: +40d, NewSupplierId: $new, BillingOption: $billing, Postcode: $postcode, SelfReadOption: $self_read}
  - {expect: Validation Acknowledgement, to: beta, error: FAILED BUSINESS VALIDATION, rule: $rules}
examples:
  - {name: an unknown number, consumer: "8909999999", rules: [ebs-account-exists]}
  - {name: a consumer that is contestable already, consumer: bakery, rules: [consumer-non-market]}
  - {name: another postcode, consumer: cottage, postcode: "798796", rules: [postcode-matches]}
  - {name: SB for a home, consumer: cottage, billing: SB, rules: [billing-residential]}
  - {name: self read with the AMI option, consumer: cottage, self_read: X, rules: [self-read-srlp]}
  - {name: on another retailer's behalf, consumer: cottage, new: gamma, rules: [new-supplier-is-sender]}
  - {name: to an unknown supplier, consumer: florist, new: "9309999999", rules: [new-supplier-known, new-supplier-is-sender]}
  - {name: to an inactive retailer, consumer: florist, new: dormant, rules: [new-supplier-active, new-supplier-is-sender]}
  - {name: to the MSSL, consumer: florist, new: mssl, rules: [current-supplier-returns]}
  - {name: to EBS itself, consumer: florist, new: ebs, rules: [current-supplier-returns, new-supplier-differs]}
