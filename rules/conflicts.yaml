# What happens when an incoming request meets one that is pending for the same consumer. Each row has three verdicts,
# for when the incoming request takes effect earlier than the pending one, at the same time, and later:
#
#   reject     the incoming request fails, and the pending one stands
#   terminate  the incoming request passes, and the pending one is terminated, if it can still be cancelled
#   keep       both stay pending
#
# `after_objections` replaces `terminate` when the sender is the aggregator that the pending transfer leaves, and its
# time to object is over.
#
# The names are the ids of kinds.yaml, or the names that a kind's `conflict_as` gives. So `transfer` stands for
# transfer-to-retailer (which includes a DMP), transfer-to-mssl and transfer-to-ebs. If several rows have a pair, the
# last one wins. A pair that has no row gets the verdicts of silent-pair.

# An incoming transfer

- id: transfer-after-return
  section: "3.1"
  incoming: [transfer-to-retailer, transfer-to-mssl, transfer-to-ebs, non-market-transfer]
  pending: [transfer-to-mssl]
  earlier: reject
  same: reject
  later: reject
- id: transfer-after-return-to-ebs
  section: "3.1"
  incoming: [transfer-to-retailer, transfer-to-mssl, transfer-to-ebs, non-market-transfer]
  pending: [transfer-to-ebs]
  earlier: reject
  same: reject
  later: reject
- id: transfer-after-non-market
  section: "3.1"
  incoming: [transfer-to-retailer, transfer-to-mssl, transfer-to-ebs, non-market-transfer]
  pending: [non-market-transfer]
  earlier: reject
  same: reject
  later: reject
- id: transfer-after-transfer
  section: "3.1"
  incoming: [transfer-to-retailer, non-market-transfer]
  pending: [transfer-to-retailer]
  earlier: reject
  same: reject
  later: reject
- id: return-after-transfer
  section: "3.1"
  incoming: [transfer-to-mssl, transfer-to-ebs]
  pending: [transfer-to-retailer]
  earlier: terminate
  same: reject
  later: reject
  reading: ebs-as-mssl
- id: transfer-after-closure
  section: "3.1"
  incoming: [transfer-to-retailer, transfer-to-mssl, transfer-to-ebs, non-market-transfer]
  pending: [account-closure]
  earlier: terminate
  same: reject
  later: reject
- id: transfer-after-disconnection
  section: "3.1"
  incoming: [transfer-to-retailer, transfer-to-mssl, transfer-to-ebs, non-market-transfer]
  pending: [voluntary-disconnection]
  earlier: terminate
  same: keep
  later: keep
  reading: disconnection-date
- id: transfer-after-mssl-disconnection
  section: "3.1"
  incoming: [transfer-to-retailer, transfer-to-mssl, transfer-to-ebs, non-market-transfer]
  pending: [mssl-disconnection]
  earlier: reject
  same: reject
  later: reject
- id: transfer-after-involuntary
  section: "3.1"
  incoming: [transfer-to-retailer, non-market-transfer]
  pending: [involuntary-disconnection]
  earlier: reject
  same: reject
  later: reject
- id: return-after-involuntary
  section: "3.1"
  incoming: [transfer-to-mssl, transfer-to-ebs]
  pending: [involuntary-disconnection]
  earlier: keep
  same: keep
  later: keep
  reading: involuntary-to-mssl
- id: transfer-after-billing-change
  section: "3.1"
  incoming: [transfer-to-retailer, transfer-to-mssl, transfer-to-ebs, non-market-transfer]
  pending: [billing-option-change]
  earlier: terminate
  same: keep
  later: keep
- id: transfer-after-meter-change
  section: "3.1"
  incoming: [transfer-to-retailer, transfer-to-mssl, transfer-to-ebs, non-market-transfer]
  pending: [meter-option-change]
  earlier: terminate
  same: terminate
  later: terminate

# An incoming closure

- id: closure-after-transfer
  section: "3.2"
  incoming: [account-closure]
  pending: [transfer-to-retailer, transfer-to-mssl, transfer-to-ebs, non-market-transfer]
  earlier: terminate
  same: reject
  later: reject
- id: closure-after-closure
  section: "3.2"
  incoming: [account-closure]
  pending: [account-closure]
  earlier: terminate
  same: reject
  later: reject
- id: closure-after-disconnection
  section: "3.2"
  incoming: [account-closure]
  pending: [voluntary-disconnection, mssl-disconnection, involuntary-disconnection]
  earlier: terminate
  same: keep
  later: keep
- id: closure-after-billing-change
  section: "3.2"
  incoming: [account-closure]
  pending: [billing-option-change]
  earlier: terminate
  same: keep
  later: keep

# An incoming disconnection

- id: disconnection-after-transfer
  section: "3.3"
  incoming: [voluntary-disconnection, mssl-disconnection, involuntary-disconnection]
  pending: [transfer-to-retailer, transfer-to-mssl, transfer-to-ebs, non-market-transfer]
  earlier: keep
  same: reject
  later: reject
- id: disconnection-after-closure
  section: "3.3"
  incoming: [voluntary-disconnection, mssl-disconnection, involuntary-disconnection]
  pending: [account-closure]
  earlier: keep
  same: reject
  later: reject
