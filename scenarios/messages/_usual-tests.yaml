# Closing steps: $party has just been sent a notice about `request`, and owes $receipt for it by $deadline.
# These are the tests of section 3.1, step 3, which the manual repeats for every acknowledgement.
steps:
  - {send: $receipt, from: gamma, about: request}
  - {expect: Validation Acknowledgement, to: gamma, error: FAILED BUSINESS VALIDATION, rule: [acknowledgement-awaited]}
  - {send: $receipt, from: $party, about: request, with: {UserId: ""}}
  - {expect: Validation Acknowledgement, to: $party, error: FAILED MANDATORY VALIDATION, rule: [mandatory]}
  - {send: $receipt, from: $party, about: request, with: {SendingPartyType: CE}}
  - {expect: Validation Acknowledgement, to: $party, error: FAILED BUSINESS VALIDATION, rule: [sending-party-type]}
  - advance: $deadline
  - check: {transaction: request, missed: $late}
  - advance: +1s
  - check: {transaction: request, missed: $later}
  - {send: $receipt, from: $party, about: request}
  - check: {transaction: request, state: $then}
