"""For each rule, and each protocol that it holds for, a file that breaks it and no other."""

from typing import NamedTuple

import pytest

from ebtsim import eiep
from ebtsim.eiep.layouts import rules
from ebtsim.eiep.values import icp_checksum
from tests.support.eiep_files import EXAMPLES, edited, example, found, saved

UUID = "5f0c2b7e-41d9-4c3a-9e68-2b7d1a90c4f3"
NAME_12 = "KEAN_E_TUIE_PRICE_202604_20260127_0905.TXT"
NAME_14 = f"TUIE_E_ANY_PRCSCHD_202611_20261102_{UUID}.TXT"
SOURCES = {"EIEP8": "eiep8.csv", "EIEP12": "eiep12.csv", "EIEP14A": "eiep14a.csv"}
EIGHT, TWELVE, FOURTEEN = map(example, SOURCES.values())
ERROR, WARNING = "error", "warning"


class Case(NamedTuple):
    protocol: str
    finding: tuple[str, int | None, str | None]
    severity: str
    changes: tuple[str, ...] = ()
    name: str = "prices.csv"
    encoding: str = "utf-8"
    form: str = "csv"


def cases(protocol, rows, **how):
    return [
        Case(protocol, (rule, line, key), level, tuple(changes), **how)
        for rule, level, line, key, *changes in rows
    ]


def lines(text, first, last):
    return "".join(text.splitlines(keepends=True)[first - 1 : last])


