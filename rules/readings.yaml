# How ebtsim reads the manual where it is silent, contradicts itself or is misprinted. None of this has
# been compared with the real system. A reading with `values` is a switch, and the first is the default;
# one with `number` takes any count from 1 to 30. Other tables take a switch's value as $id.
# `before` is the value for a market that was stored before the switch existed.
#
# A text here repeats no figure of another table, so that it stays true when a user changes that figure.

# Dates

- id: business-day
  section: "3"
  text: The manual never defines a business day. Weekdays count, except Singapore's public holidays, days in lieu and
    polling days. The market file's calendar can change single days. Days are counted from the day on which a message
    arrives, at whatever hour.
- id: srlp-lead
  section: "3.1, 4.3.1"
  values: [after, on-or-after]
  text: The manual gives the lead time of an SRLP transfer as "at least after" some business days. This switch says
    whether the date must be after the last of those days, or may fall on it.
- id: ami-install-lead
  section: "3.1, 4.3.2"
  values: [after, on-or-after]
  text: The manual gives the lead time for leaving the regulated tariff with an AMI meter as "at least after" some
    calendar days. This switch says whether the date must be after the last of those days, or may fall on it.
- id: day-after
  section: "3.1, 3.4, 9.3.1"
  text: Where the manual asks for "the day after" a business day, the next calendar day passes, even at a weekend.
- id: missing-lead-rows
  section: "3.1"
  text: The manual's table of lead times omits some directions of transfer. In those too, the meter option sets the
    lead time.
- id: read-day-test
  section: "3.1"
  text: For an SRLP transfer, the day before the action date must be a business day or the meter's read day. For a
    transfer to EBS, the action date itself must be a business day instead. Self read lifts either test. In a month
    that is too short for a read day, the month's last day counts as the read day.
- id: half-hour
  section: "3.2, 3.3, 9.3.3"
  values: [reject, round-up]
  text: Whether a closure, disconnection or de-registration that is timed between half hours is rejected, or rounded
    up to the next half hour. The date rules judge the time after rounding.
- id: cancel-window
  section: "3.6, 7"
  values: ["3", "2"]
  text: A request can be cancelled only if it takes effect after 00:00:00 on the business day that is this many
    business days from today. Section 3.6 gives 3 and section 7 gives 2. The MSSL itself can terminate a request until
    the last moment.
- id: dr-lead
  section: "9.3.1, 9.4.1, 9.4.8"
  text: The lead times of a demand response request and of its new date are those of section 9.3.1. The shorter times
    in the field tables of section 9.4 were carried over from the retail sections.
- id: objection-window
  section: "9.3.1, 9.6"
  values: ["3", "4"]
  text: The number of business days that an aggregator has to object, counted from its acknowledgement, and then to
    terminate, counted from its objection. Each period opens at once and runs to the end of its last day.

# Conflicts

- id: silent-pair
  section: "3.1 to 3.9, 9.3"
  text: If the manual has no rule for a pair of requests, both stay pending. The exception is a second demand response
    registration, which is rejected.
- id: too-late-to-displace
  section: "3.1, 3.2, 3.4, 9.3.1"
  text: A new request is rejected if it would displace one that is too near to be cancelled. A new request displaces
    nothing unless it passes every test.
- id: date-comparison
  section: "3.1 to 3.3, 9.3"
  text: Two requests that both have a time of day, such as closures and disconnections, are compared by their times.
    If either is of a kind that takes effect at 00:00:01, only the days are compared.
- id: involuntary-to-mssl
  section: "3.1"
  text: A transfer to the MSSL or EBS is accepted while an involuntary disconnection is pending, and the disconnection
    goes ahead too.
- id: disconnection-date
  section: "3.1"
  text: Where the rule on a pending disconnection speaks of a closure date, the disconnection's is meant.
- id: ebs-as-mssl
  section: "3.1"
  text: In conflicts, a transfer to EBS is treated like one to the MSSL, and either counts as a pending transfer. The
    two differ only in the billing option that they need.
