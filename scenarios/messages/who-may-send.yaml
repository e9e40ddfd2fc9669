# The empty cells of the matrix in section 2.1, and the tests on the sender in section 9.3.
# The wrong kind of sender often breaks other rules too, so the rule is one among them.
title: Each request has its own kinds of sender
tags: [messages]
market: standard
steps:
  - {send: $message, from: $sender, with: $fields}
  - {expect: Validation Acknowledgement, to: $sender, error: FAILED BUSINESS VALIDATION, rule: sender-type}
examples:
  - {name: Consumer Transfer from a DMP, message: Consumer Transfer, sender: plant, fields: {AccountNumber: plant, SendingPartyType: SE}}
  - {name: Consumer Transfer from a DRA, message: Consumer Transfer, sender: flex, fields: {AccountNumber: plant, SendingPartyType: SE}}
  - {name: Non Market to Market Consumer Transfer from the EMC, message: Non Market to Market Consumer Transfer, sender: emc, fields: {EBSAccountNumber: florist, SendingPartyType: SE}}
  - {name: Non Market to Market Consumer Transfer from a DMP, message: Non Market to Market Consumer Transfer, sender: plant, fields: {EBSAccountNumber: florist, SendingPartyType: SE}}
  - {name: Non Market to Market Consumer Transfer from a DRA, message: Non Market to Market Consumer Transfer, sender: flex, fields: {EBSAccountNumber: florist, SendingPartyType: SE}}
  - {name: Account Closure from a DRA, message: Account Closure, sender: flex, fields: {AccountNumber: mill}}
  - {name: Temporary Disconnection Voluntary from a DRA, message: Temporary Disconnection Voluntary, sender: flex, fields: {AccountNumber: mill}}
  - {name: Consumer History from a DRA, message: Consumer History, sender: flex, fields: {AccountNumber: mill}}
  - {name: Billing Option Change from the EMC, message: Billing Option Change, sender: emc, fields: {AccountNumber: plant, SendingPartyType: SE}}
  - {name: Billing Option Change from a DMP, message: Billing Option Change, sender: plant, fields: {AccountNumber: plant, SendingPartyType: SE}}
  - {name: Billing Option Change from a DRA, message: Billing Option Change, sender: flex, fields: {AccountNumber: plant, SendingPartyType: SE}}
  - {name: Special Read from the EMC, message: Special Read, sender: emc, fields: {AccountNumber: flat, SendingPartyType: SE}}
  - {name: Special Read from a DMP, message: Special Read, sender: plant, fields: {AccountNumber: flat, SendingPartyType: SE}}
  - {name: Special Read from a DRA, message: Special Read, sender: flex, fields: {AccountNumber: flat, SendingPartyType: SE}}
  - {name: Meter Option Change from the EMC, message: Meter Option Change, sender: emc, fields: {AccountNumber: flat, SendingPartyType: SE}}
  - {name: Meter Option Change from a DMP, message: Meter Option Change, sender: plant, fields: {AccountNumber: flat, SendingPartyType: SE}}
  - {name: Meter Option Change from a DRA, message: Meter Option Change, sender: flex, fields: {AccountNumber: flat, SendingPartyType: SE}}
  - {name: Demand Response Registration Transfer from an MPR, message: Demand Response Registration Transfer, sender: alpha, fields: {AccountNumber: plant, LoadFacility: FLEX-1}}
  - {name: Demand Response Registration Transfer from an NMPR, message: Demand Response Registration Transfer, sender: beta, fields: {AccountNumber: plant, LoadFacility: FLEX-1}}
  - {name: Demand Response Registration Transfer from a DMP, message: Demand Response Registration Transfer, sender: plant, fields: {AccountNumber: plant, LoadFacility: FLEX-1}}
  - {name: Demand Response De-Registration from an MPR, message: Demand Response De-Registration, sender: alpha, fields: {AccountNumber: mill, SendingPartyType: SE}}
  - {name: Demand Response De-Registration from an NMPR, message: Demand Response De-Registration, sender: beta, fields: {AccountNumber: mill, SendingPartyType: SE}}
  - {name: Demand Response De-Registration from a DMP, message: Demand Response De-Registration, sender: plant, fields: {AccountNumber: mill, SendingPartyType: SE}}
