"""Each bug that would give a wrong bill or lose a message fails its case, in words that lead to the bug.

A row gives the role, the case, and words that the failure must hold. The sound example passes every case.
"""

import pytest

from tests.support.faults import data, recovery, supply
from tests.support.participants import Certification, sampled

SUPPLY = {
    supply.LosesADayEarly: ("MPR", "lose[to a retailer]", "a day early"),
    supply.LosesADayLate: ("EMC", "lose", "a day late"),
    supply.BillsOnForAWeek: ("NMPR", "lose[to a retailer]", "took effect"),
    supply.ReadsNoticesAsUtc: ("DRA", "lose[to an aggregator]", "eight hours late"),
    supply.GainsADayEarly: ("MPR", "non-market[a home that keeps its meter]", "a day early"),
    supply.GainsADayLate: ("DRA", "registration[earliest]", "a day late"),
    supply.ClosesADayLate: ("EMC", "closure", "a day late"),
    supply.DeregistersADayEarly: ("DRA", "deregistration", "a day early"),
    supply.ClosesAtMidnight: ("MPR", "dates/closure-time[late]", "It is early"),
    supply.StoresUtcDates: ("MPR", "gain[from a retailer]", "a day early"),
    supply.GainsOnAcceptance: ("EMC", "gain[from the MSSL]", "It is early"),
    supply.LosesOnNotice: ("DRA", "manual-deregistration", "It is early"),
    supply.DatesAGainByItsBatch: ("MPR", "gain-lead-time[earliest SRLP]", "late"),
    supply.MovesALossOffTheWeekend: ("MPR", "dates/loss-date[a Sunday]", "a day late"),
    supply.IgnoresAMovedClosure: ("MPR", "closure-moved", "moved"),
    supply.MovesAClosureOnlyForward: ("EMC", "requests/closure-moved[back]", "moved"),
    supply.MovesAClosureOnlyOnce: ("MPR", "requests/closure-moved-twice", "moved"),
    supply.TakesARestoredDateForACopy: ("MPR", "requests/closure-moved-back", "moved"),
    supply.KeepsTheFirstDate: ("DRA", "new-date[asked once]", "moved"),
    supply.IgnoresItsEarlierAmiDate: ("MPR", "early-ami-date", "moved"),
    supply.KeepsLostConsumer: ("MPR", "lose[to a retailer]", "Change Pending"),
    supply.KeepsAConsumerThatLeavesForTheRegulatedTariff: (
        "NMPR",
        "requests/leaves-for-the-regulated-tariff",
        "Change Pending",
    ),
    supply.KeepsClosedAccounts: ("MPR", "closure", "took effect"),
    supply.KeepsDeregisteredConsumers: ("DRA", "deregistration", "took effect"),
    supply.KeepsAConsumerThatItSentBack: ("MPR", "return[to the MSSL]", "took effect"),
    supply.AwaitsCompletionOfEverything: ("MPR", "non-market[a home that keeps its meter]", "took effect"),
    supply.BillsATransferThatIsHeldUp: ("DRA", "requests/held-up-and-terminated", "held up"),
    supply.TakesEveryCompletionForAGain: ("EMC", "lose", "Change Complete"),
    supply.TakesADisconnectionForALoss: ("MPR", "requests/disconnection-is-no-loss[by the MSSL]", "no loss"),
    supply.TakesItsOwnDisconnectionForALoss: (
        "MPR",
        "requests/disconnection-is-no-loss[at its own request]",
        "no loss",
    ),
    supply.TakesALoadTransferForALoss: ("DRA", "load-transfer", "for a gain or a loss"),
    supply.MixesUpSupplyAndDemandResponse: (
        "EMC",
        "requests/demand-response-is-no-loss",
        "for a gain or a loss",
    ),
    supply.AssumesThatAnObjectionStops: ("DRA", "object[and let it go ahead]", "took effect"),
    supply.IgnoresRejections: ("DRA", "rejection[and leave it]", "rejected"),
    supply.AwaitsAnAnswerOnlyForAGain: ("MPR", "requests/crossed[a closure]", "rejected"),
    supply.BooksARejectedReturn: ("EMC", "requests/crossed[a return to the MSSL]", "rejected"),
    supply.BooksARejectedDeregistration: ("DRA", "requests/crossed", "rejected"),
    supply.BooksARejectedBillingChange: ("MPR", "requests/crossed[a billing option change]", "rejected"),
    supply.AcceptsEveryItemOfABatch: ("MPR", "requests/mass-transfer-rejected-item", "rejected"),
    supply.DropsABatchForOneItem: ("MPR", "requests/mass-transfer-rejected-item", "took effect"),
    supply.AssumesItsCancellation: ("MPR", "requests/cancelled-too-late[a closure]", "refused"),
    supply.ForgetsItsCancellation: ("MPR", "cancel[a closure]", "was terminated"),
    supply.KeepsTerminatedChange: ("MPR", "late-termination", "was terminated"),
    supply.KeepsATerminatedGain: ("MPR", "gain-terminated", "was terminated"),
    supply.TerminatesAllOfAnAccountsRequests: (
        "MPR",
        "requests/one-of-two-terminated[the billing option change]",
        "took effect",
    ),
    supply.IgnoresARequestAfterATerminatedOne: ("MPR", "requests/loss-after-termination", "took effect"),
    supply.NeverLosesAConsumerThatItWon: ("MPR", "requests/won-then-lost", "took effect"),
    supply.NeverWinsBack: ("DRA", "requests/lost-and-won-back", "took effect"),
    supply.OverwritesTheFirstPeriod: ("MPR", "requests/lost-and-won-back", "missing"),
    supply.BillsTheGapBeforeAWinBack: ("EMC", "requests/lost-and-won-back", "gap"),
    supply.DeletesALostConsumer: ("MPR", "lose[to a retailer]", "missing"),
    supply.ChangesBillingAtOnce: ("MPR", "billing-option", "early"),
    supply.ChangesBillingADayLate: ("MPR", "billing-option", "It should be SB"),
    supply.NeverChangesBilling: ("NMPR", "billing-option", "It should be SB"),
    supply.KeepsACancelledBillingChange: ("MPR", "cancel[a billing option change]", "was terminated"),
    supply.ChangesTheMeterAtOnce: ("MPR", "meter-option[to AMI]", "early"),
    supply.NeverChangesTheMeter: ("MPR", "meter-option[to SRLP]", "It should be SRLP"),
    supply.KeepsTheOldSuppliersBilling: ("MPR", "requests/split-billing", "billing option"),
    supply.KeepsTheRegulatedTariffsMeter: (
        "MPR",
        "non-market[a shop that gets an AMI meter]",
        "It should be AMI",
    ),
}
DATA = {
    data.DiscardsUsage: ("DMP", "usage[zipped]", "no usage"),
    data.DiscardsSrlpUsage: ("MPR", "usage[SRLP plain]", "SRLP Usage Data"),
    data.DiscardsPlainFiles: ("DRA", "invoice[plain]", "lack"),
    data.DiscardsZippedFiles: ("DRA", "usage[zipped]", "no usage"),
    data.AddsUsageThatIsSentAgain: ("MPR", "data/sent-again[AMI]", "doubled"),
    data.SwapsDayAndMonth: ("DMP", "data/day-and-month", "day and month are swapped"),
    data.DatesUsageADayLate: ("MPR", "usage[AMI plain]", "a day late"),
    data.TotalsUsageByUtcDay: ("DRA", "usage[plain]", "eight hours"),
    data.DropsTheLastHalfHour: ("MPR", "usage[SRLP zipped]", "a half hour short"),
    data.RoundsEachHalfHour: ("DMP", "usage[plain]", "round"),
    data.CutsOffTheThirdDecimal: ("MPR", "usage[AMI plain]", "should have"),
    data.IncludesLosses: ("NMPR", "usage[AMI zipped]", "Losses are included"),
    data.TakesTheFirstRowForAHeading: ("DRA", "usage[plain]", "a half hour short"),
    data.KeepsOnlyAFilesFirstDay: ("MPR", "data/sent-again[SRLP]", "no usage"),
    data.ReadsOnlyAFilesFirstMeter: ("DRA", "data/several-meters", "first meter"),
    data.ForgetsAFilesLastMeter: ("MPR", "data/several-meters[SRLP]", "no usage"),
    data.DropsTheSecondMeter: ("MPR", "data/several-meters[AMI]", "first meter"),
    data.LetsOneMeterOverwriteAnother: ("DMP", "usage[plain]", "Only one of the account's meters"),
    data.SkipsEstimatedReads: ("MPR", "data/estimated-read", "estimated"),
    data.TruncatesBigFiles: ("MPR", "data/large-file", "should have"),
    data.DropsTheUsageOfConsumersThatItWon: ("MPR", "requests/won-then-lost", "no usage"),
    data.DeletesTheUsageOfLostConsumers: ("MPR", "data/after-leaving[by a transfer]", "no usage"),
    data.IgnoresCorrections: ("DMP", "data/corrections", "before the correction"),
    data.IgnoresSrlpCorrections: ("MPR", "data/credited[SRLP]", "before the correction"),
    data.IgnoresAnAggregatorsCorrections: ("DRA", "data/corrections", "before the correction"),
    data.KeepsTheFirstReading: ("MPR", "data/corrections", "before the correction"),
    data.AddsCorrections: ("MPR", "data/credited[AMI]", "added to the old"),
    data.CorrectsOnlyUpwards: ("DRA", "data/credited", "before the correction"),
    data.CorrectsAMeterOnlyOnce: ("MPR", "data/corrections", "before the correction"),
    data.LetsACorrectionWipeOtherDays: ("MPR", "data/corrections", "no usage"),
    data.IgnoresCorrectionsForFormerConsumers: ("DRA", "data/after-leaving", "before the correction"),
    data.LetsACopyUndoACorrection: ("MPR", "data/delivered-again", "before the correction"),
    data.DiscardsInvoices: ("DMP", "invoice[zipped]", "lack"),
    data.DiscardsFinalBills: ("MPR", "final-bill", "final bill"),
    data.LeavesOutGst: ("NMPR", "invoice[plain]", "GST is left out"),
    data.AddsGstAgain: ("DMP", "invoice[plain]", "GST"),
    data.DropsTheSignOfACredit: ("MPR", "data/credited[AMI]", "sign is wrong"),
    data.DiscardsCredits: ("DMP", "data/credited", "lack"),
    data.TakesTheFirstConsumersTotal: ("MPR", "data/two-invoices", "one of its consumers"),
    data.AddsTheBalanceThatWasPaid: ("DRA", "data/two-invoices", "balance"),
    data.DropsTheCents: ("DRA", "invoice[zipped]", "should have"),
    data.KeepsOnlyTheLatestInvoice: ("DMP", "data/two-invoices", "lack"),
    data.BooksACopyOfAnInvoice: ("MPR", "data/delivered-again", "doubled"),
    data.DiscardsReadings: ("MPR", "special-read[the meter is read]", "no row"),
    data.TakesAFailedReadForZero: ("MPR", "special-read[the read fails]", "failed read"),
    data.KeepsTheOldReadingWhenAReadFails: ("MPR", "data/failed-read", "an earlier read"),
    data.KeepsTheFirstSpecialRead: ("MPR", "data/failed-read", "an earlier read"),
    data.DropsAReadingsDecimals: ("MPR", "special-read[the meter is read]", "should have the reading"),
}
RECOVERY = {
    recovery.ReadsOneElementOnEachLine: ("MPR", "delivery/layout[on one line]", "one line"),
    recovery.SplitsLinesAtLineFeeds: ("EMC", "delivery/layout[with a declaration and CRLF]", "CRLF"),
    recovery.SkipsTheFirstLine: ("DRA", "delivery/layout[on one line]", "one line"),
    recovery.ChokesOnADeclarationBeforeAFile: (
        "DMP",
        "delivery/layout[with a declaration and CRLF]",
        "declaration",
    ),
    recovery.NeedsEbtMessageId: ("MPR", "delivery/layout[with plain headers]", "ebt_"),
    recovery.DropsRepeatsByAMissingHeader: ("DRA", "delivery/layout[with plain headers]", "ebt_"),
    recovery.TellsARejectionByItsExplanation: ("DRA", "delivery/refusal", "refused"),
    recovery.ActsOnRepeats: ("MPR", "repeated-notice", "was terminated"),
    recovery.DropsWhatIsRedelivered: (
        "MPR",
        "disruption/cut[before a Change Pending arrives]",
        "connection was cut",
    ),
    recovery.AcknowledgesToTheBusAutomatically: (
        "MPR",
        "disruption/cut[before a message arrives]",
        "ack:auto",
    ),
    recovery.NeverAcknowledgesToTheBus: (
        "EMC",
        "disruption/cut[before a message arrives]",
        "not acknowledged that to the bus",
    ),
    recovery.NeverReconnects: ("DRA", "disruption/cut[before a message arrives]", "not subscribed again"),
    recovery.ReconnectsWithoutItsQueue: (
        "DMP",
        "disruption/cut[before a message arrives]",
        "not subscribed again",
    ),
    recovery.ForgetsItsRequestsOnACut: (
        "MPR",
        "disruption/cut[before a message arrives]",
        "connection was cut",
    ),
    recovery.TakesACopysRejectionForTheRequests: (
        "MPR",
        "disruption/cut-with-a-closure",
        "the first one still stands",
    ),
    recovery.GivesUpARequestWithoutAReceipt: (
        "DRA",
        "disruption/cut[before a request has its receipt]",
        "Keep such a request",
    ),
    recovery.KeepsItsChangesInMemory: ("EMC", "disruption/restart", "restarted"),
    recovery.KeepsUsageInMemory: ("DMP", "disruption/restart", "restarted"),
    recovery.KeepsInvoicesInMemory: ("DRA", "disruption/restart", "restarted"),
    recovery.AcknowledgesBeforeStoring: ("MPR", "disruption/restart", "before acknowledging"),
    recovery.ForgetsPendingRequestsOnARestart: ("MPR", "disruption/restart", "restarted"),
    recovery.CountsItsIdsFromOneAgain: ("DMP", "disruption/restart", "transaction-id-unique"),
    recovery.AsksAgainAfterARestart: ("MPR", "disruption/restart", "restarted"),
}
FAULTS = SUPPLY | DATA | RECOVERY
IN_EVERY_RUN = [
    supply.ReadsNoticesAsUtc,
    supply.AssumesItsCancellation,
    data.AddsCorrections,
    data.LeavesOutGst,
    recovery.AcknowledgesBeforeStoring,
]
# These leave `certify` waiting, so they get a short --timeout.
FALL_SILENT = [system for system, (_, case, _) in RECOVERY.items() if "layout" in case or "cut" in case]


@pytest.mark.parametrize("system", sampled(FAULTS, *IN_EVERY_RUN))
def test_a_bug_fails_its_case(tmp_path, system):
    role, case, words = FAULTS[system]
    options = ["--timeout", "5"] if system in FALL_SILENT else []
    report = Certification(tmp_path, role, [case]).of(system, *options)
    assert (report.status, report.verdicts) == (1, {"failed"}), report.output
    for each in report.cases.values():
        assert words in f"{each['failure']['text']} {each['failure']['detail']}"


@pytest.mark.parametrize("module", [supply, data, recovery])
def test_every_bug_has_a_row(module):
    variants = {each for each in vars(module).values() if getattr(each, "__module__", "") == module.__name__}
    bugs = {each for each in variants if isinstance(each, type)}
    bases = {base for each in bugs for base in each.__bases__} - set(FAULTS)
    assert bugs - bases <= set(FAULTS)