- id: disconnection-after-disconnection
  section: "3.3"
  incoming: [voluntary-disconnection, mssl-disconnection, involuntary-disconnection]
  pending: [voluntary-disconnection, mssl-disconnection, involuntary-disconnection]
  earlier: reject
  same: reject
  later: reject

# An incoming billing option change

- id: billing-change-after-transfer
  section: "3.4"
  incoming: [billing-option-change]
  pending: [transfer-to-retailer, transfer-to-mssl, non-market-transfer]
  earlier: reject
  same: reject
  later: reject
- id: billing-change-after-return-to-ebs
  section: "3.4"
  incoming: [billing-option-change]
  pending: [transfer-to-ebs]
  earlier: reject
  same: $billing-change-under-ebs
  later: $billing-change-under-ebs
  reading: billing-change-under-ebs
- id: billing-change-after-closure
  section: "3.4"
  incoming: [billing-option-change]
  pending: [account-closure]
  earlier: reject
  same: reject
  later: reject
- id: billing-change-after-billing-change
  section: "3.4"
  incoming: [billing-option-change]
  pending: [billing-option-change]
  earlier: keep
  same: terminate
  later: keep

# An incoming meter option change

- id: meter-change-after-transfer
  section: "3.9"
  incoming: [meter-option-change]
  pending: [transfer-to-retailer, transfer-to-mssl, transfer-to-ebs, non-market-transfer]
  earlier: reject
  same: reject
  later: reject
- id: meter-change-after-meter-change
  section: "3.9"
  incoming: [meter-option-change]
  pending: [meter-option-change]
  earlier: reject
  same: reject
  later: reject
- id: meter-change-after-closure
  section: "3.9"
  incoming: [meter-option-change]
  pending: [account-closure]
  earlier: reject
  same: reject
  later: reject
- id: meter-change-after-disconnection
  section: "3.9"
  incoming: [meter-option-change]
  pending: [voluntary-disconnection, mssl-disconnection, involuntary-disconnection]
  earlier: reject
  same: reject
  later: reject

# Demand response

- id: dr-move-after-load-transfer
  section: "9.3.1"
  incoming: [dr-transfer, load-transfer]
  pending: [load-transfer]
  earlier: keep
  same: reject
  later: reject
- id: dr-transfer-after-dr-transfer
  section: "9.3.1"
  incoming: [dr-transfer]
  pending: [dr-transfer]
  earlier: terminate
  same: reject
  later: reject
- id: load-transfer-after-dr-transfer
  section: "9.3.1"
  incoming: [load-transfer]
  pending: [dr-transfer]
  earlier: keep
  same: reject
  later: reject
- id: dr-move-after-deregistration
  section: "9.3.1"
  incoming: [dr-transfer, load-transfer]
  pending: [dr-deregistration]
  earlier: terminate
  same: reject
  later: reject
- id: dr-move-after-facility-transfer
  section: "9.3.1"
  incoming: [dr-transfer, load-transfer]
  pending: [facility-transfer]
  earlier: terminate
  same: reject
  later: reject
- id: dr-move-after-facility-closure
  section: "9.3.1"
  incoming: [dr-transfer, load-transfer]
  pending: [facility-closure]
  earlier: keep
  same: keep
  later: reject
- id: load-transfer-after-dra-closure
  section: "9.3.1"
  incoming: [load-transfer]
  pending: [dra-closure]
  earlier: keep
  same: reject
  later: reject
- id: dr-transfer-after-dra-closure
  section: "9.3.1"
  incoming: [dr-transfer]
  pending: [dra-closure]
  earlier: keep
  same: keep
  later: reject
- id: ebs-after-dr-request
  section: "9.3.1"
  incoming: [transfer-to-ebs]
  pending: [dr-transfer, load-transfer, dr-deregistration]
  earlier: reject
  same: reject
  later: reject
  reading: dr-against-ebs
- id: ebs-after-dr-closure
  section: "9.3.1"
  incoming: [transfer-to-ebs]
  pending: [facility-closure, dra-closure]
  earlier: keep
  same: keep
  later: keep
  reading: dr-against-ebs
- id: registration-after-registration
  section: "9.3.1"
  incoming: [dr-registration]
  pending: [dr-registration]
  earlier: reject
  same: reject
  later: reject
  reading: silent-pair
- id: deregistration-after-dr-request
  section: "9.3.3"
  incoming: [dr-deregistration]
  pending: [dr-transfer, load-transfer, dr-deregistration]
  earlier: terminate
  same: reject
  later: reject
  after_objections: $late-deregistration
  reading: deregistration-conflicts
- id: deregistration-after-retail-request
  section: "9.3.3"
  incoming: [dr-deregistration]
  pending: [transfer-to-retailer, transfer-to-mssl, transfer-to-ebs, non-market-transfer, account-closure,
    voluntary-disconnection, mssl-disconnection, involuntary-disconnection, billing-option-change,
    meter-option-change]
  earlier: keep
  same: keep
  later: keep
  reading: deregistration-conflicts

# Every other pair

- id: silent-pair
  section: "3.1 to 3.9, 9.3"
  incoming: []
  pending: []
  earlier: keep
  same: keep
  later: keep
  reading: silent-pair
