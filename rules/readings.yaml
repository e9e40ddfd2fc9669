# How ebtsim reads the manual where it is silent, contradicts itself or is misprinted. None of this has
# been compared with the real system. A reading with `values` is a switch, and the first is the default;
# one with `number` takes any count from 1 to 30. Other tables take a switch's value as $id.
# `before` is the value for a market that was stored before the switch existed.
#
# D is the day of receipt, and B(n) the nth business day after it.

# Dates

- id: business-day
  section: "3"
  text: The manual never defines it. Weekdays count, except Singapore's public holidays, days in lieu and
    polling days. The market file's calendar can change single days. The hour of receipt plays no part.
- id: srlp-lead
  section: "3.1, 4.3.1"
  values: [after, on-or-after]
  text: Whether an SRLP transfer must fall after B(5), or may fall on it.
- id: ami-install-lead
  section: "3.1, 4.3.2"
  values: [after, on-or-after]
  text: Whether leaving the regulated tariff with AMI must fall after D+30, or may fall on it.
- id: day-after
  section: "3.1, 3.4, 9.3.1"
  text: The day after a business day is the calendar day after, even at a weekend.
- id: missing-lead-rows
  section: "3.1"
  text: The meter option sets the lead time also in the directions that the manual's table omits.
- id: read-day-test
  section: "3.1"
  text: SRLP transfers are tested on the day before, except those to EBS, which are tested on the day itself.
    Self read lifts either test. A read day that a short month lacks is that month's last day.
- id: half-hour
  section: "3.2, 3.3, 9.3.3"
  values: [reject, round-up]
  text: What becomes of a closure, disconnection or de-registration that is timed between half hours.
    The date rules judge a rounded time as rounded.
- id: cancel-window
  section: "3.6, 7"
  values: ["3", "2"]
  text: A request can be cancelled while it takes effect after 00:00:00 on B(n). Section 3.6 gives 3 and
    section 7 gives 2. The MSSL itself can terminate until the last moment.
- id: dr-lead
  section: "9.3.1, 9.4.1, 9.4.8"
  text: A demand response request needs a date after B(12), and a new date may fall on B(12). The shorter
    times in the field tables were carried over from the retail sections.
- id: objection-window
  section: "9.3.1, 9.6"
  values: ["3", "4"]
  text: The business days for objecting, counted from the acknowledgement, and those for terminating,
    counted from the objection. Each period opens at once and runs to the end of its last day.

# Conflicts

- id: silent-pair
  section: "3.1 to 3.9, 9.3"
  text: Two requests that the manual does not set against each other both stay pending. The exception is a
    second demand response registration, which is rejected.
- id: too-late-to-displace
  section: "3.1, 3.2, 3.4, 9.3.1"
  text: A newcomer that would displace a request too near to be cancelled is rejected. It displaces nothing
    unless it passes every test.
- id: date-comparison
  section: "3.1 to 3.3, 9.3"
  text: Two timed requests are compared by their times. If either takes effect at 00:00:01, only the days count.
- id: involuntary-to-mssl
  section: "3.1"
  text: A transfer to the MSSL or EBS passes a pending involuntary disconnection, which goes ahead too.
- id: disconnection-date
  section: "3.1"
  text: Where the rule on a pending disconnection speaks of a closure date, the disconnection's is meant.
- id: ebs-as-mssl
  section: "3.1"
  text: In conflicts a transfer to EBS is treated as one to the MSSL, and either is a pending transfer. They
    differ in billing, RCB for EBS and SB for the MSSL.
- id: billing-change-under-ebs
  section: "3.4"
  values: [reject, terminate]
  text: What a billing option change does on or after the date of a pending transfer to EBS. The manual lists
    it among those that cancel, yet also has every pending transfer reject it.
- id: displace-mssl-request
  section: "3.1, 3.2, 3.6"
  text: Displacement takes only the date test from cancellation, so it can end a request that the MSSL started.
- id: dr-against-ebs
  section: "9.3.1"
  text: The demand response rules that name the regulated tariff bear on an incoming transfer to EBS. One
    consumer's transfer never cancels the closure of a whole facility or aggregator.
- id: deregistration-conflicts
  section: "9.3.3"
  text: A de-registration meets other demand response requests as a closure meets retail ones, so the earlier
    wins. It does not touch retail requests.
- id: facility-events
  section: "9.2, 9.3.1"
  text: Conflicts look at the facility and aggregator that the consumer has now. A target facility counts as
    closed, or as its new owner's, from the day of that event. The event itself follows the day's other transfers,
    so a consumer may leave on that day. A facility that changes hands takes its consumers along, and a closure
    takes them out of demand response.
- id: unstated-dr-tests
  section: "9.3.1"
  text: No test is added to the manual's list, except that a consumer must have an aggregator to leave one. So a
    load transfer may name the present facility, and a consumer on the regulated tariff may register. A retail
    change leaves a registration as it is.
- id: lapsed-request
  section: "3.6"
  text: The MSSL terminates, with the usual notices, a request that has lost its footing by its action date,
    such as one for a closed account or from a party that no longer has the consumer.

# Flows

- id: missing-acknowledgement
  section: "3.1 to 3.3, 9.3.1"
  values: [wait, proceed]
  text: Whether a request waits for ever for its Change Pending to be acknowledged, or goes on at the deadline.
    The miss is recorded either way. The date is rechecked on going on, so a punctual acknowledgement of a
    next-day transfer can still bring New Date Required.
- id: late-disconnection
  section: "3.3, 4.5, 7.1.4"
  text: The manual gives a disconnection no recheck and no new-date messages. One that is acknowledged after
    its time takes effect at the acknowledgement.