- id: billing-change-under-ebs
  section: "3.4"
  values: [reject, terminate]
  text: Whether a billing option change that is dated on or after a pending transfer to EBS is rejected, or terminates
    the transfer. The manual lists it among the requests that cancel, but also says that every pending transfer
    rejects it.
- id: displace-mssl-request
  section: "3.1, 3.2, 3.6"
  text: Of the rules on cancellation, only the date test applies to displacement. So a participant's request can
    displace one that the MSSL started.
- id: dr-against-ebs
  section: "9.3.1"
  text: The demand response rules that name the regulated tariff apply to an incoming transfer to EBS. One consumer's
    transfer never cancels the closure of a whole load facility or aggregator.
- id: deregistration-conflicts
  section: "9.3.3"
  text: Section 9.3.3 says only that a de-registration has the rules of an account closure. So against another demand
    response request, the one with the earlier date wins. A de-registration has no conflict with a retail request.
- id: late-deregistration
  section: "9.3.1, 9.3.3"
  values: [keep, terminate, reject]
  before: terminate
  text: What happens when an aggregator's time to object to a transfer is over, and it then de-registers the consumer
    for an earlier date. With keep, the consumer leaves on that date and still joins the new aggregator. With
    terminate, the rules of an account closure end the transfer, so the objection period limits nothing. With reject,
    the de-registration fails.
- id: facility-events
  section: "9.2, 9.3.1"
  text: Conflicts look at the load facility and aggregator that the consumer has now. A facility that a consumer asks
    to join counts as closed, or as its new owner's, from the day of that event. The event takes effect after that
    day's other transfers, so a consumer may still leave on that day. A facility that changes hands takes its
    consumers along, and one that closes takes them out of demand response. Either way the old aggregator gets their
    final bills.
- id: unstated-dr-tests
  section: "9.3.1"
  text: No test is added to the manual's list, except that a consumer must have an aggregator in order to leave one.
    So a load transfer may name the present facility, and a consumer on the regulated tariff may register. A change of
    supplier or of options leaves a registration as it is.
- id: lapsed-request
  section: "3.6"
  text: If a request can no longer take effect when its action date comes, the MSSL terminates it and sends the usual
    notices. Examples are a request for an account that has closed, and one from a party that no longer has the
    consumer.
- id: cut-off-transfer
  section: "3.1, 3.3"
  values: [completes, lapses]
  before: completes
  text: What happens to a pending transfer to a retailer or the EMC if the consumer is disconnected involuntarily
    before its date. The manual tests the electricity only when the request arrives, so by default the transfer
    completes. With lapses, the MSSL terminates it on its date. A transfer never reconnects a consumer, and a
    voluntary disconnection never stops one.

# Flows

- id: missing-acknowledgement
  section: "3.1 to 3.3, 9.3.1"
  values: [wait, proceed]
  text: Whether a request waits for ever for its Change Pending to be acknowledged, or goes on at the deadline. The
    missed deadline is recorded either way. The action date is checked again when the request goes on, so even a
    punctual acknowledgement of a next-day transfer can bring New Date Required.
- id: late-disconnection
  section: "3.3, 4.5, 7.1.4"
  text: The manual gives a disconnection no second date check and no new-date messages. If it is acknowledged after
    its action time, it takes effect at the acknowledgement.
- id: acts
  section: "3.6, 7.1.1 to 7.1.4, 9.2"
  text: An act is tested on the account, the account's status and conflicts, and may have any future date. A current
    supplier other than the MSSL or EBS gets a Change Pending to acknowledge, but the act does not wait for that.
- id: completion-time
  section: "3.1, 3.2"
  text: At the action time the change is made, the losing party gets the final bill, and Change Complete follows. The
    request is then no longer pending. Requests that are due together take effect in the order in which they were
    accepted.
- id: owed-acknowledgement
  section: "3, 9.3"
  text: Every notice needs its own acknowledgement, whatever has since become of the request. An acknowledgement
    answers the oldest notice that fits its sender, id and type. Acts and data files have ids that the MSSL makes.
- id: termination-acknowledgement
  section: "3.6, 7.1.1, 7.1.7"
  values: [strict, either]
  text: Whether a termination notice needs a Termination Transaction Acknowledgement, or a plain one will do.