# fmt: off
CASES = cases("EIEP14A", [
    ("bare-quote", ERROR, 2, "RetailerBrandName", "TUIE,TUIE,Tui Energy", 'TUIE,TUIE,Tui "Energy"'),
    ("bare-quote", ERROR, 2, "RetailerBrandName", "TUIE,TUIE,Tui Energy", 'TUIE,"TUIE",Tui Energy 12"'),
]) + cases("EIEP12", [
    ("stray-quote", WARNING, 2, "PriceComponent", "RESLOW-FIX", 'RESLOW"FIX'),
    ("line-break", WARNING, 2, "PriceComponent", "RESLOW-FIX", '"RESLOW\nFIX"'),
]) + cases("EIEP8", [
    ("stray-quote", WARNING, 2, "PriceCode", "RESLOW,", 'RES"LOW,'),
    ("line-break", WARNING, 2, "PriceCode", "RESLOW,", "RES\tLOW,"),
    ("record-count", ERROR, 1, "RecordCount", "0001,8", "0001,9"),
    ("record-missing", ERROR, 1, None, lines(EIGHT, 2, 9), "", "0001,8", "0001,0"),
    ("record-type", ERROR, 3, None, "DET,F", "DTE,F"),
    ("record-type", ERROR, 2, "DetailType", "DET,P", "DET,X"),
    ("record-order", ERROR, 2, None, lines(EIGHT, 1, 2), lines(EIGHT, 2, 2) + lines(EIGHT, 1, 1)),
    ("record-order", ERROR, 1, None, lines(EIGHT, 1, 1), ""),
    ("short-record", WARNING, 9, "RegisterCount", "2026,,,\n", "2026,,\n"),
    ("code", ERROR, 1, "FileType", "STCHG", "STCGH"),
    ("mandatory", ERROR, 2, "PriceCode", ",RESLOW,", ",,"),
    ("mandatory", ERROR, 3, "ICP", "F,0000412873KN910", "F,"),
    ("mandatory", ERROR, 4, "RegisterNo", "1,UN", ",UN"),
    ("mandatory", ERROR, 4, "RegisterContent", ",UN,", ",,"),
    ("mandatory", ERROR, 4, "RegisterHours", "UN,24", "UN,"),
    ("length", ERROR, 4, "RegisterContent", ",UN,", ",UNCON,"),
    ("number", ERROR, 1, "Identifier", "260316000001", "2.60316E+11"),
    ("number", ERROR, 2, "MeterCount", "63,1,2", "63,100,2"),
    ("number", ERROR, 2, "FuseSize", "63,1,2", "-63,1,2"),
    ("number", ERROR, 5, "RegisterHours", "CN,17", "CN,25"),
    ("date", ERROR, 2, "PremiseDate", "01/04/2026", "29/02/2026"),
    ("date", ERROR, 1, "RunTime", "08:45:10", "24:45:10"),
    ("spreadsheet-date", WARNING, 1, "RunTime", "08:45:10", "8:45:10"),
    ("icp", ERROR, 2, "ICP", "0000412873KN910", "0000412837KN910"),
    ("icp", ERROR, 2, "ICP", "0000412873KN910", "412873KN910"),
    ("premise-missing", WARNING, 2, "ICP", lines(EIGHT, 2, 2), "", "0001,8", "0001,7"),
    ("premise-count", WARNING, 2, "RegisterCount", "63,1,2", "63,1,3"),
    ("premise-count", WARNING, 2, "MeterCount", "63,1,2", "63,2,2"),
    ("repeated-detail", WARNING, 4, "FixedDate", lines(EIGHT, 3, 3), lines(EIGHT, 3, 3) * 2, "0001,8", "0001,9"),
]) + cases("EIEP12", [
    ("version", WARNING, 1, "Version", "11.0", "10.1"),
    ("record-count", ERROR, 1, "RecordCount", "01,7", "01,8"),
    ("record-missing", ERROR, 1, None, lines(TWELVE, 2, 8), "", "01,7", "01,0"),
    ("record-type", ERROR, 1, None, "HDR", "Prices for 2026\nHDR"),
    ("record-order", ERROR, 9, None, "GXP\n", "GXP\n" + lines(TWELVE, 1, 1)),
    ("short-record", WARNING, 2, "PricingMethodology", "0.7500,", "0.7500"),
    ("mandatory", ERROR, 2, "Price", ",0.7500,", ""),
    ("length", ERROR, 2, "PriceCategory", ",RESLOW,", ",RESLOW12,"),
    ("number", ERROR, 4, "Price", "0.108420", "0.1084201"),
    ("number", ERROR, 4, "Price", "0.108420", "$0.10"),
    ("code", ERROR, 4, "FlowDirection", "V,X", "V,B"),
    ("date", ERROR, 2, "StartDate", "01/04/2025", "2025-04-01"),
    ("spreadsheet-date", WARNING, 2, "StartDate", "01/04/2025", "1/04/2025"),
    ("period", ERROR, 2, "EndDate", "31/03/2026", "31/03/2025"),
    ("overlap", ERROR, 3, "StartDate", "31/03/2026", "01/04/2026"),
    ("overlap", ERROR, 3, "StartDate", "01/04/2025,31/03/2026", "01/04/2026,"),
    ("open-ended", WARNING, 3, "StartDate", "31/03/2026", ""),
    ("flow-direction", ERROR, 2, "FlowDirection", "F,X", "F,"),
    ("flow-direction", ERROR, 4, "FlowDirection", "V,X", "V,"),
    ("fixed-methodology", ERROR, 2, "PricingMethodology", "0.7500,", "0.7500,ICP"),
    ("variable-methodology", WARNING, 4, "PricingMethodology", "0.108420,ICP", "0.108420,"),
    ("distributor", WARNING, 2, "Distributor", "DET,KEAN", "DET,WEKA"),
]) + cases("EIEP14A", [
    ("version", WARNING, 1, "Version", ",2.0,", ",3.0,"),
    ("record-count", ERROR, 1, "RecordCount", ",27,", ",26,"),
    ("record-type", ERROR, 22, None, "TARIFF,OWL-DAY", "TARRIF,OWL-DAY"),
    ("record-order", ERROR, 11, None, lines(FOURTEEN, 11, 12), lines(FOURTEEN, 12, 12) + lines(FOURTEEN, 11, 11)),
    ("record-order", ERROR, 19, None, lines(FOURTEEN, 19, 20), lines(FOURTEEN, 20, 20) + lines(FOURTEEN, 19, 19)),
    ("record-order", ERROR, 28, None, "0.3110,\n", "0.3110,\nNETWORK,WEKA,,,\n", ",27,", ",28,"),
    ("record-apart", WARNING, 13, None, lines(FOURTEEN, 12, 13), lines(FOURTEEN, 13, 13) + lines(FOURTEEN, 12, 12)),
    ("record-missing", ERROR, 25, None, lines(FOURTEEN, 26, 27), "", ",27,", ",25,"),
    ("record-missing", ERROR, 18, None, lines(FOURTEEN, 19, 27), "", ",27,", ",18,"),
    ("record-missing", ERROR, 2, None, lines(FOURTEEN, 18, 27), "", ",27,", ",17,"),
    ("record-missing", ERROR, 1, None, lines(FOURTEEN, 2, 27), "", ",27,", ",1,"),
    ("short-record", WARNING, 22, "AttributeIds", "0.2870,", "0.2870"),
    ("mandatory", ERROR, 1, "FileStatus", ",E,I", ",E,"),
    ("mandatory", ERROR, 22, "TariffTypeId", "DAY,0.2870", ",0.2870"),
    ("length", ERROR, 19, "PlanId", "TUI-NIGHT-01", "N" * 33),
    ("number", ERROR, 22, "Rate", "0.2870", "1234567"),
    ("code", ERROR, 7, "DaylightSavings", "DAYTIME,1", "DAYTIME,NZDT"),
    ("code", ERROR, 10, "DayType", "SAT SUN", "WE MON"),
    ("code", ERROR, 10, "Month", "DEC JAN", "DEC-JAN"),
    ("date", ERROR, 1, "RunDateTime", "+13:00", ""),
    ("date", ERROR, 1, "RunDateTime", "2026-11-02", "2026-11-31"),
    ("date", ERROR, 5, "DateValue", "2027-03-31", "31/03/2027"),
    ("date", ERROR, 8, "EndTime", "24:00", "24:01"),
    ("spreadsheet-date", WARNING, 8, "EndTime", "24:00", "24:00:00"),
    ("character-set", WARNING, 2, "RetailerBrandName", "TUIE,Tui", "TUIE,Tūī"),
    ("uuid", ERROR, 1, "Uniquifier", UUID, "12345"),
    ("register-pair", ERROR, 14, "RCC-POA", "D-16", "D-25"),
    ("register-pair", ERROR, 14, "RCC-POA", "D-16", "D16"),
    ("identifier", ERROR, 3, "AttributeId", ",HOMES,", ",HO-MES,", "s,HOMES", "s,HO-MES"),
    ("identifier-length", WARNING, 3, "AttributeId", ",HOMES,", f",{'H' * 21},", "s,HOMES", f"s,{'H' * 21}"),
    ("duplicate-identifier", ERROR, 4, "AttributeId",
     "ATTRIBUTE,ON", "ATTRIBUTE,homes,ANZSIC,,,1,\nATTRIBUTE,ON", ",27,", ",28,"),
    ("duplicate-identifier", ERROR, 25, "PlanId", "TUI-LOW-01", "TUI-NIGHT-01"),
    ("reference", ERROR, 15, "ScheduleIds", "LATE EARLY", "LATE ERLY"),
    ("reference", ERROR, 18, "AttributeIds", "s,HOMES", "s,DAYTIME"),
    ("reference", ERROR, 22, "TariffRegionId", "KEA_HOMES,DAY,", "KEA,DAY,"),
    ("reference", ERROR, 32, "TariffTypeId", ",27,", ",32,",
     "0.3110,\n", "0.3110,\nRETAILER,,,Moa\nTARIFFREGION,ALL,\nCUSTOMER,,\nPLAN,M,Moa,,,,N,\nTARIFF,,ALL,DAILY,1,\n"),
    ("period", ERROR, 25, "EndDate", "2025-04-01,2027-03-31", "2025-04-01,2025-03-31"),
    ("period", ERROR, 8, "EndTime", "23:00,24:00", "23:00,07:00"),
    ("period", ERROR, 21, "AttributeIds", "2.6500,FROM_APRIL", "2.6500,FROM_APRIL UNTIL_MARCH"),
    ("overlap", ERROR, 21, "TariffTypeId", "2027-04-01", "2027-03-31"),
    ("overlap", ERROR, 21, "TariffTypeId", "2.4000,UNTIL_MARCH", "2.4000,"),
    ("schedule-times", ERROR, 7, "DaylightSavings", "DAYTIME,1", "DAYTIME,"),
    ("schedule-times", ERROR, 7, "EndTime", "07:00,23:00", "07:00,"),
    ("schedule-overlap", WARNING, 15, "ScheduleIds", "1,23:00,24:00", "1,06:59,24:00"),
    ("schedule-overlap", WARNING, 15, "ScheduleIds",
     "23:00,24:00,,", "00:00,24:00,WD,", "07:00,,\nSCHEDULE,S", "07:00,NBD,\nSCHEDULE,S"),
    ("fixed-register", WARNING, 13, "RCC-POA", "Day,,,,", "Day,,UN-24,,"),
    ("region-missing", WARNING, 2, None, lines(FOURTEEN, 11, 12), "", ",27,", ",25,", *["KEA_HOMES", ""] * 6),
    ("attribute-code", WARNING, 4, "Attribute", "PROMPT_PAYMENT", "LOYALTY"),
    ("attribute-value", ERROR, 5, "DateValue", "2027-03-31,,,", ",,,"),
    ("attribute-value", ERROR, 4, "NumValue", "DISCOUNT_PROMPT_PAYMENT,,2.50,%", "PHASES,,5,"),
    ("attribute-level", WARNING, 22, "AttributeIds", "0.2870,", "0.2870,ON_TIME"),
    ("close-date", WARNING, 25, "CloseDate", "2026-09-30", "2027-03-31"),
    ("close-date", WARNING, 25, "CloseDate", "2026-09-30", "2025-03-31"),
    ("plan-description", WARNING, 25, "Description", "Light user", "NIGHT OWL"),
    ("tariff-identifier", WARNING, 23, "Tariff", "OWL-NIGHT", "OWL-DAY"),
]) + cases("EIEP14A", [
    ("syntax", ERROR, 4, None, "2.0,", "2.0"),
    ("syntax", ERROR, 1, None, "{", "// prices\n{"),
    ("record-count", ERROR, 9, "RecordCount", '"RecordCount": 7', '"RecordCount": 27'),
    ("extra-field", ERROR, 6, None, '"Recipient"', '"Recipent"'),
    ("extra-field", ERROR, 6, None, '"Recipient"', '"sender"'),
    ("json-shape", ERROR, 34, "NSP", '"KEA0331KEAN", "', '"KEA0331KEAN '),
    ("json-shape", ERROR, 33, None, '"Networks": [', '"Networks": [1,'),
    ("json-shape", ERROR, 19, "Description", "Paid", "\\ud800"),
    ("json-type", WARNING, 41, "RCC-POA", '["N", 8]', '"N-8"'),
    ("json-type", WARNING, 47, "CustomerGroup", '"Households"', "12"),
    ("number", ERROR, 59, "Rate", "0.2870", "NaN"),
    ("mandatory", ERROR, 59, "Rate", ', "Rate": 0.2870', ""),
], form="json")

