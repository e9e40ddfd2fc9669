title: A month of usage and its invoice
summary: Follow a shop's half-hourly readings to the retailer's invoice, and see what happens when a reading is wrong.
tags: [walkthrough]
market:
  participants:
    - {id: "9300000000", type: MSSL, alias: mssl, name: MSSL}
    - {id: "9300000002", type: NMPR, alias: beta, name: Beta Energy}
  consumers:
    - {account: "9301000009", alias: laundry, name: Spin Laundry, postcode: "460218", supplier: beta}
  clock: 2025-03-01 10:00
steps:
  - say: >-
      Spin Laundry is Beta Energy's only customer. Its AMI meter records how much it uses in every half hour.
      Beta never sees the meter: the MSSL reads it and sends the figures.
    check: {consumer: laundry, supplier: beta, meter: AMI}

  - ask: "How many readings does that one meter give in a day?"
  - answer: >-
      Forty-eight, one for each half hour, because the wholesale price changes every half hour too. Here is the
      first day's Usage Data, drawn as a load curve. Can you tell when the laundry opens?
    advance: +1d
  - {act: send-usage, to: beta}
  - {expect: Usage Data, to: beta, as: first}

  - ask: "A data file asks for nothing. Does Beta have to answer it?"
  - answer: >-
      Yes. Every file takes a Transaction Acknowledgement by the end of the next business day, as a notice does.
    send: Transaction Acknowledgement
    from: beta
    about: first

  - say: >-
      A month goes by. To keep this story short, the MSSL sends the other 29 days in one file. The shape repeats
      week after week.
    advance: +29d
  - {act: send-usage, to: beta, day: start+1d, until: -1d}
  - {expect: Usage Data, to: beta, as: month}

  - ask: "Now the MSSL invoices Beta for those 30 days. Besides the energy itself, what do you expect to find on it?"
  - answer: >-
      Charges for the wires, for running the market and for the MSSL's own services, and then GST. Beta is an
      NMPR, so it buys its energy through the MSSL. The prices and rates here are made up.
    send: Transaction Acknowledgement
    from: beta
    about: month
  - {act: send-invoice, to: beta}
  - {expect: Invoice Data, to: beta, as: invoice}

  - say: >-
      Beta acknowledges the invoice. The next day, the MSSL finds that one day's readings were a fifth too low.
    send: Transaction Acknowledgement
    from: beta
    about: invoice
  - advance: +1d
  - ask: "That day has been invoiced already. Is the invoice sent again?"
  - answer: >-
      No. Beta gets the corrected readings as Adjusted Usage Data, so that it can put its own bill to the laundry
      right. The difference in money appears on the next invoice.
    act: correct-usage
    account: laundry
    day: start+10d
    factor: 1.25
  - {expect: Invoice Data, absent: true}
  - {expect: Adjusted Usage Data, to: beta}