- id: repeated-delivery
  section: "2.2"
  text: A participant may acknowledge each delivery of a repeated notice, or only the first. It must not act twice.
- id: pending-after-new-date
  section: "3.1, 9.3.1"
  values: ["no", "yes"]
  text: Whether a retail transfer's new date brings a second Change Pending. A demand response transfer's always
    does, without a second objection period. A new date is taken only after New Date Required is acknowledged,
    and is not held to the SRLP lead time or the read day.
- id: early-ami-date
  section: "3.1"
  values: [invited, any-time]
  before: any-time
  text: When the new supplier may bring forward a non-market to market transfer with an AMI meter. The manual allows
    it once an e-mail has said that the meter is ready early, and the act meter-ready stands for that e-mail. With
    any-time, no act is needed.
- id: complete-for-non-market
  section: "3.1, 7.1.1"
  values: ["no", "yes"]
  text: Whether a non-market to market transfer ends with Change Complete. Section 3.1 excludes it and 7.1.1 lists it.
- id: pending-account
  section: "3.1"
  text: A transfer that was accepted while the account awaited activation brings no Change Complete, and does not
    activate the account.
- id: who-gets-complete
  section: "3, 4.3.3, 7, 9.3"
  text: Where the manual's descriptions and its summaries differ on who gets a Change Complete, the descriptions are
    followed. So the EMC is told of every transfer from a DMP, and of a closure that it asked for. Meter option
    changes are confirmed, and so is every demand response request except a registration.
- id: who-may-send
  section: "2.1, 3, 4"
  text: Where the manual differs on who may send a message, the matrix and the descriptions are followed, and not the
    field tables. A consumer is sent back to the MSSL or EBS only by its supplier, and de-registered only by its
    aggregator.
- id: dmp-standing
  section: "2.1, 3.1"
  values: [follows-supply, as-listed]
  before: as-listed
  text: Who is a DMP. With follows-supply, a consumer becomes one when its transfer to the EMC takes effect, and its account
    number is its id. It stops being one when it leaves the EMC, but may still acknowledge what it is sent. With as-listed,
    the DMPs never change. Either way, those at the start are the ones that the market file lists as participants,
    and a warning says so if the EMC supplies any other consumer.
- id: registration-end
  section: "3.2, 9.3.3"
  values: [with-account, never]
  before: never
  text: Whether a consumer leaves demand response when its account closes. If it does, its aggregator gets a final bill and
    no other notice. The manual does not say, but it lets nobody de-register a closed account.
- id: residential-billing
  section: "3.1"
  text: A home must have RCB only in the directions that the manual names. So it need not when it comes from the MSSL.
- id: two-account-numbers
  section: "3.1, 3.6"
  text: A request to leave the regulated tariff quotes the EBS account number, and so does its cancellation. Every
    other message quotes the MSSL account number. Conflicts follow the consumer, whichever number was used.
- id: meter-change-time
  section: "3.9"
  values: ["1"]
  number: true
  text: A meter option change carries no date. It takes effect at 00:00:01, this many business days after it arrives.
    Until then it can be cancelled or displaced.
- id: mass-transfer
  section: "3.10, 4.10"
  text: The items of a mass transfer are judged and acknowledged one by one, each under its own id. The whole batch
    fails, under the header's id, only for a fault in its count, its id or its sender, or for a mix of business
    partners.
- id: mass-header
  section: "3.10, 4.10"
  values: [silent, acknowledge]
  before: silent
  text: Whether a mass transfer that passes as a whole gets a Validation Acknowledgement under the header's id, before
    those of its items. The manual does not say.
- id: reject-empty-batch
  section: "3.10, 4.10.1"
  values: ["no", "yes"]
  before: "no"
  text: Whether a mass transfer with no items fails. The manual has no such test. If it passes, it gets an answer only
    if mass-header says so.
- id: unlisted-termination
  section: "3.6"
  text: In a case that Table 3.4 omits, the request's sender is told, and so is whoever had its Change Pending.
    Displacement counts as termination by the MSSL, and its notices come between the new request's acknowledgement and
    its Change Pending. One row for an NMPR's disconnection names an MPR by mistake. A star in the table means that
    the party is told only if it had a Change Pending.
