# Each step and validation bullet of the Market Participant User Manual, sections 3 and 9.3, in short.
# The rows were listed from the manual alone, before their rules were looked up, so that a gap would show.
#
# rules: rows of rules/, as table:id. scenarios: files in scenarios/.
# message: the type of message that the row's checks are about, by default its section's.
# note: how an unclear step is read, or why nothing covers it. departs: how ebtsim differs from the step's words.

- section: "3.1"
  title: Consumer transfer
  message: Consumer Transfer
  rows:
    - step: "1"
      says: The new supplier asks for a transfer to a retailer or a DMP
      rules: [lifecycles:take-effect]
      scenarios: [transfer/directions, transfer/becomes-a-dmp, transfer/stops-being-a-dmp]
      note: A consumer is a DMP for as long as the EMC supplies it. See the reading dmp-standing.
    - step: "1"
      says: The new retailer asks for a transfer from EBS
      message: Non Market to Market Consumer Transfer
      rules: [lifecycles:take-effect, validations:consumer-non-market]
      scenarios: [non-market/directions, non-market/validation]
    - step: "1"
      says: A consumer on EBS is not moved by an ordinary transfer
      rules: [validations:consumer-contestable]
      scenarios: [transfer/validation]
    - step: "1"
      says: The current supplier asks for a transfer to the MSSL
      rules: [lifecycles:take-effect, validations:current-supplier-returns]
      scenarios: [transfer/directions, transfer/validation]
    - step: "1"
      says: The current supplier asks for a transfer to EBS
      rules: [lifecycles:take-effect, validations:current-supplier-returns]
      scenarios: [transfer/directions, transfer/validation]
    - step: "2"
      says: Every mandatory field is given
      rules: [validations:mandatory, validations:message-elements]
      scenarios: [messages/mandatory, messages/self-read-left-out]
    - step: "2"
      says: A transfer from EBS also gives its meter option
      message: Non Market to Market Consumer Transfer
      rules: [validations:mandatory]
      scenarios: [messages/mandatory]
    - step: "2"
      says: The id has not been used
      rules: [validations:transaction-id-unique]
      scenarios: [messages/repeated-id]
    - step: "2"
      says: The message type is known. The manual repeats this for every message
      message: any
      rules: [validations:message-type]
      scenarios: [messages/unknown-type]
    - step: "2"
      says: The party type is SE
      rules: [validations:field-value]
      scenarios: [messages/unrecognised]
    - step: "2"
      says: The date is within 90 calendar days
      rules: [validations:date-ceiling]
      scenarios: [transfer/dates, non-market/dates, messages/no-end-date]
    - step: "2"
      says: "Refused: to the MSSL, while one to the MSSL is pending"
      rules: [conflicts:transfer-after-return]
      scenarios: [conflicts/pending-transfer-to-mssl]
    - step: "2"
      says: "Refused: to a retailer or DMP, while one to the MSSL is pending"
      rules: [conflicts:transfer-after-return]
      scenarios: [conflicts/pending-transfer-to-mssl]
    - step: "2"
      says: "Refused: to a retailer or DMP, while another such is pending"
      rules: [conflicts:transfer-after-transfer]
      scenarios: [conflicts/pending-transfer]
    - step: "2"
      says: "Refused: to the MSSL, dated on or after a pending one to a retailer or DMP"
      rules: [conflicts:return-after-transfer]
      scenarios: [conflicts/pending-transfer]
    - step: "2"
      says: "Refused: dated on or after a pending closure"
      rules: [conflicts:transfer-after-closure]
      scenarios: [conflicts/pending-closure]
    - step: "2"
      says: "Refused: while the MSSL's own disconnection is pending"
      rules: [conflicts:transfer-after-mssl-disconnection]
      scenarios: [conflicts/pending-mssl-disconnection]
      note: Taken to mean a voluntary one, since the next bullet is about involuntary ones. See the reading involuntary-to-mssl.
    - step: "2"
      says: "Refused: to a retailer or DMP, while an involuntary disconnection is pending"
      rules: [conflicts:transfer-after-involuntary, conflicts:return-after-involuntary]
      scenarios: [conflicts/pending-involuntary-disconnection]
    - step: "2"
      says: "Refused: while a transfer from EBS is pending"
      rules: [conflicts:transfer-after-non-market]
      scenarios: [conflicts/pending-non-market-transfer]
    - step: "2"
      says: "Refused: while a transfer to EBS is pending"
      rules: [conflicts:transfer-after-return-to-ebs]
      scenarios: [conflicts/pending-transfer-to-ebs]
    - step: "2"
      says: Displacing needs the pending request to be still open to cancellation
      rules: [validations:too-late-to-displace]
      scenarios: [conflicts/too-late-to-displace]
    - step: "2"
      says: An earlier transfer to the MSSL displaces one to a retailer or DMP
      rules: [conflicts:return-after-transfer]
      scenarios: [conflicts/pending-transfer]
    - step: "2"
      says: An earlier transfer displaces a closure
      rules: [conflicts:transfer-after-closure]
      scenarios: [conflicts/pending-closure]
    - step: "2"
      says: An earlier transfer displaces a disconnection that the MSSL did not start
      rules: [conflicts:transfer-after-disconnection]
      scenarios: [conflicts/pending-disconnection]
      note: The manual compares with a closure's date here. See the reading disconnection-date.
    - step: "2"
      says: An earlier transfer displaces a billing option change
      rules: [conflicts:transfer-after-billing-change]
      scenarios: [conflicts/pending-billing-change]
    - step: "2"
      says: Any transfer displaces a meter option change
      rules: [conflicts:transfer-after-meter-change]
      scenarios: [conflicts/pending-meter-change, conflicts/next-day-meter-change]
      note: The usual limit on cancelling is not applied, or a change due the next business day could never be displaced. See the reading
        meter-change-time.
    - step: "2"
      says: A transfer to the MSSL or a DMP has split billing
      rules: [validations:billing-split]
      scenarios: [transfer/validation]
    - step: "2"
      says: From the MSSL, the account is active or pending
      rules: [validations:transfer-account-open]
      scenarios: [transfer/validation, non-market/account-status]
    - step: "2"
      says: From a retailer or DMP, the account is active
      rules: [validations:transfer-account-active]
      scenarios: [transfer/validation]
    - step: "2"
      says: An involuntarily disconnected consumer may go to the MSSL, but not to a retailer or DMP
      rules: [validations:transfer-not-cut-off]
      scenarios: [transfer/validation, non-market/account-status]
      note: This is tested only when the request arrives. See the reading cut-off-transfer.
    - step: "2"
      says: An AMI meter needs the next business day or later
      rules: [validations:transfer-lead-ami]
      scenarios: [transfer/dates]
    - step: "2"
      says: An SRLP meter needs a date after five business days
      rules: [validations:transfer-lead-srlp]
      scenarios: [transfer/dates, transfer/calendar]
    - step: "2"
      says: From EBS, asking for AMI needs a date after 30 calendar days
      message: Non Market to Market Consumer Transfer
      rules: [validations:non-market-lead-ami]
      scenarios: [non-market/dates]
    - step: "2"
      says: From EBS, asking for SRLP needs a date after five business days
      message: Non Market to Market Consumer Transfer
      rules: [validations:non-market-lead-srlp]
      scenarios: [non-market/dates]
    - step: "2"
      says: The table of lead times also has a transfer from EBS to the MSSL
      message: Non Market to Market Consumer Transfer
      rules: [validations:current-supplier-returns]
      scenarios: [non-market/validation]
      departs: Table 3.1 lets no participant ask for one, so such a message is rejected.
    - step: "2"
      says: The sender is a retailer or the EMC
      rules: [validations:sender-type, validations:sender-known]
      scenarios: [messages/who-may-send, messages/unknown-sender-of-each-type]
    - step: "2"
      says: The new supplier is a participant
      rules: [validations:new-supplier-known]
      scenarios: [transfer/new-supplier]
    - step: "2"
      says: The new supplier is the sender or the MSSL
      rules: [validations:new-supplier-is-sender]
      scenarios: [transfer/validation, non-market/validation]
    - step: "2"
      says: The new supplier is not the current one
      rules: [validations:new-supplier-differs]
      scenarios: [transfer/validation]
    - step: "2"
      says: The billing option is RCB or SB
      rules: [validations:field-value]
      scenarios: [messages/unrecognised]
    - step: "2"
      says: A household that moves between retailers, or from EBS, has RCB
      rules: [validations:billing-residential]
      scenarios: [transfer/validation, non-market/validation]
    - step: "2"
      says: A transfer to EBS has RCB
      rules: [validations:billing-regulated]
      scenarios: [transfer/validation]
    - step: "2"
      says: The account exists
      rules: [validations:account-exists]
      scenarios: [transfer/validation]
    - step: "2"
      says: A transfer from EBS names the EBS account number
      message: Non Market to Market Consumer Transfer
      rules: [validations:ebs-account-exists]
      scenarios: [non-market/account-numbers]
    - step: "2"
      says: A transfer to EBS names the regulated tariff's account as its new supplier
      rules: [lifecycles:take-effect]
      scenarios: [transfer/directions]
    - step: "2"
      says: The postcode is that of the premises
      rules: [validations:postcode-matches]
      scenarios: [transfer/validation, non-market/validation]
    - step: "2"
      says: The sender is active
      rules: [validations:sender-active]
      scenarios: [messages/inactive-sender]
    - step: "2"
      says: The new supplier is active
      rules: [validations:new-supplier-active]
      scenarios: [transfer/new-supplier]
    - step: "2"
      says: From EBS with SRLP, the day before is a business day or the scheduled read
      message: Non Market to Market Consumer Transfer
      rules: [validations:transfer-read-day]
      scenarios: [non-market/read-day]
    - step: "2"
      says: Within the market with SRLP, the day before is a business day or the scheduled read
      rules: [validations:transfer-read-day]
      scenarios: [transfer/read-day]
    - step: "2"
      says: A transfer to EBS falls on a business day
      rules: [validations:regulated-business-day]
      scenarios: [transfer/read-day, transfer/ami-at-weekends]
    - step: "2"
      says: Only an SRLP meter may be self read
      rules: [validations:self-read-srlp]
      scenarios: [transfer/validation, non-market/validation]
    - step: "2"
      says: A self read lifts both tests on business days
      rules: [validations:transfer-read-day, validations:regulated-business-day]
      scenarios: [transfer/read-day, non-market/read-day]
    - step: "2"
      says: A valid request is acknowledged
      rules: [lifecycles:schedule, lifecycles:wait-for-current-party]
      scenarios: [transfer/directions]
    - step: "2"
      says: An invalid one is answered with the code, the field and its value, and goes no further
      rules: [validations:postcode-matches]
      scenarios: [transfer/validation, messages/error-element, messages/error-count]
    - step: "2"
      says: Between retailers and DMPs, the current supplier gets a Change Pending
      rules: [notices:pending-transfer]
      scenarios: [transfer/directions]
    - step: "2"
      says: A request to or from the MSSL brings no Change Pending
      rules: [lifecycles:schedule]
      scenarios: [transfer/directions]
    - step: "3"
      says: The Change Pending is to be acknowledged by the end of the next business day
      rules: [periods:acknowledge, lifecycles:pending-acknowledged]
      scenarios: [transfer/deadlines, transfer/never-acknowledged]
      note: The manual does not say what happens if it never comes. See the reading missing-acknowledgement.
    - step: "3"
      says: That acknowledgement is complete, has SE or CE, and comes from the active party that owes it. These are the usual tests
      message: Transaction Acknowledgement
      rules: [validations:acknowledgement-awaited, validations:mandatory, validations:field-value, validations:sender-active, validations:sending-party-type]
      scenarios: [messages/acknowledgements, messages/inactive-acknowledger, messages/every-acknowledgement]
      note: CE passes only from a DMP, and SE only from anyone else (section 4.3.5).
    - step: "3"
      says: An invalid acknowledgement is answered with its fault
      message: Transaction Acknowledgement
      rules: [validations:acknowledgement-awaited, validations:mandatory, validations:field-value, validations:sender-active]
      scenarios: [messages/acknowledgements, messages/inactive-acknowledger, messages/invalid-acknowledgements]
      departs: A repeat of the same fault on the same notice gets no second answer, so that an exchange with a client that acknowledges
        everything ends. See the reading invalid-acknowledgement.
    - step: "4"
      says: The date is checked again, and must still be the next business day or later
      rules: [periods:recheck, lifecycles:date-holds]
      scenarios: [transfer/recheck]
    - step: "4 I"
      says: If it is not, the new supplier gets New Date Required
      rules: [lifecycles:ask-for-new-date]
      scenarios: [transfer/recheck, transfer/new-date]
    - step: "4 II"
      says: That is acknowledged by the end of the next business day, with the usual tests
      message: Transaction Acknowledgement
      rules: [periods:acknowledge, lifecycles:new-date-acknowledged, validations:acknowledgement-awaited]
      scenarios: [transfer/new-date-deadlines, messages/new-date-acknowledgements]
    - step: "4 II"
      says: A late acknowledgement lets the transfer go on
      rules: [periods:acknowledge, lifecycles:new-date-acknowledged]
      scenarios: [transfer/new-date-deadlines]
    - step: "4 III"
      says: The new date is due by the end of the second business day, and a late one is still taken
      rules: [periods:give-new-date, lifecycles:take-new-date]
      scenarios: [transfer/new-date-deadlines]
    - step: "4 III"
      says: The new date has every mandatory field and SE
      message: New Action Date Notice
      rules: [validations:mandatory, validations:sending-party-type]
      scenarios: [messages/mandatory, transfer/new-date-validation]
    - step: "4 III"
      says: Its id is of a transfer that waits for a date
      message: New Action Date Notice
      rules: [validations:transaction-known, validations:new-date-awaited]
      scenarios: [transfer/new-date-unasked, transfer/new-date-validation]
      note: It waits for one only once New Date Required has been acknowledged. See the reading pending-after-new-date.
    - step: "4 III"
      says: It comes from the active retailer or EMC that asked for the transfer
      message: New Action Date Notice
      rules: [validations:new-date-sender, validations:sender-active]
      scenarios: [transfer/new-date-validation, messages/inactive-sender-among-others]
    - step: "4 III"
      says: It is within 90 calendar days
      message: New Action Date Notice
      rules: [validations:date-ceiling]
      scenarios: [transfer/new-date-validation]
    - step: "4 III"
      says: "It is the next business day or later, and takes effect at 00:00:01"
      message: New Action Date Notice
      rules: [validations:new-date-lead, lifecycles:take-new-date]
      scenarios: [transfer/new-date-validation, transfer/new-date]
    - step: "4 III"
      says: A valid new date is acknowledged, and an invalid one answered with its fault
      message: New Action Date Notice
      rules: [lifecycles:take-new-date, validations:new-date-lead]
      scenarios: [transfer/new-date, transfer/new-date-validation]
    - step: "4 IV"
      says: The new date is checked again
      rules: [lifecycles:date-holds, lifecycles:announce-new-date]
      scenarios: [transfer/new-date]
      note: The manual says to repeat step 3, which is taken as a slip for step 4. See the reading pending-after-new-date.
    - step: "5"
      says: The final bill is sent
      rules: [lifecycles:take-effect]
      scenarios: [data/final-bill, data/no-final-bill]
      note: The MSSL and EBS are not on the bus, so nothing is sent when one of them loses the consumer.
    - step: "6"
      says: A new retailer or the EMC gets Change Complete
      rules: [notices:complete-transfer]
      scenarios: [transfer/directions]
    - step: "6"
      says: There is none for an account that awaits activation
      rules: [lifecycles:take-effect]
      scenarios: [transfer/pending-account]
    - step: "6"
      says: There is none for a transfer from EBS
      rules: [notices:complete-non-market]
      scenarios: [non-market/directions]
      note: Section 7.1.1 lists one. The switch complete-for-non-market sends it.
    - step: "7"
      says: The EMC gets Change Complete for every transfer from a DMP
      rules: [notices:complete-from-dmp]
      scenarios: [transfer/directions]
      note: Section 7.1.1 leaves out a transfer to the MSSL. See the reading who-gets-complete.
    - step: "8"
      says: Each Change Complete is acknowledged by the end of the next business day, with the usual tests
      message: Transaction Acknowledgement
      rules: [periods:acknowledge, lifecycles:complete, validations:acknowledgement-awaited]
      scenarios: [transfer/deadlines, transfer/directions, messages/every-acknowledgement]
    - step: "9"
      says: An e-mail says that the AMI meter is ready early
      message: any
      rules: [validations:meter-awaited]
      scenarios: [acts/meter-ready]
      note: The e-mail is not on the bus. The act meter-ready stands for it.
    - step: "9"
      says: The new supplier may then send an earlier date, and not before
      message: New Action Date Notice
      rules: [lifecycles:take-early-date, validations:new-date-awaited]
      scenarios: [non-market/early-ami-date]
    - step: "9"
      says: That date is not after the first one
      message: New Action Date Notice
      rules: [validations:early-date-not-later]
      scenarios: [non-market/early-ami-date]
    - step: "9"
      says: It is no earlier than the day after the next business day
      message: New Action Date Notice
      rules: [validations:early-date-lead]
      scenarios: [non-market/early-ami-date]

