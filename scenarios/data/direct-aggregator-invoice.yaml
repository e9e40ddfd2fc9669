# Section 9.5.2 declares MSSLCOREGNumber, but leaves it out of the invoice's list of elements. Section 6.2.2 lists it.
title: A direct aggregator's invoice has the MSSL's company number, or goes without it
tags: [data, invoice]
readings: {direct-invoice-company-number: $reading}
steps:
  - {act: send-invoice, to: refinery}
  - {expect: Invoice Data, to: refinery, contains: [Transmission Charge, <MSSLCOREGNumber>199504470N<]}
  - {expect: Invoice Data, to: refinery, contains: <MSSLCOREGNumber>, absent: true, if: $left_out}
  - {expect: Invoice Data, to: refinery, contains: [DRS Billing and Collection, $element]}
examples:
  - {name: present, reading: present, element: <MSSLCOREGNumber>199504470N<}
  - {name: absent, reading: absent, left_out: true, element: <MSSLGSTNumber>}
