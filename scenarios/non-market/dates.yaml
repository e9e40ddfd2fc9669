# Section 3.1, step 2, and section 4.3.2: the lead time goes by the meter option that is asked for.
title: Leaving the regulated tariff has an earliest and a latest day
tags: [non-market]
market: standard
readings: {ami-install-lead: $ami_lead, srlp-lead: $srlp_lead}
steps:
  - {send: Non Market to Market Consumer Transfer, from: beta, with: {EBSAccountNumber: cottage, MeterOption: $meter, ActionDate: $date, SelfReadOption: $self_read}}
  - {expect: Validation Acknowledgement, to: beta, with: {Result: pass}, if: $accepted}
  - {expect: Validation Acknowledgement, to: beta, error: FAILED BUSINESS VALIDATION, rule: $rules, if: $rules}
examples:
  - {name: AMI on the 31st day, meter: AMI, date: +31d, accepted: true}
  - {name: AMI on the 30th day, meter: AMI, date: +30d, rules: [non-market-lead-ami]}
  - {name: on-or-after lets AMI have the 30th day, ami_lead: on-or-after, meter: AMI, date: +30d, accepted: true}
  - {name: on-or-after still refuses the 29th, ami_lead: on-or-after, meter: AMI, date: +29d, rules: [non-market-lead-ami]}
  - {name: SRLP the day after the fifth business day, meter: SRLP, date: +5bd+1d, accepted: true}
  - {name: SRLP on the fifth business day, meter: SRLP, date: +5bd, self_read: X, rules: [non-market-lead-srlp]}
  - {name: on-or-after lets SRLP have the fifth business day, srlp_lead: on-or-after, meter: SRLP, date: +5bd, self_read: X, accepted: true}
  - {name: the 90th day, meter: AMI, date: +90d, accepted: true}
  - {name: the 91st day, meter: AMI, date: +91d, rules: [date-ceiling]}
