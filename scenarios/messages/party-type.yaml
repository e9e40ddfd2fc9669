# Sections 3.2, 3.3 and 3.5: SE is a supplier, and CE a DMP on its own account.
title: The party type must be the sender's own
tags: [messages]
market: standard
steps:
  - {send: $message, from: $sender, with: {AccountNumber: $consumer, SendingPartyType: $party_type}}
  - {expect: Validation Acknowledgement, to: $sender, error: FAILED BUSINESS VALIDATION, rule: sending-party-type}
examples:
  - {name: a retailer's closure with CE, message: Account Closure, sender: alpha, consumer: bakery, party_type: CE}
  - {name: the EMC's disconnection with CE, message: Temporary Disconnection Voluntary, sender: emc, consumer: plant, party_type: CE}
  - {name: a DMP's closure with SE, message: Account Closure, sender: plant, consumer: plant, party_type: SE}
  - {name: a DMP's history with SE, message: Consumer History, sender: plant, consumer: plant, party_type: SE}