- section: "3.2"
  title: Account closure
  message: Account Closure
  rows:
    - step: "1"
      says: The current supplier or the DMP itself asks
      rules: [lifecycles:schedule, lifecycles:wait-for-current-party]
      scenarios: [closure/lifecycle, closure/validation]
    - step: "2"
      says: Every mandatory field is given, and the party type is SE or CE
      rules: [validations:mandatory, validations:field-value, validations:sending-party-type]
      scenarios: [messages/mandatory, messages/unrecognised, messages/party-type]
    - step: "2"
      says: The id has not been used
      rules: [validations:transaction-id-unique]
      scenarios: [messages/repeated-id]
    - step: "2"
      says: The date is after the seventh business day
      rules: [validations:closure-lead]
      scenarios: [closure/validation]
    - step: "2"
      says: The time is on the half hour
      rules: [validations:half-hour]
      scenarios: [closure/validation]
    - step: "2"
      says: With CE, the sender is the account
      rules: [validations:sender-is-consumer]
      scenarios: [closure/validation]
    - step: "2"
      says: The date is within 90 calendar days
      rules: [validations:date-ceiling]
      scenarios: [closure/validation]
    - step: "2"
      says: "Refused: dated on or after a pending transfer"
      rules: [conflicts:closure-after-transfer]
      scenarios: [conflicts/pending-transfer, conflicts/pending-transfer-to-mssl, conflicts/acts]
    - step: "2"
      says: "Refused: dated on or after a pending closure"
      rules: [conflicts:closure-after-closure]
      scenarios: [conflicts/pending-closure]
    - step: "2"
      says: An earlier closure displaces a transfer
      rules: [conflicts:closure-after-transfer]
      scenarios: [conflicts/pending-transfer, conflicts/pending-transfer-to-mssl, conflicts/acts]
    - step: "2"
      says: An earlier closure displaces a closure
      rules: [conflicts:closure-after-closure]
      scenarios: [conflicts/pending-closure]
    - step: "2"
      says: An earlier closure displaces a disconnection
      rules: [conflicts:closure-after-disconnection]
      scenarios: [conflicts/pending-disconnection, conflicts/pending-involuntary-disconnection]
    - step: "2"
      says: An earlier closure displaces a billing option change
      rules: [conflicts:closure-after-billing-change]
      scenarios: [conflicts/pending-billing-change]
    - step: "2"
      says: Displacing needs the pending request to be still open to cancellation
      message: Consumer Transfer
      rules: [validations:too-late-to-displace]
      scenarios: [conflicts/too-late-to-displace]
      note: The scenario shows it for a transfer. A closure is at least seven business days ahead, so what it displaces can always be
        cancelled.
    - step: "2"
      says: The sender is a retailer, the EMC or a DMP
      rules: [validations:sender-type, validations:sender-known]
      scenarios: [messages/who-may-send, messages/unknown-sender-of-each-type]
    - step: "2"
      says: The account exists
      rules: [validations:account-exists]
      scenarios: [closure/validation]
    - step: "2"
      says: The postcode is that of the premises
      rules: [validations:postcode-matches]
      scenarios: [closure/validation]
    - step: "2"
      says: With SE, the sender is the current supplier
      rules: [validations:sender-supplies]
      scenarios: [closure/validation]
    - step: "2"
      says: The account is active
      rules: [validations:account-active]
      scenarios: [closure/validation]
    - step: "2"
      says: The sender is active
      rules: [validations:sender-active]
      scenarios: [messages/inactive-sender]
    - step: "2"
      says: The request is acknowledged, or answered with its fault
      rules: [lifecycles:schedule, lifecycles:wait-for-current-party]
      scenarios: [closure/lifecycle, closure/validation]
    - step: "3"
      says: When a DMP asks, the EMC gets a Change Pending
      rules: [notices:pending-dmp-request]
      scenarios: [closure/lifecycle]
    - step: "4"
      says: The EMC acknowledges it by the end of the next business day, with the usual tests, and a late one lets it go on
      message: Transaction Acknowledgement
      rules: [periods:acknowledge, lifecycles:pending-acknowledged, validations:acknowledgement-awaited]
      scenarios: [closure/lifecycle, closure/new-date, messages/every-acknowledgement]
    - step: "5"
      says: The date is checked again, and if it has come too close the current supplier gets New Date Required
      rules: [periods:recheck, lifecycles:ask-for-new-date]
      scenarios: [closure/new-date]
    - step: "5 II"
      says: That is acknowledged by the end of the next business day, with the usual tests
      message: Transaction Acknowledgement
      rules: [lifecycles:new-date-acknowledged, periods:acknowledge, validations:acknowledgement-awaited]
      scenarios: [closure/new-date, messages/new-date-acknowledgements]
    - step: "5 III"
      says: The new date is complete, and is for a closure that waits for one
      message: New Action Date Notice
      rules: [validations:mandatory, validations:new-date-awaited]
      scenarios: [messages/mandatory, closure/new-date-too-soon]
    - step: "5 III"
      says: It comes from the closure's own sender, which is a retailer or the EMC, with SE
      message: New Action Date Notice
      rules: [validations:new-date-sender]
      scenarios: [closure/new-date]
      departs: Only a DMP's own closure can need a new date, so these tests cannot all hold. The date is taken from the EMC, which was asked
        for it, or from the DMP with CE. See the reading closure-new-date.
    - step: "5 III"
      says: It is from the next business day to the 90th calendar day
      message: New Action Date Notice
      rules: [validations:new-date-lead, validations:date-ceiling]
      scenarios: [closure/new-date]
    - step: "5 III"
      says: "It takes effect at 00:00:01 on that date"
      rules: [lifecycles:take-new-date]
      scenarios: [closure/new-date]
      note: The words were written for transfers. The switch closure-new-date keeps the time that is sent.
    - step: "5 IV"
      says: It is acknowledged and checked again
      rules: [lifecycles:take-new-date, lifecycles:date-holds]
      scenarios: [closure/new-date]
    - step: "6"
      says: The final bill is sent
      rules: [lifecycles:take-effect]
      scenarios: [data/final-bill, closure/ends-demand-response]
      note: The consumer's aggregator gets one too. See the reading registration-end.
    - step: "7"
      says: The EMC gets Change Complete for a closure that it asked for, and acknowledges it
      message: Transaction Acknowledgement
      rules: [notices:complete-emc-closure, periods:acknowledge, validations:acknowledgement-awaited]
      scenarios: [closure/lifecycle, messages/every-acknowledgement]
    - step: "7, again"
      says: If the MSSL moves the date, the requester gets a Change Pending with it, and acknowledges that
      rules: [lifecycles:move-closure, lifecycles:move-unacknowledged-closure]
      scenarios: [closure/moved, closure/moved-unacknowledged]

