title: Leaving the regulated tariff
summary: A home chooses a retailer for the first time. It takes another kind of request, and a new meter takes a month.
tags: [walkthrough]
steps:
  - say: >-
      Orchid Cottage has always paid the regulated tariff, which EBT calls EBS or "non-market". It has signed
      with Beta Energy, and wants an AMI meter, the kind that records every half hour.
    check: {consumer: cottage, supplier: ebs, meter: SRLP}

  - say: Out of habit, Beta's clerk sends an ordinary Consumer Transfer.
    send: Consumer Transfer
    from: beta
    with: {AccountNumber: cottage, ActionDate: +10bd+1d}
  - ask: "Is that the right message?"
  - answer: >-
      No. That one moves a consumer who is already in the market. Leaving the tariff has a request of its own,
      which carries the account number on the consumer's present bill and says which meter it wants.
    expect: Validation Acknowledgement
    to: beta
    rule: consumer-contestable

  - say: The clerk sends a Non Market to Market Consumer Transfer with the AMI option, for two weeks from today.
    send: Non Market to Market Consumer Transfer
    from: beta
    with: {EBSAccountNumber: cottage, MeterOption: AMI, ActionDate: +14d}
  - ask: "Between retailers, an AMI transfer can happen on the next business day. Are two weeks enough here?"
  - answer: >-
      No. The new meter has yet to be fitted, so the date must be more than 30 calendar days away. Keeping
      the old meter would have needed only five business days of notice.
    expect: Validation Acknowledgement
    to: beta
    rule: [non-market-lead-ami]

  - say: The clerk tries again, for 31 days from today.
    send: Non Market to Market Consumer Transfer
    from: beta
    as: switch
    with: {EBSAccountNumber: cottage, MeterOption: AMI, ActionDate: +31d}
  - ask: "This one passes. Who gets a Change Pending?"
  - answer: >-
      Nobody. There is no retailer to warn, because the MSSL runs the regulated tariff itself. The request goes
      straight to waiting for its date.
    expect: Validation Acknowledgement
    to: beta
    with: {Result: pass}
  - expect: nothing
  - check: {transaction: switch, state: scheduled}

  - ask: "How will Beta learn that the cottage has become its customer?"
  - answer: >-
      From its own diary. No Change Complete is sent for this kind of transfer, so a retailer's system that
      waits for one will never bill the customer. The cottage is now Beta's, with an AMI meter.
    advance: switch.action_date
  - {expect: Change Complete, absent: true}
  - check: {consumer: cottage, supplier: beta, meter: AMI}
