"""The console's pages and forms, with no script running."""

import subprocess
import sys
from datetime import date

import pytest
from lxml import html

from ebtsim.certify.progress import CaseProgress, Progress
from ebtsim.diagrams.rule_links import RuleLinks
from ebtsim.host.auth import Credentials
from ebtsim.journal import Query
from ebtsim.market import Receive
from ebtsim.web.console import PAGES
from tests.support.console import MAIN, Visitor, definition_of, hostile_market, serving, standard
from tests.support.market import ALPHA, BAKERY, BETA, EMC, FLAT, FLEX, PEAK, body
from tests.support.serving import Serve

SECRET = "an-operator's-own-long-secret"
FIRST = f"{BETA}:000001"


def transfer(visitor, account=BAKERY, day="2025-05-06", market=MAIN):
    return visitor.get(f"{market}/send", sender=BETA, account=account).submit(ActionDate=day)


def verdicts(host):
    replies = host.entries(Query(type="Validation Acknowledgement"))
    return [[reason.rule for reason in reply.reasons] for reply in replies]


@pytest.mark.parametrize(
    ("sender", "type", "account", "count"),
    [
        (BETA, "Consumer Transfer", "flat", 1),
        (BETA, "Non Market to Market Consumer Transfer", "8901000014", 1),
        (BETA, "Mass Consumer Transfer", "bakery, 9301000005;kiosk", 3),
        (ALPHA, "Account Closure", "cafe", 1),
        ("9301000007", "Temporary Disconnection Voluntary", "plant", 1),
        (ALPHA, "Billing Option Change", "bakery", 1),
        (ALPHA, "Consumer History", "bakery", 1),
        (ALPHA, "Special Read", "flat", 1),
        (ALPHA, "Meter Option Change", "flat", 1),
        (PEAK, "Demand Response Registration Transfer", "mill", 1),
        (FLEX, "Demand Response De-Registration", "mill", 1),
        (EMC, "Raw Price Document", "", 1),
    ],
)
def test_each_request_passes_as_its_form_is_filled_in(visitor, markets, sender, type, account, count):
    visitor.get(f"{MAIN}/send", sender=sender, type=type, account=account).submit()
    assert visitor.status == 200
    assert verdicts(markets.get("main")) == [[]] * count
    assert markets.get("main").entries(Query(type="warning")) == []


def test_each_partys_first_form_and_each_types_first_form_pass(visitor, markets):
    host, rulebook = markets.get("main"), standard().rulebook
    types = dict.fromkeys(
        kind.message for kind in rulebook.kinds.values() if kind.message and not kind.follows
    )
    queries = [{"type": type} for type in (*types, "Transaction Acknowledgement", "Termination Notification")]
    queries += [{"sender": party} for party in (ALPHA, BETA, EMC, FLEX, "9301000007")]
    queries[:0] = [{"account": account} for account in ("9301000014", "9301000009", "9301000011")]
    for query in queries:
        before = host.last_number
        assert visitor.get(f"{MAIN}/send", **query).submit().status == 200, (query, visitor.response.text)
        assert host.entry(before + 1).reasons == (), query


def test_each_acts_first_form_passes_or_says_why_not(visitor, markets):
    host, refused = markets.get("main"), {}
    for act in standard().rulebook.acts:
        warned = bool(visitor.get(f"{MAIN}/act", act=act).texts("//*[@id='forecast']/h3"))
        before = host.last_number
        visitor.submit()
        if reasons := host.entry(before + 1).reasons:
            refused[act] = warned or reasons
    assert refused == {"meter-ready": True}  # No meter is being fitted.


def test_a_form_that_is_sent_twice_acts_once(visitor, markets):
    form = dict(visitor.get(f"{MAIN}/send").page.xpath("//form[contains(@class, 'draft')]")[0].form_values())
    first = visitor.post(f"{MAIN}/send", **form).response.url
    assert visitor.post(f"{MAIN}/send", **form).response.url == first
    assert verdicts(markets.get("main")) == [[]]