- section: "3.3"
  title: Voluntary temporary disconnection
  message: Temporary Disconnection Voluntary
  rows:
    - step: "1"
      says: The current supplier or the DMP itself asks
      rules: [lifecycles:schedule, lifecycles:wait-for-current-party]
      scenarios: [disconnection/lifecycle, disconnection/validation]
    - step: "2"
      says: Every mandatory field is given, and the party type is SE or CE
      rules: [validations:mandatory, validations:field-value, validations:sending-party-type]
      scenarios: [messages/mandatory, messages/party-type, messages/party-type-of-other-messages]
    - step: "2"
      says: The id has not been used
      rules: [validations:transaction-id-unique]
      scenarios: [messages/repeated-id]
    - step: "2"
      says: The date is after the seventh business day
      rules: [validations:disconnection-lead]
      scenarios: [disconnection/validation]
    - step: "2"
      says: The time is on the half hour
      rules: [validations:half-hour]
      scenarios: [disconnection/validation]
    - step: "2"
      says: With CE, the sender is the account
      rules: [validations:sender-is-consumer]
      scenarios: [disconnection/validation]
    - step: "2"
      says: The date is within 90 calendar days
      rules: [validations:date-ceiling]
      scenarios: [disconnection/validation]
    - step: "2"
      says: "Refused: dated on or after a pending transfer"
      rules: [conflicts:disconnection-after-transfer]
      scenarios: [conflicts/pending-transfer]
    - step: "2"
      says: "Refused: dated on or after a pending closure"
      rules: [conflicts:disconnection-after-closure]
      scenarios: [conflicts/pending-closure]
    - step: "2"
      says: "Refused: while a disconnection is pending"
      rules: [conflicts:disconnection-after-disconnection]
      scenarios: [conflicts/pending-disconnection]
    - step: "2"
      says: "Refused: dated on or after a pending transfer to EBS"
      rules: [conflicts:disconnection-after-transfer]
      scenarios: [conflicts/pending-transfer-to-ebs]
    - step: "2"
      says: The sender is a retailer, the EMC or a DMP
      rules: [validations:sender-type, validations:sender-known]
      scenarios: [messages/who-may-send, messages/unknown-sender-of-each-type]
    - step: "2"
      says: The account exists
      rules: [validations:account-exists]
      scenarios: [disconnection/validation]
    - step: "2"
      says: The postcode is that of the premises
      rules: [validations:postcode-matches]
      scenarios: [disconnection/validation]
    - step: "2"
      says: With SE, the sender is the current supplier
      rules: [validations:sender-supplies]
      scenarios: [disconnection/validation]
    - step: "2"
      says: The account is active
      rules: [validations:account-active]
      scenarios: [disconnection/validation]
    - step: "2"
      says: The supply is connected
      rules: [validations:electricity-connected]
      scenarios: [disconnection/validation]
    - step: "2"
      says: The consumer is not residential
      rules: [validations:non-residential-only]
      scenarios: [disconnection/validation]
    - step: "2"
      says: The sender is active
      rules: [validations:sender-active]
      scenarios: [messages/inactive-sender]
    - step: "2"
      says: The request is acknowledged, or answered with its fault
      rules: [lifecycles:schedule, lifecycles:wait-for-current-party]
      scenarios: [disconnection/lifecycle, disconnection/validation]
    - step: "3"
      says: When a DMP asks, the EMC gets a Change Pending
      rules: [notices:pending-dmp-request]
      scenarios: [disconnection/lifecycle]
    - step: "4"
      says: The EMC acknowledges it by the end of the next business day, with the usual tests, and a late one lets it go on
      message: Transaction Acknowledgement
      rules: [lifecycles:disconnection-acknowledged, lifecycles:disconnection-acknowledged-late, periods:acknowledge, validations:acknowledgement-awaited]
      scenarios: [disconnection/lifecycle, disconnection/late-acknowledgement, messages/every-acknowledgement]
      note: If the time has passed by then, the disconnection happens at once. See the reading late-disconnection.

