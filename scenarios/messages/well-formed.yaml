# Readings printed-dtds and serialiser-habits.
title: A message is taken however its XML is dressed
tags: [messages]
market: standard
start: 2025-03-03
steps:
  - send: Consumer Transfer
    from: beta
    body: |
      $opening
        <TransactionId>9300000002:00A1Z9</TransactionId>
        <AccountNumber>9301000011</AccountNumber>
        <ConsumerName>$consumer_name</ConsumerName>
        <Postcode>669592</Postcode>
        <NewSupplierId>9300000002</NewSupplierId>
        <ActionDate>20250317000000</ActionDate>
        <BillingOption>RCB</BillingOption>
        <UserId>qa</UserId>
        <SendingPartyType>SE</SendingPartyType>
        $self_read
      </ConsumerTransfer>
  - {expect: Validation Acknowledgement, to: beta, with: {TransactionId: "9300000002:00A1Z9", Result: pass}, rule: []}
examples:
  - {name: bare, opening: <ConsumerTransfer>, consumer_name: Hillview Clinic, self_read: <SelfReadOption/>}
  - {name: a blank for no self read, opening: <ConsumerTransfer>, consumer_name: Hillview Clinic, self_read: <SelfReadOption> </SelfReadOption>}
  - {name: escapes, opening: <ConsumerTransfer>, consumer_name: "&lt;A&amp;A&gt; &apos;Pte&apos; &quot;Ltd&quot;", self_read: <SelfReadOption/>}
  - {name: CDATA and a comment, opening: "<!-- sent by hand --><ConsumerTransfer>", consumer_name: "<![CDATA[A&A]]>", self_read: <SelfReadOption/>}
  - name: a declaration and a DOCTYPE
    opening: <?xml version="1.0" encoding="UTF-8"?><!DOCTYPE ConsumerTransfer SYSTEM "ConsumerTransfer.dtd"><ConsumerTransfer>
    consumer_name: Hillview Clinic
    self_read: <SelfReadOption></SelfReadOption>
  - name: as .NET writes it
    opening: <?xml version="1.0" encoding="utf-16"?><ConsumerTransfer xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xmlns:xsd="http://www.w3.org/2001/XMLSchema">
    consumer_name: Hillview Clinic
    self_read: <SelfReadOption />
