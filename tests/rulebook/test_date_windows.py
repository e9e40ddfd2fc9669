"""`ebtsim rules dates` has a line for each case that a narrowed rule treats differently.

The market starts on Mon 3 March 2025, so the 10th business day is Mon 17 March.
"""

from datetime import date

import pytest

from ebtsim.marketfile import load_definition, market_document
from ebtsim.rule_docs.date_windows import windows
from tests.support.steps import standard

TRANSFERS = ["Transfer, AMI", "Transfer, SRLP", "Transfer, SRLP with self read"]


@pytest.mark.parametrize(
    ("scope", "labels"),
    [
        ("kinds: [transfer], to: [MSSL]", [f"{label}, to MSSL" for label in TRANSFERS]),
        (
            "kinds: [transfer], meter: AMI, from: [MPR, NMPR]",
            ["Transfer, AMI, from MPR or NMPR", "Transfer to EBS, AMI, from MPR or NMPR"],
        ),
        ("kinds: [transfer], meter: AMI, from: [DMP], to: [EBS]", ["Transfer to EBS, AMI, from DMP"]),
        ("kinds: [account-closure], consumer: {residential: [true]}", ["Account closure, residential"]),
        ("kinds: [account-closure], meter: SRLP", ["Account closure, SRLP"]),
        ("kinds: [new-date], about: [transfer]", ["New date, retail, for transfer"]),
        ("kinds: [account-closure], meter: SRLP, enabled: false", []),
    ],
)
def test_a_narrowed_lead_time_adds_lines_and_leaves_the_usual_ones(tmp_path, scope, labels):
    row = f"- {{id: mine, section: '9', check: lead, business_days: 10, {scope}}}"
    (tmp_path / "validations.yaml").write_text(row, encoding="utf-8")
    usual = windows(standard())

    found = windows(load_definition(*market_document("standard"), rules=tmp_path))

    added = [window for window in found if window not in usual]
    assert [window.request for window in added] == labels
    assert len(found) == len(usual) + len(added)
    for window in added:  # an SRLP meter would be read on the Sunday
        assert window.earliest == date(2025, 3, 18 if window.request.startswith("Transfer, SRLP,") else 17)