- section: "3.4"
  title: Billing option change
  message: Billing Option Change
  rows:
    - step: "1"
      says: A retailer changes a business between RCB and SB, either way
      rules: [lifecycles:take-effect]
      scenarios: [billing-option/lifecycle]
    - step: "2"
      says: Every mandatory field is given, and the party type is SE
      rules: [validations:mandatory, validations:field-value]
      scenarios: [messages/mandatory, messages/unrecognised]
    - step: "2"
      says: The id has not been used
      rules: [validations:transaction-id-unique]
      scenarios: [messages/repeated-id]
    - step: "2"
      says: The date is within 90 calendar days
      rules: [validations:date-ceiling]
      scenarios: [billing-option/validation]
    - step: "2"
      says: "Refused: while a transfer is pending"
      rules: [conflicts:billing-change-after-transfer]
      scenarios: [conflicts/pending-transfer]
    - step: "2"
      says: "Refused: while a closure is pending"
      rules: [conflicts:billing-change-after-closure]
      scenarios: [conflicts/pending-closure]
    - step: "2"
      says: It displaces a billing option change for the same date, if that is still open to cancellation
      rules: [conflicts:billing-change-after-billing-change, validations:too-late-to-displace]
      scenarios: [conflicts/pending-billing-change, conflicts/too-late-to-displace]
    - step: "2"
      says: It displaces a transfer to EBS for the same date or an earlier one
      rules: [conflicts:billing-change-after-return-to-ebs]
      scenarios: [conflicts/billing-change-under-ebs, conflicts/pending-transfer-to-ebs]
      departs: The same step also refuses it while any transfer is pending, and by default it is refused. The switch
        billing-change-under-ebs makes it displace.
    - step: "2"
      says: "The date is no earlier than the day after the next business day, and takes effect at 00:00:01"
      rules: [validations:billing-lead, lifecycles:take-effect]
      scenarios: [billing-option/validation, billing-option/lifecycle]
    - step: "2"
      says: The sender is a retailer
      rules: [validations:sender-type, validations:sender-known]
      scenarios: [messages/who-may-send, messages/unknown-sender-of-each-type]
    - step: "2"
      says: The option is RCB or SB
      rules: [validations:field-value]
      scenarios: [messages/unrecognised]
    - step: "2"
      says: The option is not the present one
      rules: [validations:billing-differs]
      scenarios: [billing-option/validation]
    - step: "2"
      says: The account exists
      rules: [validations:account-exists]
      scenarios: [billing-option/validation]
    - step: "2"
      says: The sender is the current supplier
      rules: [validations:sender-supplies]
      scenarios: [billing-option/validation]
    - step: "2"
      says: The account is active
      rules: [validations:account-active]
      scenarios: [billing-option/validation]
    - step: "2"
      says: The consumer is not residential
      rules: [validations:non-residential-only]
      scenarios: [billing-option/validation]
    - step: "2"
      says: The sender is active
      rules: [validations:sender-active]
      scenarios: [messages/inactive-sender]
    - step: "2"
      says: The request is acknowledged, or answered with its fault
      rules: [lifecycles:schedule]
      scenarios: [billing-option/lifecycle, billing-option/validation]
    - step: "3"
      says: The final bill is sent
      rules: [lifecycles:take-effect]
      scenarios: [data/final-bill]

- section: "3.5"
  title: Consumer history
  message: Consumer History
  rows:
    - step: "1"
      says: A retailer, a DMP or the EMC asks for a business's history
      rules: [lifecycles:accept-history]
      scenarios: [history/validation]
    - step: "2"
      says: Every mandatory field is given, and the party type is SE or CE
      rules: [validations:mandatory, validations:field-value, validations:sending-party-type]
      scenarios: [messages/mandatory, messages/party-type, messages/party-type-of-other-messages]
    - step: "2"
      says: The id has not been used
      rules: [validations:transaction-id-unique]
      scenarios: [messages/repeated-id]
    - step: "2"
      says: Delivery is electronic
      rules: [validations:field-value]
      scenarios: [messages/unrecognised]
    - step: "2"
      says: With SE the recipient is the sender, and with CE it may be a retailer or the EMC
      rules: [validations:history-recipient-is-sender]
      scenarios: [history/validation]
    - step: "2"
      says: With CE, the sender is the account
      rules: [validations:sender-is-consumer]
      scenarios: [history/validation]
    - step: "2"
      says: The sender is a retailer, the EMC or a DMP
      rules: [validations:sender-type, validations:sender-known]
      scenarios: [messages/who-may-send, messages/unknown-sender-of-each-type]
    - step: "2"
      says: The recipient is a participant
      rules: [validations:history-recipient-known]
      scenarios: [history/validation]
    - step: "2"
      says: The account exists
      rules: [validations:account-exists]
      scenarios: [history/validation]
    - step: "2"
      says: The account is not awaiting activation
      rules: [validations:account-not-pending]
      scenarios: [history/validation]
    - step: "2"
      says: With SE, the sender is the current supplier
      rules: [validations:sender-supplies]
      scenarios: [history/validation]
    - step: "2"
      says: The consumer is not residential
      rules: [validations:non-residential-only]
      scenarios: [history/validation]
    - step: "2"
      says: The sender is active
      rules: [validations:sender-active]
      scenarios: [messages/inactive-sender]
    - step: "2"
      says: Both ends of the period are dates
      rules: [validations:field-form]
      scenarios: [messages/unrecognised]
    - step: "2"
      says: The request is acknowledged, or answered with its fault
      rules: [lifecycles:accept-history]
      scenarios: [history/validation]
    - step: "3"
      says: The history is sent to the requester, as a file of its own
      rules: [lifecycles:accept-history]
      scenarios: [data/history]
      departs: It goes to the intended recipient of step 2, which differs from the requester when a DMP names a retailer or the EMC. See the
        reading history-id.
    - step: "4"
      says: Its recipient acknowledges it by the end of the next business day, with the usual tests
      message: Transaction Acknowledgement
      rules: [lifecycles:complete, periods:acknowledge, validations:acknowledgement-awaited]
      scenarios: [data/history, messages/every-acknowledgement]

