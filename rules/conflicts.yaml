# What happens when a request meets one that is pending, by whether the incoming one takes effect
# earlier, at the same time or later: reject it, terminate the pending one, or keep both.
#
# The names are kinds (kinds.yaml), except that a transfer is told apart by where it goes, and a
# voluntary disconnection that the MSSL started is an mssl-disconnection. A pair with no row falls to
# the last one.

- id: transfer-after-return
  section: "3.1"
  incoming: &transfers [transfer-to-retailer, transfer-to-mssl, transfer-to-ebs, non-market-transfer]
  pending: [transfer-to-mssl]
  <<: &reject {earlier: reject, same: reject, later: reject}
- {id: transfer-after-return-to-ebs, section: "3.1", incoming: *transfers, pending: [transfer-to-ebs], <<: *reject}
- {id: transfer-after-non-market, section: "3.1", incoming: *transfers, pending: [non-market-transfer], <<: *reject}
- {id: transfer-after-transfer, section: "3.1", incoming: &switches [transfer-to-retailer, non-market-transfer], pending: [transfer-to-retailer], <<: *reject}
- id: return-after-transfer
  section: "3.1"
  incoming: &returns [transfer-to-mssl, transfer-to-ebs]
  pending: [transfer-to-retailer]
  reading: ebs-as-mssl
  <<: &earlier-wins {earlier: terminate, same: reject, later: reject}
- {id: transfer-after-closure, section: "3.1", incoming: *transfers, pending: [account-closure], <<: *earlier-wins}
- id: transfer-after-disconnection
  section: "3.1"
  incoming: *transfers
  pending: [voluntary-disconnection]
  reading: disconnection-date
  <<: &earlier-displaces {earlier: terminate, same: keep, later: keep}
- {id: transfer-after-mssl-disconnection, section: "3.1", incoming: *transfers, pending: [mssl-disconnection], <<: *reject}
- {id: transfer-after-involuntary, section: "3.1", incoming: *switches, pending: [involuntary-disconnection], <<: *reject}
- id: return-after-involuntary
  section: "3.1"
  incoming: *returns
  pending: [involuntary-disconnection]
  reading: involuntary-to-mssl
  <<: &keep {earlier: keep, same: keep, later: keep}
- {id: transfer-after-billing-change, section: "3.1", incoming: *transfers, pending: [billing-option-change], <<: *earlier-displaces}
- {id: transfer-after-meter-change, section: "3.1", incoming: *transfers, pending: [meter-option-change], earlier: terminate, same: terminate, later: terminate}

- {id: closure-after-transfer, section: "3.2", incoming: [account-closure], pending: *transfers, <<: *earlier-wins}
- {id: closure-after-closure, section: "3.2", incoming: [account-closure], pending: [account-closure], <<: *earlier-wins}
- id: closure-after-disconnection
  section: "3.2"
  incoming: [account-closure]
  pending: &disconnections [voluntary-disconnection, mssl-disconnection, involuntary-disconnection]
  <<: *earlier-displaces
- {id: closure-after-billing-change, section: "3.2", incoming: [account-closure], pending: [billing-option-change], <<: *earlier-displaces}

- id: disconnection-after-transfer
  section: "3.3"
  incoming: *disconnections
  pending: *transfers
  <<: &only-earlier {earlier: keep, same: reject, later: reject}
- {id: disconnection-after-closure, section: "3.3", incoming: *disconnections, pending: [account-closure], <<: *only-earlier}
- {id: disconnection-after-disconnection, section: "3.3", incoming: *disconnections, pending: *disconnections, <<: *reject}

- {id: billing-change-after-transfer, section: "3.4", incoming: [billing-option-change], pending: [transfer-to-retailer, transfer-to-mssl, non-market-transfer], <<: *reject}
- id: billing-change-after-return-to-ebs
  section: "3.4"
  incoming: [billing-option-change]
  pending: [transfer-to-ebs]
  reading: billing-change-under-ebs
  earlier: reject
  same: $billing-change-under-ebs
  later: $billing-change-under-ebs
- {id: billing-change-after-closure, section: "3.4", incoming: [billing-option-change], pending: [account-closure], <<: *reject}
- {id: billing-change-after-billing-change, section: "3.4", incoming: [billing-option-change], pending: [billing-option-change], earlier: keep, same: terminate, later: keep}

- {id: meter-change-after-transfer, section: "3.9", incoming: [meter-option-change], pending: *transfers, <<: *reject}
- {id: meter-change-after-meter-change, section: "3.9", incoming: [meter-option-change], pending: [meter-option-change], <<: *reject}
- {id: meter-change-after-closure, section: "3.9", incoming: [meter-option-change], pending: [account-closure], <<: *reject}
- {id: meter-change-after-disconnection, section: "3.9", incoming: [meter-option-change], pending: *disconnections, <<: *reject}

- {id: dr-move-after-load-transfer, section: "9.3.1", incoming: &dr-moves [dr-transfer, load-transfer], pending: [load-transfer], <<: *only-earlier}
- {id: dr-transfer-after-dr-transfer, section: "9.3.1", incoming: [dr-transfer], pending: [dr-transfer], <<: *earlier-wins}
- {id: load-transfer-after-dr-transfer, section: "9.3.1", incoming: [load-transfer], pending: [dr-transfer], <<: *only-earlier}
- {id: dr-move-after-deregistration, section: "9.3.1", incoming: *dr-moves, pending: [dr-deregistration], <<: *earlier-wins}
- {id: dr-move-after-facility-transfer, section: "9.3.1", incoming: *dr-moves, pending: [facility-transfer], <<: *earlier-wins}
- id: dr-move-after-facility-closure
  section: "9.3.1"
  incoming: *dr-moves
  pending: [facility-closure]
  <<: &not-later {earlier: keep, same: keep, later: reject}
- {id: load-transfer-after-dra-closure, section: "9.3.1", incoming: [load-transfer], pending: [dra-closure], <<: *only-earlier}
- {id: dr-transfer-after-dra-closure, section: "9.3.1", incoming: [dr-transfer], pending: [dra-closure], <<: *not-later}
- {id: ebs-after-dr-request, section: "9.3.1", incoming: [transfer-to-ebs], pending: [dr-transfer, load-transfer, dr-deregistration], reading: dr-against-ebs, <<: *reject}
- {id: ebs-after-dr-closure, section: "9.3.1", incoming: [transfer-to-ebs], pending: [facility-closure, dra-closure], reading: dr-against-ebs, <<: *keep}
- {id: registration-after-registration, section: "9.3.1", incoming: [dr-registration], pending: [dr-registration], reading: silent-pair, <<: *reject}
- id: deregistration-after-dr-request
  section: "9.3.3"
  incoming: [dr-deregistration]
  pending: [dr-transfer, load-transfer, dr-deregistration]
  reading: deregistration-conflicts
  <<: *earlier-wins
- id: deregistration-after-retail-request
  section: "9.3.3"
  incoming: [dr-deregistration]
  pending: [transfer-to-retailer, transfer-to-mssl, transfer-to-ebs, non-market-transfer, account-closure,
    voluntary-disconnection, mssl-disconnection, involuntary-disconnection, billing-option-change, meter-option-change]
  reading: deregistration-conflicts
  <<: *keep

- {id: silent-pair, section: "3.1 to 3.9, 9.3", incoming: [], pending: [], reading: silent-pair, <<: *keep}
