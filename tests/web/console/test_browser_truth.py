"""In Chromium: a page follows its market, and never says what is not so."""

import json
import re
import subprocess
import sys
import time

import pytest
from playwright.sync_api import expect

from ebtsim.certify.progress import CaseProgress, Progress
from ebtsim.host.auth import Credentials
from ebtsim.host.conduct import Conduct
from ebtsim.journal import Query
from ebtsim.market import Act
from tests.support.bus import Raw
from tests.support.certifying import attached
from tests.support.console import MAIN, click, play, serving, standard
from tests.support.faults.messages import NeverAcknowledges
from tests.support.market import ALPHA, BAKERY, BETA, FLAT, GAMMA, body
from tests.support.participants import START
from tests.support.waiting import PATIENCE_SECONDS

FIRST = f"{BETA}:000001"
SECRET = "an-operator's-own-long-secret"


def test_a_mass_transfer_lists_its_items_and_each_item_leads_back(page, markets):
    host = markets.get("main")
    items = [{"AccountNumber": "bakery"}, {"AccountNumber": "cafe", "Postcode": "000001"}]
    play(host, BETA, "Mass Consumer Transfer", items=items)
    page.goto(f"{MAIN}/transactions/{FIRST}")
    expect(page.locator("#items h2")).to_have_text("Its items 1 pending 1 rejected")
    expect(page.locator("main")).not_to_contain_text(
        re.compile("completed|taken effect|nothing is owed", re.I)
    )
    expect(page.locator("#items")).to_contain_text("postcode-matches")
    page.locator("#items").get_by_role("link", name="Crust & Crumb Bakery").click()
    click(page, f"mass transfer {FIRST}", "link")
    host.submit(Act("terminate", "MSSL", {"transaction": f"{BETA}:000002"})).result()
    expect(page.locator("#items h2")).to_have_text("Its items 1 terminated 1 rejected")


def test_a_displaced_request_and_its_displacer_link_to_each_other(page, markets):
    host = markets.get("main")
    play(host, BETA, "Consumer Transfer", AccountNumber=BAKERY, ActionDate="20250520000000")
    play(host, ALPHA, "Account Closure", AccountNumber=BAKERY, ActionDate="20250506090000")
    page.goto(f"{MAIN}/transactions/{ALPHA}:000001")
    standing = page.locator("#standing")
    expect(standing).to_contain_text(
        "It displaced Transfer: Crust & Crumb Bakery, which was for Tue 2025-05-20"
    )
    expect(standing).to_contain_text("Beta Energy was sent a Transaction Terminated Notification")
    standing.get_by_role("link", name="Transfer: Crust").click()
    expect(standing).to_contain_text("It was displaced by Account closure: Crust & Crumb Bakery")
    standing.locator("a.rule").click()
    expect(page.locator("tbody tr")).to_have_count(1)
    expect(page.locator("main")).to_contain_text("Market Participant User Manual")


def test_the_simulator_is_said_not_to_answer_only_when_it_does_not(page, markets):
    host, lost = markets.get("main"), page.locator("#lost")
    page.goto(MAIN)
    page.get_by_label("Date to move").fill("2025-01-01")
    click(page, "Go")
    expect(page.locator("main")).to_contain_text("never goes back")
    play(host, BETA, "Consumer Transfer", AccountNumber=BAKERY)
    expect(page.locator("#move-due")).to_be_enabled()
    expect(lost).to_be_hidden()

    page.goto(f"{MAIN}/transactions/{FIRST}")
    markets.reset("main")
    expect(page.locator("#notice")).to_contain_text("has been reset")
    expect(page.locator("main")).to_contain_text("has no transaction")
    expect(lost).to_be_hidden()

    markets.fork("main-fork-1", markets.get("main"), 1)
    page.goto("/markets/main-fork-1")
    markets.delete("main-fork-1")
    expect(page.locator("main")).to_contain_text("it has been deleted")
    expect(lost).to_be_hidden()

    with serving() as (others, web):
        others.create("main", standard())
        page.goto(web.url)
    expect(lost).to_contain_text("does not answer")


def test_a_rewind_is_before_what_a_party_sent_by_itself(page, markets):
    host = markets.create("auto", standard(), Conduct(parties={"all": "prompt"}))
    acknowledgement = play(host, BETA, "Consumer Transfer", AccountNumber=BAKERY)[-1]
    page.goto(f"/markets/auto/journal/{acknowledgement.number}")
    click(page, "Rewind and try again")
    expect(page.locator("main")).to_contain_text("In it, Alpha Power does not answer by itself")
    fork = markets.get("auto-fork-1")
    assert fork.entries(Query(type="Transaction Acknowledgement")) == []
    click(page, "Send as Alpha Power")
    expect(page.locator(".states .current")).to_contain_text("Scheduled")


def test_every_day_that_passes_is_green_even_a_holiday(page):
    page.goto(f"{MAIN}/send?account={BAKERY}")
    fills = {
        day: page.locator(f"td[data-day='2025-04-{day}']").evaluate(
            "cell => getComputedStyle(cell).backgroundColor"
        )
        for day in (14, 17, 18, 19)
    }
    assert fills[17] == fills[18] == fills[19] != fills[14]  # The 18th is Good Friday, and the 14th is today.


