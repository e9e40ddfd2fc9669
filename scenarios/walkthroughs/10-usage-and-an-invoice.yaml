title: A month of usage and its invoice
summary: Follow a shop's half-hourly readings to the retailer's invoice, and see what happens when a reading is wrong.
tags: [walkthrough]
market:
  participants:
    - {id: "9300000000", type: MSSL, alias: mssl, name: MSSL}
    - {id: "9300000001", type: MPR, alias: alpha, name: Alpha Power}
  consumers:
    - {account: "9301000009", alias: laundry, name: Spin Laundry, postcode: "460218", supplier: alpha}
  clock: 2025-04-02 10:00
steps:
  - say: >-
      Spin Laundry is Alpha Power's only customer. Its AMI meter records how much it uses in every half hour.
      Alpha never sees the meter: the MSSL reads it and sends the figures.
    check: {consumer: laundry, supplier: alpha, meter: AMI}

  - ask: "How many readings does that one meter give in a day?"
  - answer: >-
      Forty-eight, one for each half hour, because the wholesale price changes every half hour too. Here is
      yesterday's Usage Data, drawn as a load curve. Can you tell when the laundry opens?
    act: send-usage
    to: alpha
  - {expect: Usage Data, to: alpha, as: first}

  - ask: "A data file asks for nothing. Does Alpha have to answer it?"
  - answer: >-
      Yes. Every file takes a Transaction Acknowledgement by the end of the next business day, as a notice does.
    send: Transaction Acknowledgement
    from: alpha
    about: first

  - say: >-
      A month goes by. To keep this story short, the MSSL sends the other 29 days in one file. Each peak is a
      day's trade.
    advance: +29d
  - {act: send-usage, to: alpha, day: start, until: -1d}
  - {expect: Usage Data, to: alpha, as: month}

  - ask: "Now the MSSL invoices Alpha. Which will be the largest charge: the electricity, the wires or the meter?"
  - answer: >-
      The wires, which the invoice calls transmission. The electricity is not on it at all: Alpha is an MPR, and
      pays the wholesale market for that. An NMPR would buy it through the MSSL. The rates are made up.
    send: Transaction Acknowledgement
    from: alpha
    about: month
  - {act: send-invoice, to: alpha}
  - {expect: Invoice Data, to: alpha, as: invoice, contains: Transmission Charge}

  - say: >-
      Alpha acknowledges the invoice. The next day, the MSSL finds that one day's readings were a fifth too low.
    send: Transaction Acknowledgement
    from: alpha
    about: invoice
  - advance: +1d
  - ask: "That day has been invoiced already. Is the invoice sent again?"
  - answer: >-
      No. Alpha gets the corrected readings as Adjusted Usage Data, so that it can put its own bill to the laundry
      right. The difference in money appears on the next invoice.
    act: correct-usage
    account: laundry
    day: start+10d
    factor: 1.25
  - {expect: Invoice Data, absent: true}
  - {expect: Adjusted Usage Data, to: alpha}