ALLOWED = [
    ("EIEP8", "DET,F,0000412873KN910,RESLOW-FIX,01/04/2026,15", "DET,,,,,"),
    ("EIEP8", "DET,F,0000412873KN910,RESLOW-FIX,01/04/2026,15", "DET,R,,,,,,,"),
    ("EIEP8", "DET,F", "DET,", "DET,R", "DET,", "260316000001", "", "01/04/2026", "29/02/2028"),
    ("EIEP12", "11.0", "11", "$/kWh", "$/widget", ",RESLOW,V", ",RESLOW7,V"),
    ("EIEP12", "RESLOW-GEN", "RESLOW-ANY"),
    ("EIEP14A", ",2.0,", ",1.002,", "+13:00,", "+13,2026-11-01T20:00:00Z", ",ANY,", ",,", "TUIE,TUIE", ","),
    ("EIEP14A", ",HOMES,", f",{'H' * 20},", "s,HOMES", f"s,{'h' * 20}", "0.2870", "123456.123456"),
    ("EIEP14A", "00:00,07:00", "00.00,07:00", "24:00", "24.00", "SAT SUN,DEC JAN FEB", "LNBD,ANY"),
    ("EIEP14A", "23:00,24:00,,", "00:00,24:00,BD,", "07:00,,\nSCHEDULE,S", "07:00,NBD,\nSCHEDULE,S"),
    ("EIEP14A", "TARIFF_END_DATE", "TARIFF_CLOSE_DATE"),
    ("EIEP14A", lines(FOURTEEN, 3, 3), "", "0.3110,\n", "0.3110,\n" + lines(FOURTEEN, 3, 3)),
    ("EIEP14A", "TARIFF_END_DATE,2027-03-31,", "KWH_MAX,,500",
     "TARIFF_START_DATE,2027-04-01,", "KWH_MIN,,500", "OWL-DAILY", "BAND-1"),
]
# fmt: on

