"""The figures that reports, walkthroughs and the console share."""

from datetime import datetime

import pytest
from lxml import html

from ebtsim.diagrams import draw, stylesheet
from ebtsim.diagrams.calendar import weeks_of
from ebtsim.diagrams.states import draw_states
from ebtsim.files import SINGAPORE
from ebtsim.host import Host
from ebtsim.journal import Query
from ebtsim.market import Act, Advance, Receive, Transaction
from tests.support.console import HOSTILE, standard
from tests.support.market import BETA, body

FIRST = f"{BETA}:000001"


def to(month, day):
    return Advance(datetime(2025, month, day, 10, tzinfo=SINGAPORE))


def transfer(day="20250506"):
    return Receive(BETA, "Consumer Transfer", body(ActionDate=f"{day}000000"))


def played(*inputs, look=None):
    with Host(standard()) as host:
        for input in inputs:
            host.submit(input).result()
        return html.fromstring(
            host.read(look) if look else draw(host.entries(Query(bodies=True)), standard())
        )


def texts(figure, xpath):
    return [" ".join(found.text_content().split()) for found in figure.xpath(xpath)]


def test_parties_go_across_and_days_down_the_side():
    closure = Act("close-account", "consumer", {"account": "9301000011", "date": "2025-06-03"})
    figure = played(transfer(), to(4, 22), closure, to(4, 26))
    assert texts(figure, "//*[@class='parties']//b") == ["Consumer", "Beta Energy", "MSSL", "Alpha Power"]
    assert figure.xpath("//time/@datetime") == ["2025-04-14", "2025-04-15", "2025-04-22", "2025-04-26"]
    assert texts(figure, "//*[@class='gap']")[0] == "7 days later: 4 business days, past Good Friday"
    assert [row.get("class").split()[-3:] for row in figure.xpath("//li")] == [
        ["right", "from-2", "to-3"],
        ["left", "from-2", "to-3"],
        ["right", "from-3", "to-4"],
        ["box", "from-4", "to-4"],
        ["right", "from-1", "to-3"],
        ["box", "from-3", "to-3"],
    ]
    assert texts(figure, "//li")[:4] == [
        "Beta Energy to MSSL: A Consumer Transfer Crust & Crumb Bakery, for Tue 2025-05-06",
        "MSSL to Beta Energy: A Validation Acknowledgement pass",
        "MSSL to Alpha Power: A Change Pending for Tue 2025-05-06",
        "Alpha Power: A Deadline missed",
    ]


def test_a_senders_own_words_stay_text():
    figure = played(Receive(HOSTILE, HOSTILE, f"<a><TransactionId>{HOSTILE}"), transfer())
    assert figure.xpath("//script | //img | //@style") == []
    assert HOSTILE in figure.text_content()


def test_parties_past_the_last_lane_share_it():
    figure = played(*(Receive(f"93000001{number:02}", "Consumer Transfer", body()) for number in range(30)))
    assert texts(figure, "//*[@class='parties']/*")[9:] == ["Others 22 parties"]
    classes = {name for row in figure.xpath("//li/@class") for name in row.split() if name[-1].isdigit()}
    assert all(f".{name} " in stylesheet() for name in classes)


def test_an_empty_journal_is_drawn():
    assert html.fromstring(draw([], standard())).xpath("//li") == []


def test_a_calendar_names_the_days_that_matter():
    figure = played(transfer(), look=lambda core: weeks_of(core, core.transactions[FIRST]).__html__())
    legend = dict(zip(texts(figure, "//dt"), texts(figure, "//dd"), strict=True))
    assert (
        legend.items()
        >= {
            "Today": "Mon 2025-04-14",
            "Answer due": "Tue 2025-04-15",
            "Earliest allowed": "Tue 2025-04-15",
            "Good Friday": "Fri 2025-04-18",
            "Last day to cancel": "Thu 2025-05-01",  # its next three business days are 2, 5 and 6 May
            "Action date": "Tue 2025-05-06",
            "Latest allowed": "Sun 2025-07-13",
        }.items()
    )


def test_a_calendar_leaves_out_a_long_run_of_empty_weeks():
    figure = played(
        transfer("20250710"), look=lambda core: weeks_of(core, core.transactions[FIRST]).__html__()
    )
    assert figure.xpath("//tr/td[@data-day][1]/@data-day") == ["2025-04-14", "2025-07-07", "2025-07-14"]
    assert texts(figure, "//td[@colspan]") == ["weeks left out"]


@pytest.mark.parametrize(
    ("kind", "state", "lit", "has_objections"),
    [
        ("transfer", "scheduled", "Scheduled", False),
        ("dr-transfer", "awaiting-termination", "Awaiting termination", True),
        ("dr-transfer", "rejected", "Rejected", False),
    ],
)
def test_a_state_diagram_has_its_kinds_states_with_one_lit(kind, state, lit, has_objections):
    transaction = Transaction(FIRST, kind, standard().start, state, standard().rulebook.states[state].outcome)
    figure = html.fromstring(draw_states(standard().rulebook, transaction))
    assert texts(figure, "//g[contains(@class, 'current')]/text[1]") == [lit]
    assert ("Objection period" in texts(figure, "//g/text[1]")) == has_objections