def test_an_id_that_is_taken_while_the_form_is_open_is_replaced_unless_it_was_typed(visitor, markets):
    host = markets.get("main")
    visitor.get(f"{MAIN}/send", sender=BETA, account=FLAT)
    host.submit(Receive(BETA, "Consumer Transfer", body(ActionDate="20250506000000"))).result()
    assert visitor.submit().response.url.path.endswith(f"{BETA}:000002")
    visitor.get(f"{MAIN}/send", sender=BETA, account="cafe", TransactionId=FIRST).submit()
    assert [bool(rules) for rules in verdicts(host)] == [False, False, True]


def test_what_is_no_longer_owed_is_not_acknowledged_again(visitor):
    form = {"sender": ALPHA, "type": "Transaction Acknowledgement", "about": FIRST}
    assert transfer(visitor).post(f"{MAIN}/acknowledge", **form).status == 200
    assert "Alpha Power no longer owes" in visitor.post(f"{MAIN}/acknowledge", **form).text


def test_each_rule_and_reading_links_to_a_row_of_its_own(visitor):
    rulebook = standard().rulebook
    link = RuleLinks(rulebook, f"{MAIN}/rules")
    for id in (
        *list(rulebook.validations)[::9],
        *list(rulebook.conflicts)[::9],
        *list(rulebook.readings)[::9],
    ):
        assert id in visitor.get(html.fromstring(link(id)).get("href")).texts("//tbody//th")
    assert (
        link("<b> by [reading cancel-window] or no-such").striptags()
        == "<b> by [reading cancel-window] or no-such"
    )
    assert link("<b> by [reading cancel-window] or no-such").count("<") == 2


def test_an_aggregator_objects_and_terminates_by_the_links_on_the_page(visitor):
    visitor.get(f"{MAIN}/send", sender=PEAK, account="mill").submit()
    here = visitor.response.url.path
    visitor.post(
        f"{MAIN}/acknowledge",
        sender=FLEX,
        type="Transaction Acknowledgement",
        about=f"{PEAK}:000001",
        back=here,
    )
    # Three business days from Mon 14 April.
    assert "Objection perioduntil Thu 2025-04-17" in visitor.text
    visitor.follow("//a[.='Object as Flex Response']").submit()
    visitor.follow("//a[.='Terminate as Flex Response']").submit()
    assert visitor.texts("//h1") == ["DR transfer: Tuas Mill terminated"]


def test_a_late_acknowledgement_leads_to_the_form_for_a_new_date(visitor):
    here = transfer(visitor, day="2025-04-15").response.url.path
    visitor.post(f"{MAIN}/clock", to="2025-04-17", back=here)
    assert "by Tue 2025-04-15 late" in visitor.text
    assert visitor.get(f"{MAIN}/transactions", show="late").rows == ["Transfer: Crust & Crumb Bakery"]
    for party in (ALPHA, BETA):
        visitor.post(
            f"{MAIN}/acknowledge", sender=party, type="Transaction Acknowledgement", about=FIRST, back=here
        )
    visitor.follow("//a[.='Give a date as Beta Energy']").submit()
    # The next business day is past Good Friday and the weekend.
    assert "Action dateMon 2025-04-21" in visitor.text
    assert "First asked forTue 2025-04-15" in visitor.text


def test_every_act_has_a_form_that_the_market_can_read(visitor, markets):
    acts = standard().rulebook.acts
    transfer(visitor)
    given = {
        "transaction": FIRST,
        "dra": FLEX,
        "facility": "FLEX-1",
        "factor": "2",
        "data": "x",
    }
    for act in acts.values():
        given["account"] = FLAT if act.id == "fail-read" else "9301000016"
        visitor.get(
            f"{MAIN}/act", act=act.id, **{name: given[name] for name in act.arguments if name in given}
        )
        assert visitor.submit().status == 200
    done = markets.get("main").entries(Query(kinds=("act",)))
    assert [entry.type for entry in done] == list(acts)
    assert [str(reason) for entry in done for reason in entry.reasons if reason.rule == "act-form"] == []


def test_a_refused_act_shows_why_and_can_be_tried_again(visitor):
    visitor.get(f"{MAIN}/act", act="close-account", account=BAKERY, by="consumer").submit(
        date="2025-04-01T09:00"
    )
    assert "act-date-future" in visitor.text
    visitor.post(f"{MAIN}/journal/2/fork", again="yes").submit(date="2025-05-02T09:30")
    assert visitor.response.url.path == "/markets/main-fork-1/transactions/9300000000:000001"
    assert "Fri 2025-05-02 09:30" in visitor.text