for protocol, text in zip(SOURCES, (EIGHT, TWELVE, FOURTEEN), strict=True):
    second = lines(text, 2, 2)
    CASES += cases(
        protocol,
        [
            ("syntax", ERROR, 2, None, second, second.replace(",", ',"', 1)),
            ("delimiter", WARNING, 1, None, "HDR", "sep=,\nHDR"),
            ("blank-row", WARNING, 2, None, second, ",,,\n" + second),
            ("extra-field", ERROR, 2, None, second, second[:-1] + ",more\n"),
            ("trailing-commas", WARNING, 2, None, second, second[:-1] + ",,\n"),
            ("spaces", WARNING, 1, "FileType", "HDR,", "HDR, "),
        ],
    )
    CASES += cases(protocol, [("byte-order-mark", WARNING, None, None)], encoding="utf-8-sig")
for protocol, line, count in [("EIEP8", 8, "8"), ("EIEP12", 9, "7"), ("EIEP14A", 9, "7")]:
    stated = f'"RecordCount": {count}'
    CASES += cases(
        protocol,
        [
            ("json-shape", ERROR, line, "RecordCount", stated, '"RecordCount": true'),
            ("json-type", WARNING, line, "RecordCount", stated, f'"RecordCount": "{count}"'),
        ],
        form="json",
    )