- section: "3.6"
  title: Cancellation
  message: Termination Notification
  rows:
    - step: "1"
      says: A transfer, closure, disconnection, billing or meter option change can be cancelled
      rules: [lifecycles:terminate]
      scenarios: [cancellation/lifecycle, cancellation/window, cancellation/meter-option]
    - step: "2"
      says: Every mandatory field is given, and the party type is SE or CE
      rules: [validations:mandatory, validations:field-value]
      scenarios: [messages/mandatory, messages/party-type-of-other-messages]
    - step: "2"
      says: The action time is after the start of the third business day
      rules: [periods:cancel, validations:termination-in-time]
      scenarios: [cancellation/window]
      note: Section 7 gives two business days. See the reading cancel-window.
    - step: "2"
      says: The id is that of a request
      rules: [validations:transaction-known]
      scenarios: [cancellation/validation]
    - step: "2"
      says: The account is that request's
      rules: [validations:termination-account-matches]
      scenarios: [cancellation/validation]
    - step: "2"
      says: Only its sender cancels a billing option change
      rules: [validations:termination-allowed]
      scenarios: [cancellation/validation]
    - step: "2"
      says: With SE, only its sender cancels a transfer, closure or disconnection
      rules: [validations:termination-allowed]
      scenarios: [cancellation/validation]
    - step: "2"
      says: With CE, the sender is the account
      rules: [validations:termination-allowed]
      scenarios: [cancellation/validation]
    - step: "2"
      says: An involuntary disconnection, or the MSSL's closure, cannot be cancelled
      rules: [validations:termination-allowed, validations:termination-not-mssl-closure]
      scenarios: [cancellation/not-cancellable]
    - step: "2"
      says: The sender is a retailer, the EMC or a DMP
      rules: [validations:sender-type, validations:sender-known]
      scenarios: [cancellation/validation, messages/unknown-sender-of-each-type]
    - step: "2"
      says: The account exists
      rules: [validations:account-exists]
      scenarios: [cancellation/validation]
    - step: "2"
      says: A transfer from EBS is cancelled by its EBS account number
      rules: [validations:termination-account-matches]
      scenarios: [non-market/account-numbers]
    - step: "2"
      says: The request has not been terminated already
      rules: [validations:transaction-pending]
      scenarios: [cancellation/lifecycle]
    - step: "2"
      says: The sender is active
      rules: [validations:sender-active]
      scenarios: [messages/inactive-sender-among-others]
    - step: "2"
      says: The notice is acknowledged, or answered with its fault while the request goes on
      rules: [lifecycles:terminate, validations:termination-allowed]
      scenarios: [cancellation/window, cancellation/validation]
    - step: "3"
      says: "Table 3.4: who is told when a participant cancels a transfer"
      rules: [terminations:mpr-to-nmpr-by-sender, terminations:dmp-to-mpr-by-consumer, terminations:ebs-to-mpr-by-sender]
      scenarios: [cancellation/transfer-by-participant, cancellation/non-market-by-participant]
    - step: "3"
      says: "Table 3.4: who is told when a DMP cancels a closure or disconnection"
      rules: [terminations:closure-dmp-emc-initiated-by-consumer, terminations:disconnection-dmp-consumer-initiated-by-consumer]
      scenarios: [cancellation/closure-by-participant]
    - step: "3"
      says: "Table 3.4: who is told when the consumer or the MSSL ends a transfer"
      rules: [terminations:mpr-to-nmpr-by-mssl, terminations:ebs-to-mpr-by-consumer, terminations:mpr-to-mssl-consumer-initiated-by-consumer]
      scenarios: [cancellation/transfer-off-the-bus, cancellation/non-market-off-the-bus, cancellation/acts]
    - step: "3"
      says: "Table 3.4: who is told when the consumer or the MSSL ends a closure"
      rules: [terminations:closure-mpr-retailer-initiated-by-mssl, terminations:closure-mpr-mssl-initiated-by-mssl]
      scenarios: [cancellation/closure-off-the-bus, cancellation/acts]
    - step: "3"
      says: "Table 3.4: who is told when the consumer or the MSSL ends a disconnection"
      rules: [terminations:disconnection-mpr-retailer-initiated-by-mssl, terminations:involuntary-mpr-mssl-initiated-by-mssl]
      scenarios: [cancellation/closure-off-the-bus, cancellation/acts]
      note: One row for an NMPR's disconnection names an MPR, which is taken as a slip. See the reading unlisted-termination.
    - step: "3"
      says: A starred party is told only if it had a Change Pending
      rules: [terminations:dmp-to-mssl-by-consumer, terminations:dmp-to-mssl-emc-initiated-by-consumer]
      scenarios: [cancellation/transfer-by-participant, cancellation/acts]
      departs: In one row only. When a DMP cancels the return to the MSSL that the EMC asked for, the EMC is told, though it had no Change
        Pending. The switch tell-emc-of-cancelled-return follows the star.
    - step: "3"
      says: The end consumer is told when a transfer to or from EBS is cancelled
      rules: [terminations:mpr-to-ebs-by-sender, terminations:ebs-to-nmpr-by-sender]
      scenarios: [cancellation/transfer-by-participant, cancellation/non-market-by-participant]
      note: The consumer is not on the bus, so the journal only notes it.
    - step: "4"
      says: Those parties get a Transaction Terminated Notification
      rules: [lifecycles:terminate]
      scenarios: [cancellation/lifecycle]
    - step: "5"
      says: Each acknowledges it by the end of the next business day, with the usual tests
      message: Termination Transaction Acknowledgement
      rules: [periods:acknowledge, lifecycles:termination-acknowledged, validations:acknowledgement-awaited]
      scenarios: [cancellation/acknowledgement, messages/every-acknowledgement]
    - step: "5"
      says: An invalid acknowledgement is answered with its fault
      message: Termination Transaction Acknowledgement
      rules: [validations:mandatory]
      scenarios: [messages/invalid-acknowledgements]
      note: A repeat is not, as in section 3.1, step 3.

