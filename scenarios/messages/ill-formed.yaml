# Sections 4 and 4.2. Reading error-codes: the answer carries the id if that can be found.
title: A body that is not the message's XML is ill-formed
tags: [messages]
market: standard
steps:
  - {send: Objection Notification, from: flex, body: $body}
  - {expect: Validation Acknowledgement, to: flex, error: ILL-FORMED MESSAGE, rule: $rules, with: {TransactionId: $id}}
examples:
  - {name: not XML, body: I object, id: "", rules: [well-formed]}
  - name: cut short
    body: <ObjectionNotification><TransactionId>9300000006:000001</TransactionId><SendingPartyType>SE
    id: "9300000006:000001"
    rules: [well-formed]
  - name: an ampersand that is not escaped
    body: <ObjectionNotification><TransactionId>9300000006:000001</TransactionId><SendingPartyType>SE</SendingPartyType><UserId>A&A</UserId></ObjectionNotification>
    id: "9300000006:000001"
    rules: [well-formed]
  - name: an entity of its own
    body: <!DOCTYPE ObjectionNotification [<!ENTITY me "qa">]><ObjectionNotification><TransactionId>9300000006:000001</TransactionId><SendingPartyType>SE</SendingPartyType><UserId>&me;</UserId></ObjectionNotification>
    id: "9300000006:000001"
    rules: [well-formed]
  - name: another root
    body: <Objection><TransactionId>9300000006:000001</TransactionId><SendingPartyType>SE</SendingPartyType><UserId>qa</UserId></Objection>
    id: "9300000006:000001"
    rules: [message-elements]
  - name: an element missing
    body: <ObjectionNotification><TransactionId>9300000006:000001</TransactionId><SendingPartyType>SE</SendingPartyType></ObjectionNotification>
    id: "9300000006:000001"
    rules: [message-elements]
  - name: elements out of order
    body: <ObjectionNotification><TransactionId>9300000006:000001</TransactionId><UserId>qa</UserId><SendingPartyType>SE</SendingPartyType></ObjectionNotification>
    id: "9300000006:000001"
    rules: [message-elements]
  - name: an element too many
    body: <ObjectionNotification><TransactionId>9300000006:000001</TransactionId><SendingPartyType>SE</SendingPartyType><UserId>qa</UserId><Why>price</Why></ObjectionNotification>
    id: "9300000006:000001"
    rules: [message-elements]
  - name: an attribute
    body: <ObjectionNotification><TransactionId>9300000006:000001</TransactionId><SendingPartyType>SE</SendingPartyType><UserId role="tester">qa</UserId></ObjectionNotification>
    id: "9300000006:000001"
    rules: [message-elements]