for protocol, name, sender, day in [
    ("EIEP12", NAME_12, "KEAN", "0127"),
    ("EIEP14A", NAME_14, "TUIE", "1102"),
]:
    slips = [("_E_", "_G_"), ("_E_", "_"), (".TXT", ".csv"), ("_PR", "_P"), (sender, "LONGER")]
    slips += [(day, "0230"), (day, "0101"), ("_2026", "_26"), (".TXT", "X" * 57 + ".TXT")]
    CASES += [Case(protocol, ("file-name", None, None), ERROR, name=edited(name, *slip)) for slip in slips]
    CASES += [
        Case(protocol, ("file-name-party", None, None), WARNING, name=edited(name, sender, "WEKA")),
        Case(protocol, ("working-name", None, None), WARNING, name="prices.txt"),
    ]


@pytest.mark.parametrize("case", CASES, ids=lambda case: f"{case.protocol}-{case.finding[0]}")
def test_one_slip_breaks_one_rule(tmp_path, case):
    source = EXAMPLES / SOURCES[case.protocol]
    text = eiep.convert(source, "json").text if case.form == "json" else example(source.name)
    report = eiep.check(saved(tmp_path, edited(text, *case.changes), case.name, case.encoding))
    assert found(report) == [case.finding]
    assert (report.protocol, report.findings[0].severity) == (case.protocol, case.severity)
    assert report.passed == (case.severity == WARNING)
    assert report.findings[0].clause.startswith(f"{case.protocol}, ")


def test_windows_1252_breaks_the_encoding_rule_and_so_the_character_set(tmp_path):
    report = eiep.check(saved(tmp_path, edited(FOURTEEN, "Night owl", "Café"), encoding="cp1252"))
    assert found(report) == [("encoding", None, None), ("character-set", 19, "Description")]


def test_every_rule_is_broken_for_each_of_its_protocols():
    listed = {(protocol, name) for name, rule in rules().items() for protocol in rule.clauses}
    elsewhere = {("EIEP14A", "encoding"), *((protocol, "formula") for protocol in SOURCES)}
    assert {(case.protocol, case.finding[0]) for case in CASES} | elsewhere == listed


@pytest.mark.parametrize("row", ALLOWED)
def test_what_the_protocol_allows_passes(tmp_path, row):
    protocol, *changes = row
    assert found(eiep.check(saved(tmp_path, edited(example(SOURCES[protocol]), *changes)))) == []


@pytest.mark.parametrize(("text", "name"), [(TWELVE, NAME_12), (FOURTEEN, NAME_14)], ids=["12", "14A"])
def test_a_name_is_checked_when_it_is_meant_for_sending(tmp_path, text, name):
    assert eiep.check(saved(tmp_path, text, name.lower())).name_checked
    assert found(eiep.check(saved(tmp_path, text, name.lower()))) == []
    draft = saved(tmp_path, text, "draft_of_the_new_price_list.csv")
    assert (eiep.check(draft).name_checked, eiep.check(draft).passed) == (False, True)
    assert eiep.check(draft, name=name).passed
    assert not eiep.check(draft, name="prices.txt").passed


def test_every_fault_is_reported_in_the_order_of_the_file(tmp_path):
    text = edited(TWELVE, "0.0231", "x", "V,X,UN", "Q,Z,UN", "01,7", "01,70")
    assert found(eiep.check(saved(tmp_path, text))) == [
        ("record-count", 1, "RecordCount"),
        ("code", 4, "FixedVariable"),
        ("code", 4, "FlowDirection"),
        ("number", 8, "Price"),
    ]


def test_a_bare_quote_is_found_after_a_field_that_spans_lines_and_a_doubled_one_passes(tmp_path):
    text = edited(TWELVE, "RESLOW-FIX,$/con/day", '"R\n""L"",\nF",$/con"day')
    assert sorted(found(eiep.check(saved(tmp_path, text)))) == [
        ("line-break", 2, "PriceComponent"),
        ("stray-quote", 2, "Unit"),
    ]


def test_the_checksum_of_the_protocols_own_icp():
    assert icp_checksum("0000075285ce") == "D69"