- section: "3.7"
  title: Data files
  message: Raw Price Document
  rows:
    - step: "3.7.1"
      says: Invoices are sent periodically
      rules: [lifecycles:dispatch-file]
      scenarios: [data/schedules, data/inactive-retailer, data/dmp-comes-and-goes]
      note: An inactive retailer gets none (the manual's change 1.13). See the reading inactive-recipient.
    - step: "3.7.1"
      says: Each is acknowledged by the end of the next business day, with the usual tests
      message: Transaction Acknowledgement
      rules: [periods:acknowledge, lifecycles:dispatch-file, validations:acknowledgement-awaited]
      scenarios: [data/acknowledgement, transfer/stops-being-a-dmp]
      departs: A DMP that has left the EMC is no longer active, but may still acknowledge its last files. See the reading dmp-standing.
    - step: "3.7.2"
      says: Usage is sent periodically
      rules: [lifecycles:dispatch-file]
      scenarios: [data/schedules, data/srlp-only-to-retailers, data/srlp-read-day, data/several-meters]
      note: Only a retailer gets SRLP usage (section 2.1).
    - step: "3.7.2"
      says: Each file is acknowledged by the end of the next business day, with the usual tests
      message: Transaction Acknowledgement
      rules: [periods:acknowledge, lifecycles:dispatch-file, validations:acknowledgement-awaited]
      scenarios: [data/acknowledgement]
    - step: "3.7.3"
      says: Prices have every mandatory field and SE
      rules: [validations:mandatory, validations:field-value]
      scenarios: [data/prices, messages/party-type-of-other-messages]
    - step: "3.7.3"
      says: Their id has not been used
      rules: [validations:transaction-id-unique]
      scenarios: [messages/repeated-id]
    - step: "3.7.3"
      says: They come from the EMC, which is active
      rules: [validations:sender-type, validations:sender-active, validations:sender-known]
      scenarios: [data/prices, messages/inactive-sender-among-others, messages/unknown-sender-of-each-type]
    - step: "3.7.3"
      says: They are acknowledged, or answered with their fault
      rules: [lifecycles:accept-prices]
      scenarios: [data/prices]
      note: A price that comes late is charged on the next invoice. See the reading late-price.
    - step: "3.7.4"
      says: Vesting contract data goes to the EMC, and its acknowledgement is recorded
      rules: [periods:acknowledge, lifecycles:dispatch-file]
      scenarios: [data/acknowledgement]
      note: The manual gives no layout or type for it. See the reading vesting.

- section: "3.8"
  title: Special read
  message: Special Read
  rows:
    - step: "1"
      says: A retailer asks for a special read
      rules: [lifecycles:schedule]
      scenarios: [special-read/validation]
    - step: "2"
      says: Every mandatory field is given, and the party type is SE
      rules: [validations:mandatory, validations:field-value]
      scenarios: [messages/mandatory, messages/unrecognised]
    - step: "2"
      says: The id has not been used
      rules: [validations:transaction-id-unique]
      scenarios: [messages/repeated-id]
    - step: "2"
      says: Delivery is electronic, to a recipient that is the sender and a participant
      note: The message has neither a delivery method nor a recipient. See the reading special-read.
    - step: "2"
      says: The sender is a retailer
      rules: [validations:sender-type, validations:sender-known]
      scenarios: [messages/who-may-send, messages/unknown-sender-of-each-type]
    - step: "2"
      says: The account exists
      rules: [validations:account-exists]
      scenarios: [special-read/validation]
    - step: "2"
      says: The account is not awaiting activation
      rules: [validations:account-not-pending]
      scenarios: [special-read/validation]
    - step: "2"
      says: The sender is the current supplier
      rules: [validations:sender-supplies]
      scenarios: [special-read/validation]
    - step: "2"
      says: The postcode is that of the premises
      rules: [validations:postcode-matches]
      scenarios: [special-read/validation]
    - step: "2"
      says: The consumer is residential, with an SRLP meter
      rules: [validations:residential-only, validations:special-read-srlp]
      scenarios: [special-read/validation]
    - step: "2"
      says: The sender is active
      rules: [validations:sender-active]
      scenarios: [messages/inactive-sender]
    - step: "2"
      says: The request is acknowledged, or answered with its fault
      rules: [lifecycles:schedule]
      scenarios: [special-read/validation]
    - step: "3"
      says: The reading is sent to the requester
      rules: [lifecycles:read-meter]
      scenarios: [data/special-read]
    - step: "4"
      says: It is acknowledged by the end of the next business day, with the usual tests
      message: Transaction Acknowledgement
      rules: [lifecycles:complete, periods:acknowledge, validations:acknowledgement-awaited]
      scenarios: [data/special-read, messages/every-acknowledgement]

- section: "3.9"
  title: Meter option change
  message: Meter Option Change
  rows:
    - step: "1"
      says: A retailer changes a home between AMI and SRLP, either way
      rules: [lifecycles:take-effect, notices:complete-meter-change]
      scenarios: [meter-option/lifecycle]
      note: The request has no date, so the reading meter-change-time gives it one. Its Change Complete is from section 7.1.11.
    - step: "2"
      says: Every mandatory field is given, and the party type is SE
      rules: [validations:mandatory, validations:field-value]
      scenarios: [messages/mandatory, messages/unrecognised]
    - step: "2"
      says: The id has not been used
      rules: [validations:transaction-id-unique]
      scenarios: [messages/repeated-id]
    - step: "2"
      says: The postcode is that of the premises
      rules: [validations:postcode-matches]
      scenarios: [meter-option/validation]
    - step: "2"
      says: "Refused: while a transfer is pending"
      rules: [conflicts:meter-change-after-transfer]
      scenarios: [conflicts/incoming-meter-change]
    - step: "2"
      says: "Refused: while a meter option change is pending"
      rules: [conflicts:meter-change-after-meter-change]
      scenarios: [conflicts/second-meter-change]
    - step: "2"
      says: "Refused: while a closure is pending"
      rules: [conflicts:meter-change-after-closure]
      scenarios: [conflicts/incoming-meter-change]
    - step: "2"
      says: "Refused: while a disconnection is pending"
      rules: [conflicts:meter-change-after-disconnection]
      scenarios: [conflicts/incoming-meter-change]
    - step: "2"
      says: "Refused: while a transfer to EBS is pending"
      rules: [conflicts:meter-change-after-transfer]
      scenarios: [conflicts/incoming-meter-change]
    - step: "2"
      says: The sender is a retailer
      rules: [validations:sender-type, validations:sender-known]
      scenarios: [messages/who-may-send, messages/unknown-sender-of-each-type]
    - step: "2"
      says: The option is AMI or SRLP
      rules: [validations:field-value]
      scenarios: [messages/unrecognised]
    - step: "2"
      says: The option is not the present one
      rules: [validations:meter-differs]
      scenarios: [meter-option/validation]
    - step: "2"
      says: The account exists
      rules: [validations:account-exists]
      scenarios: [meter-option/validation]
    - step: "2"
      says: The sender is the current supplier
      rules: [validations:sender-supplies]
      scenarios: [meter-option/validation]
    - step: "2"
      says: The account is active
      rules: [validations:account-active]
      scenarios: [meter-option/validation]
    - step: "2"
      says: The consumer is residential
      rules: [validations:residential-only]
      scenarios: [meter-option/validation]
    - step: "2"
      says: The sender is active
      rules: [validations:sender-active]
      scenarios: [messages/inactive-sender]
    - step: "2"
      says: The request is acknowledged, or answered with its fault
      rules: [lifecycles:schedule, validations:meter-differs]
      scenarios: [meter-option/lifecycle, meter-option/validation]
    - step: "3"
      says: The final bill is sent
      rules: [lifecycles:take-effect]
      scenarios: [data/final-bill]

- section: "3.10"
  title: Mass transfer
  message: Mass Consumer Transfer
  rows:
    - step: "1"
      says: The accounts belong to one business partner
      rules: [validations:mass-business-partner]
      scenarios: [mass-transfer/whole-batch]
    - step: "2"
      says: The header has its id and count
      rules: [validations:mandatory, validations:mass-count, validations:transaction-id-unique]
      scenarios: [mass-transfer/whole-batch, mass-transfer/header-id]
    - step: "2"
      says: Each item has every mandatory field
      rules: [validations:mandatory]
      scenarios: [mass-transfer/items]
    - step: "3"
      says: Each item then goes as a single transfer does
      rules: [lifecycles:accept-batch]
      scenarios: [mass-transfer/items, mass-transfer/header, mass-transfer/empty]
      note: The manual does not say whether a good or an empty batch is answered as a whole. See the readings mass-header and
        reject-empty-batch.

- section: "9.3.1"
  title: Demand response registration and transfer
  message: Demand Response Registration Transfer
  rows:
    - step: "1"
      says: The new DRA, or the EMC for a direct aggregator, asks for a registration
      rules: [lifecycles:take-effect]
      scenarios: [demand-response/registration]
    - step: "1"
      says: It also asks for a transfer between aggregators
      rules: [lifecycles:take-effect]
      scenarios: [demand-response/transfer]
    - step: "1"
      says: The current DRA asks for a transfer between its own load facilities
      rules: [lifecycles:take-effect]
      scenarios: [demand-response/load-transfer]
    - step: "2"
      says: Every mandatory field is given
      rules: [validations:mandatory]
      scenarios: [messages/mandatory]
    - step: "2"
      says: The id has not been used
      rules: [validations:transaction-id-unique]
      scenarios: [messages/repeated-id]
    - step: "2"
      says: The date is within 90 calendar days
      rules: [validations:date-ceiling]
      scenarios: [demand-response/dates]
    - step: "2"
      says: "Refused: dated on or after a pending load transfer"
      rules: [conflicts:dr-move-after-load-transfer]
      scenarios: [conflicts/pending-load-transfer]
    - step: "2"
      says: "Refused: dated on or after a pending DR transfer"
      rules: [conflicts:dr-transfer-after-dr-transfer, conflicts:load-transfer-after-dr-transfer]
      scenarios: [conflicts/pending-dr-transfer]
    - step: "2"
      says: "Refused: dated on or after a pending de-registration"
      rules: [conflicts:dr-move-after-deregistration]
      scenarios: [conflicts/pending-deregistration]
    - step: "2"
      says: "Refused: dated on or after a pending change of the facility's owner"
      rules: [conflicts:dr-move-after-facility-transfer]
      scenarios: [conflicts/pending-facility-transfer]
    - step: "2"
      says: "Refused: dated after the facility's pending closure"
      rules: [conflicts:dr-move-after-facility-closure]
      scenarios: [conflicts/pending-facility-closure]
    - step: "2"
      says: "Refused: a load transfer dated on or after the DRA's pending closure"
      rules: [conflicts:load-transfer-after-dra-closure]
      scenarios: [conflicts/pending-dra-closure]
    - step: "2"
      says: "Refused: a DR transfer dated after the DRA's pending closure"
      rules: [conflicts:dr-transfer-after-dra-closure]
      scenarios: [conflicts/pending-dra-closure]
    - step: "2"
      says: "Refused: a transfer to EBS while a DR or load transfer is pending"
      rules: [conflicts:ebs-after-dr-request]
      scenarios: [conflicts/pending-dr-transfer, conflicts/pending-load-transfer]
    - step: "2"
      says: "Refused: a transfer to EBS while a de-registration is pending"
      rules: [conflicts:ebs-after-dr-request]
      scenarios: [conflicts/pending-deregistration]
    - step: "2"
      says: An earlier request displaces a change of the facility's owner
      rules: [conflicts:dr-move-after-facility-transfer]
      scenarios: [conflicts/pending-facility-transfer]
    - step: "2"
      says: An earlier DR transfer displaces a DR transfer
      rules: [conflicts:dr-transfer-after-dr-transfer]
      scenarios: [conflicts/pending-dr-transfer]
    - step: "2"
      says: An earlier request displaces a de-registration
      rules: [conflicts:dr-move-after-deregistration]
      scenarios: [conflicts/pending-deregistration]
    - step: "2"
      says: An earlier transfer to EBS displaces the closure of a facility or DRA
      rules: [conflicts:ebs-after-dr-closure]
      scenarios: [conflicts/pending-facility-closure, conflicts/pending-dra-closure]
      departs: One consumer's transfer does not cancel the closure of a whole facility or aggregator, so both go ahead. See the reading
        dr-against-ebs.
    - step: "2"
      says: The facility exists, and is the new DRA's on the date
      rules: [validations:facility-valid]
      scenarios: [demand-response/validation, demand-response/facility-on-the-date]
    - step: "2"
      says: To register, the account is active and not registered already
      rules: [validations:account-active, validations:dr-not-registered]
      scenarios: [demand-response/validation]
    - step: "2"
      says: To transfer, the account is active
      rules: [validations:account-active, validations:dr-registered]
      scenarios: [demand-response/validation]
    - step: "2"
      says: "The date is no earlier than the day after the twelfth business day, and takes effect at 00:00:01"
      rules: [validations:dr-lead, lifecycles:take-effect]
      scenarios: [demand-response/dates, demand-response/registration]
      note: Section 9.4.1 gives shorter times. See the reading dr-lead.
    - step: "2"
      says: The sender is a DRA or the EMC
      rules: [validations:sender-type, validations:sender-known]
      scenarios: [messages/who-may-send, messages/unknown-sender-of-each-type]
    - step: "2"
      says: The new DRA is a participant
      rules: [validations:new-dra-known]
      scenarios: [demand-response/validation]
    - step: "2"
      says: The new DRA is the sender
      rules: [validations:new-dra-is-sender]
      scenarios: [demand-response/validation]
    - step: "2"
      says: A DR transfer changes the DRA, and a load transfer keeps it
      rules: [validations:new-dra-differs, validations:new-dra-same]
      scenarios: [demand-response/validation]
    - step: "2"
      says: The account exists
      rules: [validations:account-exists]
      scenarios: [demand-response/validation]
    - step: "2"
      says: The postcode is that of the premises
      rules: [validations:postcode-matches]
      scenarios: [demand-response/validation]
    - step: "2"
      says: The sender is active
      rules: [validations:sender-active]
      scenarios: [messages/inactive-sender-among-others]
    - step: "2"
      says: The new DRA is active
      rules: [validations:new-dra-active]
      scenarios: [demand-response/validation]
    - step: "2"
      says: The meter is AMI
      rules: [validations:dr-meter-ami]
      scenarios: [demand-response/validation]
    - step: "2"
      says: The request is acknowledged, or answered with its fault
      rules: [lifecycles:schedule, validations:dr-lead]
      scenarios: [demand-response/dates]
    - step: "3"
      says: The current DRA gets a Change Pending for a DR transfer, and none for a load transfer
      rules: [notices:pending-dr-transfer, lifecycles:schedule]
      scenarios: [demand-response/transfer, demand-response/load-transfer]
    - step: "4"
      says: It acknowledges by the end of the next business day, with SE and the usual tests, and a late one lets it go on
      message: Transaction Acknowledgement
      rules: [lifecycles:open-objection-period, lifecycles:pending-acknowledged, periods:acknowledge, validations:acknowledgement-awaited]
      scenarios: [demand-response/transfer, demand-response/recheck, messages/every-acknowledgement]
    - step: "5"
      says: A DRA, but not a direct aggregator, then has three business days to object
      rules: [periods:object, lifecycles:open-objection-period, lifecycles:no-objection]
      scenarios: [demand-response/transfer]
    - step: "5 I"
      says: The objection has every mandatory field and SE
      message: Objection Notification
      rules: [validations:mandatory, validations:field-value]
      scenarios: [messages/mandatory, messages/party-type-of-other-messages]
    - step: "5 I"
      says: Its id is of a DR transfer that is open to objection
      message: Objection Notification
      rules: [validations:objection-in-period, validations:objection-by-current-dra]
      scenarios: [demand-response/objection-faults, demand-response/no-objection-allowed]
    - step: "5 I"
      says: It comes within the three business days
      message: Objection Notification
      rules: [periods:object, validations:objection-in-period]
      scenarios: [demand-response/objection-period]
    - step: "5 I"
      says: It comes from the current DRA, which is active
      message: Objection Notification
      rules: [validations:objection-by-current-dra, validations:sender-type, validations:sender-active]
      scenarios: [demand-response/objection-faults, demand-response/no-objection-allowed, messages/inactive-sender-among-others]
    - step: "5 I"
      says: It is acknowledged, or answered with its fault while the transfer goes on
      rules: [lifecycles:object, lifecycles:objection-alone]
      scenarios: [demand-response/objection-period]
    - step: "5 II"
      says: The objector has three more business days to terminate
      message: Termination Notification
      rules: [periods:terminate-after-objection, validations:objector-in-period]
      scenarios: [demand-response/termination-period]
    - step: "5 II"
      says: The termination is complete, with SE, for that transfer and its account
      message: Termination Notification
      rules: [validations:termination-account-matches, validations:objector-in-period, validations:mandatory, validations:sending-party-type, validations:account-exists]
      scenarios: [demand-response/objection-faults, demand-response/termination-sender]
    - step: "5 II"
      says: The action time is still after the start of the third business day
      message: Termination Notification
      rules: [periods:cancel, validations:termination-in-time]
      scenarios: [demand-response/objector-too-late]
    - step: "5 II"
      says: It comes from the current DRA
      message: Termination Notification
      rules: [validations:termination-allowed, validations:sender-type]
      scenarios: [demand-response/termination-sender]
      note: That the DRA is active is tested by sender-active, but no scenario shows it for an objector.
    - step: "5 II"
      says: It is acknowledged, the transfer stops, and the new DRA is told
      rules: [terminations:dr-transfer-by-objector]
      scenarios: [demand-response/objection]
    - step: "5 II"
      says: The new DRA acknowledges that by the end of the next business day, with the usual tests
      message: Termination Transaction Acknowledgement
      rules: [lifecycles:termination-acknowledged, periods:acknowledge, validations:acknowledgement-awaited]
      scenarios: [demand-response/objection, messages/every-acknowledgement]
    - step: "6"
      says: The date is checked again, and if it has come too close the new DRA gets New Date Required
      rules: [periods:recheck, lifecycles:date-holds, lifecycles:ask-for-new-date]
      scenarios: [demand-response/recheck]
    - step: "6 II"
      says: That is acknowledged by the end of the next business day, with the usual tests
      message: Transaction Acknowledgement
      rules: [lifecycles:new-date-acknowledged, periods:acknowledge, validations:acknowledgement-awaited]
      scenarios: [demand-response/new-date, messages/new-date-acknowledgements]
    - step: "6 III"
      says: The new date is for a transfer that waits for one, and comes from the party that asked for the transfer
      message: New Action Date Notice
      rules: [validations:new-date-sender, validations:new-date-awaited, validations:new-dr-date-known]
      scenarios: [demand-response/new-date-validation, demand-response/objection-faults, demand-response/new-date-unknown]
      note: Its fields, its party type and the sender's status are tested as in section 3.1, step 4 III.
    - step: "6 III"
      says: It is due by the end of the second business day, and a late one is still taken
      rules: [periods:give-new-date, lifecycles:announce-new-date]
      scenarios: [demand-response/new-date-deadline]
    - step: "6 III"
      says: It is from the twelfth business day to the 90th calendar day
      message: New Action Date Notice
      rules: [validations:new-dr-date-lead, validations:date-ceiling]
      scenarios: [demand-response/new-date-validation]
    - step: "6 IV"
      says: The current DRA gets a Change Pending with the new date
      rules: [lifecycles:announce-new-date]
      scenarios: [demand-response/new-date]
    - step: "6 V"
      says: It acknowledges that by the end of the next business day, with the usual tests
      message: Transaction Acknowledgement
      rules: [lifecycles:pending-acknowledged, periods:acknowledge, validations:acknowledgement-awaited]
      scenarios: [demand-response/new-date, messages/new-date-acknowledgements]
      note: No second objection period opens. See the reading pending-after-new-date.
    - step: "6 VI"
      says: The date is checked once more
      rules: [lifecycles:ask-for-new-date]
      scenarios: [demand-response/new-date-twice]
    - step: "7"
      says: A DR transfer brings a final bill, and a registration or load transfer none
      rules: [lifecycles:take-effect]
      scenarios: [data/final-bill, data/no-final-bill]
    - step: "8"
      says: The new DRA gets Change Complete, except for a registration
      rules: [notices:complete-dr-move, lifecycles:take-effect]
      scenarios: [demand-response/transfer, demand-response/load-transfer, demand-response/registration]
    - step: "9"
      says: The EMC gets one for a transfer from a direct aggregator
      rules: [notices:complete-from-ddra]
      scenarios: [demand-response/transfer]
    - step: "10"
      says: Each is acknowledged by the end of the next business day, with the usual tests
      message: Transaction Acknowledgement
      rules: [lifecycles:complete, periods:acknowledge, validations:acknowledgement-awaited]
      scenarios: [demand-response/transfer, demand-response/load-transfer, messages/every-acknowledgement]

- section: "9.3.2"
  title: Demand response cancellation
  message: Termination Notification
  rows:
    - step: "1"
      says: The sender may cancel a registration, a transfer or a de-registration
      rules: [lifecycles:terminate]
      scenarios: [cancellation/demand-response]
    - step: "2"
      says: Every mandatory field is given, and the party type is SE
      rules: [validations:mandatory, validations:sending-party-type]
      scenarios: [demand-response/termination-sender, cancellation/validation]
    - step: "2"
      says: The action time is after the start of the third business day
      rules: [periods:cancel, validations:termination-in-time]
      scenarios: [cancellation/window]
    - step: "2"
      says: The id is that of a request, and the account is that request's and exists
      rules: [validations:transaction-known, validations:termination-account-matches, validations:account-exists]
      scenarios: [cancellation/validation]
    - step: "2"
      says: The sender is the active DRA or EMC that asked
      rules: [validations:termination-allowed, validations:sender-type, validations:sender-active]
      scenarios: [cancellation/validation, demand-response/inactive-after-asking]
    - step: "2"
      says: The request has not been terminated already
      rules: [validations:transaction-pending]
      scenarios: [cancellation/demand-response-twice]
    - step: "2"
      says: The notice is acknowledged, or answered with its fault while the request goes on
      rules: [lifecycles:terminate, validations:termination-allowed]
      scenarios: [cancellation/window, cancellation/validation]
    - step: "3 and 4"
      says: "Table 9.3.2.1: who gets a Transaction Terminated Notification"
      rules: [terminations:registration-dra-by-sender, terminations:dra-to-dra-by-sender, terminations:ddra-to-dra-by-sender, terminations:deregistration-dra-by-sender]
      scenarios: [cancellation/demand-response]
    - step: "5"
      says: Each acknowledges by the end of the next business day, with the usual tests
      message: Termination Transaction Acknowledgement
      rules: [lifecycles:termination-acknowledged, periods:acknowledge, validations:acknowledgement-awaited]
      scenarios: [cancellation/demand-response, messages/every-acknowledgement]

- section: "9.3.3"
  title: Demand response de-registration
  message: Demand Response De-Registration
  rows:
    - step: "1"
      says: The DRA, or the EMC for a direct aggregator, asks
      rules: [lifecycles:schedule, validations:sender-aggregates, validations:dr-registered]
      scenarios: [demand-response/deregistration, demand-response/deregistration-validation]
      note: ebtsim adds that it must be the consumer's own aggregator. See the reading who-may-send.
    - step: "2"
      says: Every mandatory field is given
      rules: [validations:mandatory]
      scenarios: [messages/mandatory]
    - step: "2"
      says: The id has not been used
      rules: [validations:transaction-id-unique]
      scenarios: [messages/repeated-id]
    - step: "2"
      says: The date is within 90 calendar days
      rules: [validations:date-ceiling]
      scenarios: [demand-response/deregistration-validation]
    - step: "2"
      says: The date is after the seventh calendar day
      rules: [validations:deregistration-lead]
      scenarios: [demand-response/deregistration-validation]
    - step: "2"
      says: The account is active
      rules: [validations:account-active]
      scenarios: [demand-response/deregistration-validation]
    - step: "2"
      says: The sender is a DRA or the EMC
      rules: [validations:sender-type, validations:sender-known]
      scenarios: [messages/who-may-send, messages/unknown-sender-of-each-type]
    - step: "2"
      says: The account exists
      rules: [validations:account-exists]
      scenarios: [demand-response/deregistration-validation]
    - step: "2"
      says: The postcode is that of the premises
      rules: [validations:postcode-matches]
      scenarios: [demand-response/deregistration-validation]
    - step: "2"
      says: The sender is active
      rules: [validations:sender-active]
      scenarios: [messages/inactive-sender]
    - step: "2"
      says: The request is acknowledged, or answered with its fault
      rules: [lifecycles:schedule, validations:deregistration-lead]
      scenarios: [demand-response/deregistration-validation]
    - step: "3"
      says: On the date the consumer leaves the scheme, and the final bill is sent
      rules: [lifecycles:take-effect]
      scenarios: [demand-response/deregistration, data/final-bill, data/aggregator-final-bill]
      note: The miscellaneous charges that the step mentions are not simulated.
    - step: "4"
      says: The DRA or the EMC gets Change Complete
      rules: [notices:complete-deregistration]
      scenarios: [demand-response/deregistration]
    - step: "5 and 6"
      says: It acknowledges by the end of the next business day, with the usual tests
      message: Transaction Acknowledgement
      rules: [lifecycles:complete, periods:acknowledge, validations:acknowledgement-awaited]
      scenarios: [demand-response/deregistration, messages/every-acknowledgement]
    - step: "6"
      says: The acknowledgement comes from a DRA
      rules: [lifecycles:complete]
      scenarios: [demand-response/deregistration]
      departs: Steps 4 and 5 have the EMC get and acknowledge Change Complete for a direct aggregator, so the EMC's is accepted too.
    - step: "6"
      says: Conflicts are those of a closure
      rules: [conflicts:deregistration-after-dr-request, conflicts:deregistration-after-retail-request]
      scenarios: [conflicts/pending-dr-transfer, conflicts/pending-deregistration, conflicts/pending-closure, demand-response/late-deregistration]
      departs: A closure displaces, or is refused by, retail requests. A de-registration does that only with other demand response requests,
        and leaves retail ones alone. Nor does it end a transfer once the time to object is over. See the readings
        deregistration-conflicts and late-deregistration.

- section: "9.3.4"
  title: Demand response data files
  message: Transaction Acknowledgement
  rows:
    - step: "A"
      says: Invoices are sent periodically, and acknowledged with the usual tests
      rules: [periods:acknowledge, lifecycles:dispatch-file, validations:acknowledgement-awaited]
      scenarios: [demand-response/data-files, data/acknowledgement, data/closed-aggregator]
      note: A closed aggregator gets none. See the reading inactive-recipient.
    - step: "B"
      says: Usage is sent periodically, and acknowledged with the usual tests
      rules: [periods:acknowledge, lifecycles:dispatch-file, validations:acknowledgement-awaited]
      scenarios: [demand-response/data-files, data/acknowledgement]
    - step: "A and B"
      says: A direct aggregator acknowledges its own files, with CE
      rules: [lifecycles:dispatch-file]
      scenarios: [demand-response/data-files]
      departs: That holds while it is a DMP. Otherwise it has no queue, so the EMC gets its files and acknowledges them. See the reading
        data-recipients.
