# Section 4.3.6 spells the element two ways.
title: An error names its field under either spelling
tags: [messages]
market: standard
readings: {error-element: $element}
steps:
  - {send: Consumer Transfer, from: beta, with: {AccountNumber: bakery, Postcode: "238802", ActionDate: +10bd}}
  - {expect: Validation Acknowledgement, to: beta, with: {Result: fail, ErrorValue: "238802"}, contains: "<$element>Postcode</$element>"}
examples:
  - {name: ErrorAttribute, element: ErrorAttribute}
  - {name: ErrorAttr, element: ErrorAttr}
