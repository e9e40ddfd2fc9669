# How long things may take, in business days. A period ends at 23:59:59 on its last day.

- {id: acknowledge, section: "3.1, 3.6, 3.7, 7", business_days: 1, text: The time that a party has to acknowledge a notice or a data file.}
- {id: give-new-date, section: "3.1, 3.2, 9.3.1", business_days: 2, text: The time that a party has to answer New Date Required with a date.}
- id: recheck
  section: "3.1, 3.2, 9.3.1"
  business_days: 1
  text: When an action date is checked again, it must still be at least this many business days ahead.
- id: cancel
  section: "3.6, 9.3.2"
  business_days: $cancel-window
  reading: cancel-window
  text: A request can be cancelled or displaced only if it takes effect after 00:00:00 on the last day of this period.
- id: object
  section: "9.3.1"
  business_days: $objection-window
  reading: objection-window
  text: The time that the current aggregator has to object, counted from its acknowledgement.
- id: terminate-after-objection
  section: "9.3.1"
  business_days: $objection-window
  reading: objection-window
  text: The time that an aggregator has to terminate a transfer, counted from its objection.