def test_the_journal_finds_every_consumer_that_fits_and_the_files_that_list_them(page, markets):
    host = markets.get("main")
    play(host, GAMMA, "Consumer Transfer", AccountNumber="shuttered")
    play(host, GAMMA, "Consumer Transfer", AccountNumber="coldstore")
    play(host, GAMMA, "Consumer Transfer", AccountNumber=FLAT)
    for act, to in (("send-invoice", BETA), ("send-usage", BETA), ("send-invoice", "9301000007")):
        host.submit(Act(act, "MSSL", {"to": to})).result()
    page.goto(f"{MAIN}/journal")
    page.get_by_label("Search the journal").fill("store")
    click(page, "Search")
    request = ["Validation Acknowledgement", "Consumer Transfer"]
    rows = page.locator("#rows tbody th")
    expect(rows).to_have_text(["Usage Data", "Invoice Data", "Change Pending", *request, *request])
    page.get_by_label("Only rejections").check()
    click(page, "Search")
    expect(rows).to_have_text(request)
    page.locator("a.rule").first.click()
    expect(page.locator("tbody tr")).to_have_count(1)


@pytest.mark.parametrize(
    "broker", ["embedded", "rabbitmq", pytest.param("activemq", marks=pytest.mark.prove)]
)
def test_an_open_form_follows_what_arrives_over_stomp(page, request, broker):
    server = None if broker == "embedded" else request.getfixturevalue(broker)
    with serving(server.url if server else broker) as (markets, web):
        name = f"console-{time.time_ns()}"
        host = markets.create(name, standard())
        page.goto(f"{web.url}/markets/{name}/send?sender={BETA}&account={FLAT}")
        page.get_by_label("UserId").fill("typed")
        address = markets.bus.address
        logins = {"login": address.login, "passcode": address.passcode} if server and address.login else {}
        client = Raw(address).connect(**logins)
        headers = {"destination": markets.bus.naming.inbound(name, BETA), "X-JMS-TYPE": "Consumer Transfer"}
        client.request("SEND", headers, body(ActionDate="20250506000000").encode())
        client.close()
        expect(page.locator("#latest")).to_contain_text("Change Pending to Alpha Power")
        expect(page.get_by_label("TransactionId")).to_have_value(f"{BETA}:000002")
        host.advance(lambda core: core.now.replace(day=15)).result()
        expect(page.locator("#dates td.today")).to_have_attribute("data-day", "2025-04-15")
        expect(page.get_by_label("UserId")).to_have_value("typed")
        click(page, "Send as Beta Energy")
        expect(page.locator("h1")).to_have_text("Transfer: Marina Flat pending")


def test_a_lost_cookie_leads_to_a_page_and_a_trainer_stays_the_trainer(page):
    with serving(credentials=Credentials(SECRET)) as (markets, web):
        seats = [markets.create(f"seat-{number}", standard()) for number in (10, 2)]
        token = Credentials(SECRET).token(seats[1])
        page.goto(f"{web.url}/markets/seat-2/journal")
        page.get_by_label("Or paste a token").fill(token)
        click(page, "Sign in")
        expect(page).to_have_url(f"{web.url}/markets/seat-2/journal")
        expect(page.locator(".bar")).to_contain_text("Signed in to one market")
        page.goto(f"{web.url}/?token={SECRET}")
        page.goto(f"{web.url}/markets/seat-2?token={token}")
        page.goto(f"{web.url}/markets")
        expect(page.locator("tbody th")).to_have_text(["seat-2", "seat-10"])


def test_someone_who_certifies_by_hand_sees_all_that_they_need(page, web):
    cases = [
        CaseProgress("a", "Ask", "waiting", "Take over account 1.", gives_up_at=time.time() + 26.5 * 3600),
        CaseProgress("b", "Answer", "failed", "Too late.", remedy="Answer by the next business day."),
    ]
    progress = web.app.state.certification = Progress(
        "Beta", standard().start, cases, ("/queue/out", "/queue/in")
    )
    page.goto("/")
    progress.question, progress.rejected = (
        "Who supplies account 1?",
        ["The postcode is wrong (postcode-matches)."],
    )
    for words in (
        "Who supplies account 1?",
        "The postcode is wrong",
        "Your system reads/queue/out",
        "next message: 26 h",
        "Remedy: Answer by the next business day.",
    ):
        expect(page.get_by_text(words).or_(page.locator("dl", has_text=words)).last).to_be_visible()
    click(page, "postcode-matches", "link")
    expect(page.locator("tbody th")).to_have_text(["postcode-matches"])


def test_a_certifications_page_ends_as_its_report_does(page, tmp_path):
    (tmp_path / "waivers.yaml").write_text("- {case: gain, reason: Not built yet.}", encoding="utf-8")
    with attached(NeverAcknowledges) as options:
        command = [
            sys.executable,
            "-m",
            "ebtsim",
            "certify",
            "certification/retailer/gain",
            "certification/retailer/lose",
        ]
        command += [
            "--as",
            ALPHA,
            "--start",
            START,
            "--quiet",
            "0.2",
            "--http-port",
            "0",
            "--json",
            "report.json",
        ]
        command += ["--waivers", "waivers.yaml", "--timeout", "3"]
        with subprocess.Popen(
            [*command, *map(str, options)],
            cwd=tmp_path,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            text=True,
        ) as process:
            try:
                ready = next(line for line in process.stdout if line.startswith("ready"))
                page.goto(ready.split()[2])
                expect(page.locator("#lost")).to_contain_text("The run has ended")
                said = process.communicate(timeout=PATIENCE_SECONDS)[0]
            finally:
                process.kill()
    report = json.loads((tmp_path / "report.json").read_bytes())
    shown = page.locator("#rows tbody .tag").all_inner_texts()
    assert shown == [case["verdict"].replace("-", " ") for case in report["scenarios"]]
    assert {"failed", "waived"} <= set(shown)
    assert page.locator("#verdict").inner_text() in said
    with page.expect_download() as saved:
        click(page, "Save the report", "link")
    assert report["scenarios"][0]["title"] in saved.value.path().read_text(encoding="utf-8")