- id: tell-emc-of-cancelled-return
  section: "3.6"
  values: ["yes", "no"]
  before: "no"
  text: Whether the EMC is told when a DMP cancels the transfer to the MSSL that the EMC asked for. Table 3.4 lists
    the EMC with a star, but the EMC gets no Change Pending for its own request. If it were not told, it would go on
    expecting the transfer.
- id: closure-new-date
  section: "3.2, 4.3.8"
  values: [start-of-day, half-hour]
  before: half-hour
  text: When a closure takes effect after a New Action Date Notice. The manual says at 00:00:01, whatever time is
    sent, though in words written for transfers. With half-hour it keeps the time that is sent. The new date brings no
    second Change Pending. It may come from the supplier that was asked or from the DMP that asked for the closure,
    because section 3.2 step 5 III requires both the original sender and a supplier.
- id: objection-alone
  section: "9.3.1"
  text: An objection stops nothing unless a termination follows. The action date is checked again once both periods
    are over. There is at most one objection, none before the acknowledgement, and none from a direct aggregator.
- id: history-id
  section: "3.5, 4.12"
  values: [request, mssl]
  text: Whether History Data bears the request's id or one of the MSSL's. It goes to the intended recipient. If it
    is too large for one message, the parts after the first always have ids of the MSSL's.
- id: special-read
  section: "3.8, 4.8"
  values: ["1"]
  number: true
  text: The meter reading is sent this many business days after the request arrives, and must be acknowledged. The
    request has no delivery method or recipient, so the manual's tests on those are not made.

# Messages

- id: sender
  section: "3, 4"
  text: Nothing in a message says who sent it, so the sender is the participant on whose queue it arrives.
- id: reply-type
  section: "3, 4.3.6"
  values: [silent, acknowledge]
  text: Whether a valid acknowledgement gets a reply. Every reply of the MSSL's is a Validation Acknowledgement.
- id: invalid-acknowledgement
  section: "3.1, 3.6"
  values: [each-fault, first-only]
  before: first-only
  text: The manual answers every invalid acknowledgement, which would never end with a client that acknowledges
    everything. With each-fault, only a repeat of the same fault on the same notice goes unanswered. With first-only,
    just the first for a sender and id is answered.
- id: result-word
  section: "4.3.6"
  values: [pass, Pass]
  before: pass
  text: Whether Result holds pass and fail, or Pass and Fail. The manual prints both, so a participant should accept
    both.
- id: error-element
  section: "4.3.6"
  values: [ErrorAttribute, ErrorAttr]
  text: The name of the second element in each error. The manual's DTD has both names.
- id: error-count
  section: "4.3.6"
  values: [all, first]
  text: Whether a failure lists every error of its stage or only the first. A pass lists none.
- id: error-codes
  section: "4.3.6"
  text: Validation stops at the first stage that fails. Bad XML or wrong elements are ILL-FORMED MESSAGE. An empty
    field is FAILED MANDATORY VALIDATION. An unknown type, or a value of the wrong set, form or length, is
    UNRECOGNISED VALUE. Then come FAILED BUSINESS VALIDATION and, for conflicts, FAILED MULTIPLE TRANSACTION VALIDATION.
- id: field-length
  section: "4"
  text: A field's length is the most that it may hold. White space around a value is not part of it.
- id: transaction-id
  section: "4.1, 6.1"
  text: Only a new request's id must have the form of section 4.1, and prices may also use EMC with six digits. Every
    later message about a request bears that request's id. The ids of data files have no form to rely on.
- id: rejected-id
  section: "3.1, 4.1"
  values: [used, free]
  text: Whether a rejected request uses up its id. A repeated id never disturbs the first request.
- id: self-read
  section: "3.1, 4.3.1"
  text: The element SelfReadOption is always present, and holds X or nothing. A request to leave the regulated tariff
    is judged by the meter option that it asks for.
- id: consumer-name
  section: "3.1, 4.2"
  text: ConsumerName must be filled in and fit its length, but need not match the account's name.
