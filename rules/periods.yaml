# How long things may take, in business days. A period ends at 23:59:59 on its last day.

- {id: acknowledge, section: "3.1, 3.6, 3.7, 7", business_days: 1, text: To acknowledge a notice or a data file.}
- {id: give-new-date, section: "3.1, 3.2, 9.3.1", business_days: 2, text: To answer New Date Required with a date.}
- id: recheck
  section: "3.1, 3.2, 9.3.1"
  business_days: 1
  text: When the date is checked again, it must still be this far off.
- id: cancel
  section: "3.6, 9.3.2"
  business_days: $cancel-window
  reading: cancel-window
  text: A request can be cancelled or displaced only if it takes effect after 00:00:00 on this day.
- id: object
  section: "9.3.1"
  business_days: $objection-window
  reading: objection-window
  text: For the current aggregator to object, from its acknowledgement.
- id: terminate-after-objection
  section: "9.3.1"
  business_days: $objection-window
  reading: objection-window
  text: For the objector to terminate, from its objection.