- id: acts
  section: "3.6, 7.1.1 to 7.1.4, 9.2"
  text: An act is tested on the account, its status and conflicts, and may have any future date. A current
    supplier other than the MSSL or EBS gets a Change Pending to acknowledge, but the act does not wait for it.
- id: completion-time
  section: "3.1, 3.2"
  text: At the action time the change is made, the losing party gets the final bill, and Change Complete
    follows. The request is then no longer pending. Those due together go in the order of acceptance.
- id: owed-acknowledgement
  section: "3, 9.3"
  text: Every notice needs its own acknowledgement, whatever has since become of the request. An
    acknowledgement answers the oldest that fits its sender, id and type. Acts and data files have the MSSL's ids.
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
  text: No e-mail is simulated. The new supplier in a pending non-market to market transfer with AMI may
    bring the date forward whenever it likes.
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
  text: The descriptions prevail over the summaries. So the EMC is told of every transfer from a DMP, and of a
    closure that it asked for. Meter option changes and every demand response request but a registration are confirmed.
- id: who-may-send
  section: "2.1, 3, 4"
  text: The matrix and the descriptions prevail over the field tables. A consumer is sent back to the MSSL or EBS
    only by its supplier, and de-registered only by its aggregator.
- id: dmp-standing
  section: "2.1, 3.1"
  values: [follows-supply, as-listed]
  before: as-listed
  text: Who is a DMP. With follows-supply, a consumer becomes one when its transfer to the EMC takes effect, and its account
    number is its id. It stops being one when it leaves the EMC, but may still acknowledge what it is sent. With as-listed,
    the DMPs are always those that the market file lists, whoever supplies them.
- id: registration-end
  section: "3.2, 9.3.3"
  values: [with-account, never]
  before: never
  text: Whether a consumer leaves demand response when its account closes. If it does, its aggregator gets a final bill and
    no other notice. The manual does not say, but it lets nobody de-register a closed account.
- id: residential-billing
  section: "3.1"
  text: A home must have RCB only in the directions named, so not when it comes from the MSSL.
- id: two-account-numbers
  section: "3.1, 3.6"
  text: Leaving the regulated tariff, and cancelling that, quote the EBS account number. All else quotes the
    MSSL's. Conflicts follow the consumer, whichever number was used.
- id: meter-change-time
  section: "3.9"
  values: ["1"]
  number: true
  text: A meter option change carries no date, and takes effect at 00:00:01 on B(n). Until then it can be
    cancelled or displaced.
- id: mass-transfer
  section: "3.10, 4.10"
  text: Items are judged and acknowledged one by one. The header's id is answered only when the whole batch fails,
    for its count, its id, its sender or a mix of business partners. So a batch of no items gets no answer.
- id: unlisted-termination
  section: "3.6"
  text: A case that Table 3.4 omits is made known to the request's sender and to whoever had its Change Pending.
    Displacement counts as termination by the MSSL, and its notices come between the newcomer's acknowledgement
    and its Change Pending. One row for an NMPR's disconnection names an MPR by mistake. A star means "only after a
    Change Pending", so the EMC is not told when a DMP cancels the EMC's own transfer of it to the MSSL.
- id: closure-new-date
  section: "3.2"
  text: A closure's date is rechecked like a transfer's. The party that was asked, or the DMP, gives the new one,
    which keeps its time of day and brings no second Change Pending.
- id: objection-alone
  section: "9.3.1"
  text: An objection stops nothing without a termination. The date is rechecked once both periods are over. There
    is one objection at most, none before the acknowledgement, and none from a direct aggregator.
- id: history-id
  section: "3.5, 4.12"
  values: [request, mssl]
  text: Whether History Data bears the request's id or one of the MSSL's. It goes to the intended recipient.
- id: special-read
  section: "3.8, 4.8"
  values: ["1"]
  number: true
  text: The reading is sent on B(n) and must be acknowledged. The message has no delivery method or recipient,
    so the manual's tests on those are void.

# Messages

- id: sender
  section: "3, 4"
  text: Nothing in a message says who sent it, so the queue that it arrives on does.
- id: reply-type
  section: "3, 4.3.6"
  values: [silent, acknowledge]
  text: Whether a valid acknowledgement gets a reply. The MSSL's replies are all Validation Acknowledgements. An
    invalid acknowledgement is answered only once for a sender and id, so that no exchange goes on for ever.
- id: error-element
  section: "4.3.6"
  values: [ErrorAttribute, ErrorAttr]
  text: The name of an error's second element. The printed DTD has both.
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
  text: Only a new request's id is held to the form, and prices may also use EMC with six digits. Every later
    message about a request bears its id. The ids of data files have no form to rely on.
- id: rejected-id
  section: "3.1, 4.1"
  values: [used, free]
  text: Whether a rejected request uses up its id. A repeated id never disturbs the first request.
- id: self-read
  section: "3.1, 4.3.1"
  text: The element is always present, holding X or nothing. Leaving the regulated tariff is judged by the meter
    option that it asks for.
- id: consumer-name
  section: "3.1, 4.2"
  text: The name must be there and fit, but need not be the account's.
- id: printed-dtds
  section: "4, 6, 9"
  text: The printed DTDs do not parse, and some misname or repeat elements, so ebtsim makes its own. A message may
    have a declaration and a DOCTYPE or neither. Its DTD is never loaded.
- id: serialiser-habits
  section: "4"
  text: Unused namespace declarations are passed over, and so is a claim of UTF-16 on a body that is not. An element
    that a serialiser drops for being null still makes the message ill-formed.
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