- id: printed-dtds
  section: "4, 6, 9"
  text: The printed DTDs do not parse, and some misname or repeat elements, so ebtsim makes its own. A message may
    have a declaration and a DOCTYPE or neither. Its DTD is never loaded.
- id: serialiser-habits
  section: "4"
  text: Unused namespace declarations are ignored, and so is a declaration of UTF-16 on a body that is not UTF-16. An
    element that a serialiser leaves out because it is null still makes the message ill-formed.
- id: odd-names
  section: "4, 9.4"
  text: Names that look like slips, such as NewDataRequired and DRDRegistration, are used as printed. So is the one
    action type that is longer than its field.
- id: adjusted-usage-type
  section: "4.12, 9.4.13"
  text: Aggregators get the type MDA Adjusted Usage Data, and everyone else Adjusted Usage Data.
- id: packing
  section: "4.12, 5"
  text: Compressed data is a ZIP with the one entry `data`, as base64 in lines of 76. CSV lines end in CRLF. Data
    always travels in CDATA.
- id: vesting
  section: "3.7.4"
  text: With no layout to follow, vesting data is passed to the EMC as it is, and awaits an acknowledgement.
    The manual gives it no X-JMS-TYPE, so Vesting Contract Data is ebtsim's own name.
- id: price-content
  section: "3.7.3, 6.1"
  text: Validation does not open the price CSV. One that breaks its layout passes, is left unused, and brings a
    warning with the line.

# Data files

- id: whose-day
  section: "3.1, 6.3, 6.4"
  text: A whole day belongs to the supplier and the aggregator that the account has once that day's transfers have
    happened, if it is active then. A half hour in any part of which it is closed or disconnected reads zero.
- id: data-recipients
  section: "2.1, 3.7, 9.3.4, 9.6.3"
  text: The MSSL and EBS get no files. A DMP gets its own usage and invoices, also after it has left, for the days on
    which it was one. A direct aggregator gets its own while it is a DMP, and otherwise the EMC gets them. Only a retailer
    gets SRLP Usage Data, so the days of an SRLP meter reach a DMP or an aggregator only as history.
- id: inactive-recipient
  section: "3.7.1, 3.7.2, 9.3.4"
  text: An inactive retailer or a closed aggregator gets no invoice or final bill (the manual's change 1.13). It gets no
    usage either, since it could not acknowledge the file.
- id: several-meters
  section: "4.8.3, 6.3 to 6.7"
  text: Each meter of an account has its own block in usage and history. An invoice charges their energy together, and a
    monthly charge once for the account. Reading Data has room for one meter, and gives the account's first.
- id: srlp-file-day
  section: "3.7.2, 6.6"
  values: [read-day, schedule]
  before: schedule
  text: Whether a consumer that has a read day gets its periodic SRLP usage on that day of each month, or with everyone
    else's. Either way it is sent only if the market file lists the schedule srlp-usage.
- id: late-price
  section: "3.7.3, 6.2"
  values: [next-invoice, never]
  before: never
  text: When a half hour is charged that had no price when its day was billed. The next invoice is the first after the
    price arrives that is not a final bill.
- id: direct-invoice-company-number
  section: "9.5.2"
  values: [present, absent]
  before: present
  text: Whether a direct aggregator's invoice has MSSLCOREGNumber. The manual declares and describes the element, but leaves
    it out of the list of what the invoice holds.
- id: invoice-content
  section: "6.2, 9.5"
  text: The manual lists an invoice's elements and no more. Dates are yyyymmdd, FinalBill is Y or N, and the lines
    are those of charges.yaml. Each invoice is taken to be paid by the next. A final bill covers one consumer's
    unbilled days, and is sent even if there are none.
- id: emc-quantities
  section: "6.8, 6.9"
  text: With no generators, the EMC gets WEQ, WFQ and WMQ alone, and they are equal. They are MWh with losses, for
    each MPR, each DMP and the MSSL, which buys for everyone else. Its adjusted file has the type Adjusted Usage Data.
- id: history-period
  section: "3.5, 6.3"
  text: History holds the whole days asked for, from three years before the market's first year up to yesterday. A
    supplier gets only its own days. With no such day, the file has its headings and no rows.