@pytest.mark.parametrize(
    ("form", "now"),
    [
        ({"move": "day"}, "2025-04-18 10:00:00"),
        ({"move": "business-day"}, "2025-04-21 10:00:00"),
        ({"move": "due"}, "2025-04-22 00:00:00"),
        ({"to": "2025-06-01"}, "2025-06-01 00:00:01"),
    ],
)
def test_the_clock_moves_from_the_eve_of_good_friday(visitor, markets, form, now):
    host = markets.create("eve", standard("2025-04-17"))
    transfer(visitor, market="/markets/eve")
    visitor.post("/markets/eve/clock", **form)
    assert f"{host.now:%Y-%m-%d %H:%M:%S}" == now


@pytest.mark.parametrize(
    ("path", "form", "status", "words"),
    [
        ("clock", {"to": "2025-04-01"}, 409, "never goes back"),
        ("clock", {"to": "soon"}, 422, "The clock was not moved"),
        ("clock", {"to": "2035-01-01"}, 422, "1,100 days at most"),
        ("send", {"type": "Change Pending"}, 404, "Participants send no message"),
        ("acknowledge", {"type": "Account Closure"}, 404, "is no acknowledgement"),
        ("act", {"act": "vanish"}, 404, "There is no act"),
        ("journal/99/fork", {}, 404, "no entry"),
        ("delete", {}, 422, "only forks"),
        ("send", {"type": "x" * 1_000_000}, 413, "1,000,000 bytes"),
        ("walkthroughs/cancelling", {"entry": "999"}, 422, "no entry 999"),
    ],
)
def test_a_form_that_cannot_be_used_says_why_and_changes_nothing(visitor, markets, path, form, status, words):
    visitor.post(f"{MAIN}/{path}", **form)
    assert (visitor.status, markets.names(), markets.get("main").last_number) == (status, ["main"], 1)
    assert words in visitor.text


def test_a_form_returns_only_to_its_own_market(visitor):
    visitor.client.follow_redirects = False
    for back in ("https://localhost/", "//localhost", "/markets/mainly"):
        response = visitor.client.post(f"{MAIN}/clock", data={"move": "day", "back": back})
        assert response.headers["location"] == MAIN


@pytest.mark.parametrize(
    "odd",
    [
        "",
        "-1",
        "9" * 40,
        "²",
        "\x00\x1b",
        "<b>%s{0}",
        "2025-13-45",
        "9999-12-31",
        "0001-01-01",
        "𠀀" * 300,
    ],
)
def test_no_page_fails_on_odd_values(visitor, odd):
    transfer(visitor)
    names = "q skip before entry show party sender about account table act date day by ActionDate PeriodTo to move"
    values = dict.fromkeys(names.split(), odd)
    for address in PAGES:
        method, path = address.replace("~", MAIN).split()
        path = path.format(account=BAKERY, id=FIRST, entry=2, name="nothing")
        if method == "GET":
            visitor.get(path, **values)
        elif not path.endswith("reset"):
            visitor.post(path, **values)
        assert visitor.status < 500, address
    assert visitor.get(f"{MAIN}/act", act="transfer", date=odd).status == 200
    visitor.get(f"{MAIN}/send", sender=BETA, account=BAKERY, ActionDate=odd)
    assert visitor.submit(ConsumerName=odd, ActionDate=odd, TransactionId=odd).status == 200


def test_whatever_a_live_client_sends_can_be_shown(visitor, markets):
    host = markets.get("main")
    for sender, type, sent in [
        ("", "", b"\xff\xfe<"),
        ("stranger", "Consumer Transfer", "<ConsumerTransfer>"),
        (BETA, "Usage Data", "<DispatchData/>"),
        (BETA, "Mass Consumer Transfer", body()),
        (
            BETA,
            "Consumer Transfer",
            body(TransactionId=f"{BETA}:000002", ActionDate="soon", AccountNumber="1"),
        ),
        (BETA, "Consumer Transfer", body(TransactionId=f"{BETA}:000003", AccountNumber="1234567890")),
    ]:
        host.submit(Receive(sender, type, sent)).result()
    for number in range(1, host.last_number + 1):
        assert visitor.get(f"{MAIN}/journal/{number}").status == 200
        assert visitor.post(f"{MAIN}/journal/{number}/fork", again="yes").status == 200
    for id in host.read(lambda core: list(core.transactions)):
        assert "Rule" in visitor.get(f"{MAIN}/transactions/{id}").text
    assert "No sender" in visitor.get(MAIN).text
    assert visitor.get(f"{MAIN}/journal/2/body").response.content == b"\xff\xfe<"


