# Section 3.1, step 2: the table of lead times, and the ceiling of 90 days.
# Self read keeps the test on the day before out of the SRLP rows. See read-day.yaml for that.
title: A transfer's date has an earliest and a latest day
tags: [transfer]
market: standard
readings: {srlp-lead: $srlp_lead}
ignore: [Change Pending]
steps:
  - {send: Consumer Transfer, from: $sender, with: {AccountNumber: $consumer, NewSupplierId: $new, ActionDate: $date, SelfReadOption: $self_read}}
  - {expect: Validation Acknowledgement, to: $sender, with: {Result: pass}, if: $accepted}
  - {expect: Validation Acknowledgement, to: $sender, error: FAILED BUSINESS VALIDATION, rule: $rules, if: $rules}
examples:
  - {name: AMI on the next business day, sender: beta, consumer: bakery, date: +1bd, accepted: true}
  - {name: AMI a day sooner, sender: beta, consumer: bakery, date: "+1bd-1d 23:59:59", rules: [transfer-lead-ami]}
  - {name: AMI in the past, sender: beta, consumer: bakery, date: -1d, rules: [transfer-lead-ami]}
  - {name: AMI from the MSSL on the next business day, sender: beta, consumer: clinic, date: +1bd, accepted: true}
  - {name: AMI from the MSSL a day sooner, sender: beta, consumer: clinic, date: +1bd-1d, rules: [transfer-lead-ami]}
  - {name: AMI to EBS on the next business day, sender: alpha, new: ebs, consumer: bakery, date: +1bd, accepted: true}
  - {name: AMI from a DMP to the MSSL a day sooner, sender: emc, new: mssl, consumer: plant, date: +1bd-1d, rules: [transfer-lead-ami]}
  - {name: SRLP the day after the fifth business day, sender: beta, consumer: flat, date: +5bd+1d, accepted: true}
  - {name: SRLP on the fifth business day, sender: beta, consumer: flat, date: "+5bd 23:59:59", self_read: X, rules: [transfer-lead-srlp]}
  - {name: SRLP to EBS on the sixth business day, sender: alpha, new: ebs, consumer: flat, date: +6bd, accepted: true}
  - {name: SRLP to EBS on the fifth business day, sender: alpha, new: ebs, consumer: flat, date: +5bd, rules: [transfer-lead-srlp]}
  - {name: SRLP to a DMP on the fifth business day, sender: emc, consumer: kiosk, date: +5bd, self_read: X, rules: [transfer-lead-srlp]}
  - {name: on-or-after lets SRLP have the fifth business day, srlp_lead: on-or-after, sender: beta, consumer: flat, date: +5bd, self_read: X, accepted: true}
  - {name: on-or-after still refuses a day sooner, srlp_lead: on-or-after, sender: beta, consumer: flat, date: +5bd-1d, self_read: X, rules: [transfer-lead-srlp]}
  - {name: the last second of the 90th day, sender: beta, consumer: bakery, date: "+90d 23:59:59", accepted: true}
  - {name: the 91st day, sender: beta, consumer: bakery, date: +91d, rules: [date-ceiling]}