def test_a_rejection_shows_the_days_that_would_have_passed(visitor):
    transfer(visitor, FLAT, "2025-04-22")
    allowed = visitor.page.xpath("//td[contains(@class, 'allowed')]/@data-day")
    # After five business days, and never on the day after a Saturday, a Sunday or Labour Day.
    assert allowed[:7] == [f"2025-04-{day}" for day in (23, 24, 25, 26, 29, 30)] + ["2025-05-01"]
    assert "2025-05-02" not in allowed
    assert visitor.page.xpath("//td[contains(@class, 'refused')]/@data-day") == ["2025-04-22"]


def test_consumers_are_paged_and_found_among_a_million(visitor, markets):
    market = hostile_market() | {"population": {"size": 1_000_000, "suppliers": {"alpha": 1}}}
    markets.create("big", definition_of(market))
    consumers = "/markets/big/consumers"

    def accounts():
        return visitor.texts("//tbody/tr/td[1]")

    visitor.get(consumers)
    assert accounts() == [BAKERY, *(f"935{n:07}" for n in range(1, 50))]
    visitor.follow("//a[@rel='next']")
    assert accounts()[0] == "9350000050"
    visitor.get(consumers, skip=999_999)
    assert (accounts(), visitor.texts("//a[@rel='next']")) == (["9350999999", "9351000000"], [])
    for words, found in [
        ("9350765432", ["9350765432"]),
        ("8950765432", ["9350765432"]),
        ("9351000001", []),
        ("ALERT", [BAKERY]),
    ]:
        visitor.get(consumers, q=words)
        assert accounts() == found
    assert "pending" in transfer(visitor, "9350765432", "2025-03-21", "/markets/big").texts("//h1")[0]
    assert "would reject this" in visitor.get("/markets/big/send", account="9359999999").text


def test_transactions_and_the_journal_are_searched_and_paged(visitor, markets):
    host = markets.get("main")
    transfer(visitor, FLAT)
    for number in range(2, 62):
        host.submit(Receive(BETA, "Consumer Transfer", body(TransactionId=f"{BETA}:{number:06}"))).result()
    transactions, journal = f"{MAIN}/transactions", f"{MAIN}/journal"
    assert len(visitor.get(transactions).rows) == 50
    assert visitor.follow("//a[@rel='next']").rows[10:] == ["Transfer: Marina Flat"]
    for query in ({"q": "marina"}, {"q": FLAT}, {"q": ":000001"}, {"show": "waiting"}):
        assert visitor.get(transactions, **query).rows == ["Transfer: Marina Flat"]
    story = ["Change Pending", "Validation Acknowledgement", "Consumer Transfer"]
    assert visitor.get(journal, q="Marina").rows == visitor.get(journal, q=FIRST).rows == story
    assert visitor.get(journal, party=ALPHA).rows == ["Change Pending"]
    # The opening, three entries for the transfer, and two for each rejection.
    assert len(visitor.get(journal).follow("//a[@rel='next']").follow("//a[@rel='next']").rows) == 124 - 100
    assert len(visitor.get(MAIN).texts("//*[@id='story']//li")) == 80
    assert "Marina Flat, for Tue 2025-05-06" in visitor.follow("//a[.='Earlier messages']").text


def test_usage_is_drawn_and_an_invoice_is_a_table(visitor):
    visitor.get(f"{MAIN}/act", act="send-usage", to=BETA).submit().follow("//a[.='Open the file']")
    assert len(visitor.page.xpath("//*[@class='datafile']//svg")) == 2  # the laundry and the cold store
    visitor.get(f"{MAIN}/act", act="send-invoice", to=BETA).submit().follow("//a[.='Open the file']")
    assert any(row.startswith("Amount payable") for row in visitor.texts("//*[@class='datafile']//tr"))


def test_the_conflict_matrix_leads_to_its_rule(visitor):
    visitor.get(f"{MAIN}/rules")
    cell = "//a[starts-with(@title, 'Transfer to retailer meets a pending Account closure')]"
    assert visitor.texts(cell) == ["TRR"]
    assert "transfer-after-closure" in visitor.follow(cell).texts("//tbody//th")
    assert "mpr-to-ebs-by-sender" in visitor.get(f"{MAIN}/rules", table="terminations").text


def test_a_reset_forgets_and_a_fork_can_be_deleted(visitor, markets):
    transfer(visitor).post(f"{MAIN}/journal/2/fork").post(f"{MAIN}/reset")
    assert "Nothing has happened yet" in visitor.text
    assert [markets.get(name).last_number for name in markets.names()] == [1, 4]
    visitor.post("/markets/main-fork-1/delete")
    assert (markets.names(), visitor.response.url.path) == (["main"], MAIN)


def test_a_certification_is_watched_and_cannot_be_swayed(visitor, web, markets):
    assert visitor.get("/certification").status == 404
    cases = [
        CaseProgress("a", "Ask", "waiting", "Take over account 1."),
        CaseProgress("b", "Answer", "failed", "Too late."),
    ]
    web.app.state.certification = Progress("Beta Energy", standard().start, cases)
    visitor.get("/")
    assert all(
        words in visitor.text for words in ("1 of 2 cases finished", "Take over account 1.", "Too late.")
    )
    assert visitor.post(f"{MAIN}/clock", move="day").status == 403
    assert markets.get("main").now.date() == date(2025, 4, 14)


def test_a_token_reaches_only_its_own_market_and_its_forks():
    with serving(credentials=Credentials(SECRET)) as (markets, web), Visitor(web.url) as visitor:
        own, _ = markets.create("own", standard()), markets.create("other", standard())
        assert visitor.get("/markets/own").status == 401
        assert visitor.get("/", token=markets.credentials.token(own)).response.url == f"{web.url}/markets/own"
        for address in PAGES:
            method, path = address.format(account=BAKERY, id=FIRST, entry=1, name="cancelling").split()
            for market in ("other", "absent") if "~" in path else ():
                ask = visitor.get if method == "GET" else visitor.post
                assert ask(path.replace("~", f"/markets/{market}")).status == 403, address
        assert visitor.post("/markets/own/journal/1/fork").status == 200
        assert visitor.post("/markets/own/walkthroughs/cancelling", entry=4).status == 200
        assert visitor.get("/markets").texts("//tbody//th") == ["own", "own-fork-1", "own-fork-2"]


def test_each_seat_gets_a_link_to_a_market_of_its_own():
    with Serve("--seats", 2, env={"EBTSIM_TOKEN": SECRET}) as serve, Visitor(serve.url) as visitor:
        links = [serve.process.stdout.readline().split()[-1] for _ in range(2)]
        assert SECRET not in "".join(links)
        assert "Reset the market" in visitor.get(links[0]).text
        transfer(visitor, day="2025-03-21", market="/markets/seat-1")
        assert visitor.get("/markets/seat-2").status == visitor.get(MAIN).status == 403
        assert "Nothing has happened yet" in visitor.get(links[1]).text


def test_serves_options_reach_its_walkthroughs_and_its_stored_seats(tmp_path):
    options = ("--seats", 1, "--db", tmp_path / "class.db", "--start", "2026-02-02")
    with Serve(*options) as serve:
        serve.stop()
    with Serve(*options, "--answer", "alpha=prompt") as serve, Visitor(serve.url) as visitor:
        assert "Mon 2026-02-02 10:00" in visitor.get("/markets/seat-1/walkthroughs/late-acknowledgement").text
        assert "Nobody owes anything" in visitor.post(visitor.response.url.path, entry=4).text
        assert "Scheduled" in transfer(visitor, day="2026-02-20", market="/markets/seat-1").texts("//h2")


def test_a_class_of_twelve_has_room_for_its_what_ifs(visitor, markets):
    for seat in range(12):
        host = markets.create(f"seat-{seat}", standard())
        for _ in range(6):
            markets.fork(markets.unused_name(f"{host.name}-fork-"), host, 1)
    assert visitor.post("/markets/seat-0/journal/1/fork").response.url.path == "/markets/seat-0-fork-7"


def test_jinja2_is_not_imported_at_launch():
    code = (
        "import sys, ebtsim.web.server, ebtsim.web.console.trainee_markets; sys.exit('jinja2' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
