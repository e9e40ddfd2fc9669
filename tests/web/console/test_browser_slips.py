"""In Chromium: a slip loses nothing and does nothing twice, and a newcomer's first try works."""

import csv

import pytest
from playwright.sync_api import expect

from ebtsim.journal import Query
from ebtsim.market import Act, Receive
from tests.support.command import ebtsim
from tests.support.console import MAIN, click, definition_of, double_click_slowly, hostile_market, play
from tests.support.market import ALPHA, BAKERY, BETA, FLAT, body

FIRST = f"{BETA}:000001"


def received(host):
    return [entry.type for entry in host.entries(Query(kinds=("in",)))]


def test_a_double_click_sends_acknowledges_rewinds_and_carries_on_once(page, markets):
    host = markets.get("main")
    page.goto(f"{MAIN}/send?account={BAKERY}")
    double_click_slowly(page, page.get_by_role("button", name="Send as"))
    expect(page.locator("h1")).to_contain_text("pending")
    assert received(host) == ["Consumer Transfer"]

    # Once one is acknowledged, the other's button takes its place under the pointer.
    play(host, BETA, "Consumer Transfer", AccountNumber=FLAT)
    page.goto(MAIN)
    double_click_slowly(page, page.get_by_role("button", name="Acknowledge as").first)
    expect(page.get_by_role("button", name="Acknowledge as")).to_have_count(1)
    assert received(host).count("Transaction Acknowledgement") == 1

    page.goto(f"{MAIN}/journal/2")
    double_click_slowly(page, page.get_by_role("button", name="Rewind and try again"))
    expect(page.locator("h1")).to_have_text("Send a message")
    page.goto(f"{MAIN}/walkthroughs/cancelling")
    page.get_by_role("button", name="Carry on by hand").dblclick()
    expect(page.locator("h1")).to_have_text("The market")
    assert markets.names() == ["main", "main-fork-1", "main-fork-2"]


def test_a_double_click_acts_once_however_late_the_script_or_the_second_click_is(page, markets):
    host, scripts = markets.get("main"), []
    for account in (BAKERY, FLAT):
        play(host, BETA, "Consumer Transfer", AccountNumber=account)
    buttons = page.get_by_role("button", name="Acknowledge as")

    def hold(route):
        scripts.append(route)

    page.route("**/console.js", hold, times=1)
    page.goto(MAIN, wait_until="commit")
    while not scripts:
        page.wait_for_timeout(100)
    page.wait_for_timeout(300)
    assert buttons.count() == 0
    scripts[0].continue_()
    double_click_slowly(page, buttons.first, milliseconds=1000)
    assert received(host).count("Transaction Acknowledgement") == 1


def test_delete_asks_first_and_a_stale_page_deletes_nothing(page, markets):
    for name in ("main-fork-1", "main-fork-2"):
        markets.fork(name, markets.get("main"), 1)
    page.goto("/markets")
    page.get_by_role("button", name="Delete main-fork-1").click()
    assert len(markets.names()) == 3
    double_click_slowly(page, page.get_by_role("button", name="Delete the fork"))
    expect(page.locator("tbody th")).to_have_text(["main", "main-fork-2"])
    markets.delete("main-fork-2")
    markets.fork("main-fork-2", markets.get("main"), 1)
    click(page, "Delete main-fork-2")
    click(page, "Delete the fork")
    expect(page.locator("main")).to_contain_text("Nothing was done")
    assert markets.names() == ["main", "main-fork-2"]


@pytest.mark.parametrize(
    ("path", "field", "date"), [("send", "UserId", "ActionDate"), ("act?act=close-account", "Date", "Date")]
)
def test_the_clock_leaves_an_open_form_as_it_was(page, path, field, date):
    page.goto(f"{MAIN}/{path}")
    page.get_by_label(field, exact=True).fill("2025-05-06 09:30")
    click(page, "+1 day")
    expect(page.locator("#dates td.today")).to_have_attribute("data-day", "2025-04-15")
    page.get_by_label("Date to move").fill("2025-01-01")
    click(page, "Go")
    expect(page.locator("#notice")).to_contain_text("never goes back")
    expect(page.get_by_label(field, exact=True)).to_have_value("2025-05-06 09:30")
    page.reload()
    expect(page.get_by_label(field, exact=True)).to_have_value("2025-05-06 09:30")
    expect(page.get_by_label(date, exact=True)).to_have_attribute("type", "text")  # so never mm/dd/yyyy


def test_a_mass_transfer_keeps_its_dates_through_a_new_account_and_a_rewind(page, markets):
    page.goto(f"{MAIN}/send?sender={BETA}&type=Mass Consumer Transfer&account=bakery")
    dates, accounts = page.get_by_label("ActionDate"), page.get_by_label("Account numbers")
    dates.fill("2025-05-06")
    accounts.fill("cafe, bakery, 9301999999")
    accounts.press("Enter")
    expect(dates).to_have_count(3)
    expect(dates.nth(1)).to_have_value("2025-05-06")
    dates.nth(0).fill("2025-05-07")
    dates.nth(2).fill("2025-05-08")
    click(page, "Send as Beta Energy")
    expect(page.locator("#items h2")).to_have_text("Its items 2 pending 1 rejected")
    page.goto(f"{MAIN}/journal/2")
    click(page, "Rewind and try again")
    for index, day in enumerate(("2025-05-07", "2025-05-06", "2025-05-08")):
        expect(dates.nth(index)).to_have_value(day)


def test_a_rewind_after_a_mistyped_account_has_the_form_as_it_was(page, markets):
    sent = body(AccountNumber="9301999999", ActionDate="20250506000000", UserId="clerk")
    markets.get("main").submit(Receive(BETA, "Consumer Transfer", sent)).result()
    page.goto(f"{MAIN}/journal/3")
    click(page, "Rewind and try again")
    expect(page.get_by_label("AccountNumber")).to_have_value("9301999999")
    expect(page.locator("#forecast")).to_contain_text("the MSSL would reject this")
    page.get_by_label("Consumer", exact=True).select_option(FLAT)
    expect(page.get_by_label("Postcode")).to_have_value("018956")
    expect(page.get_by_label("ActionDate")).to_have_value("2025-05-06")
    expect(page.get_by_label("UserId")).to_have_value("clerk")
    click(page, "Send as Beta Energy")
    expect(page.locator("h1")).to_have_text("Transfer: Marina Flat pending")


def test_the_first_form_passes_and_says_when_a_choice_would_not(page):
    page.goto(MAIN)
    click(page, "Send a message", "link")
    expect(page.locator(".draft h2")).to_have_text("Consumer Transfer, from Beta Energy to the MSSL")
    page.get_by_label("Consumer", exact=True).select_option("9301000009")  # Beta's own laundry
    expect(page.locator(".draft h2")).to_contain_text("from Alpha Power")
    page.get_by_label("From").select_option(BETA)
    expect(page.locator("#forecast")).to_contain_text("the MSSL would reject this")
    click(page, "Play Alpha Power instead", "link")
    page.get_by_label("Postcode").fill("000001")
    expect(page.locator("#forecast")).to_contain_text("postcode-matches")
    page.get_by_label("Postcode").fill("460218")
    expect(page.locator("#forecast")).to_have_text("")
    click(page, "Send as Alpha Power")
    # It is for the next business day, so it can no longer be cancelled.
    expect(page.locator("#standing")).to_contain_text("Cancel as Alpha Power would be refused now")


def test_a_scenario_that_would_fail_is_not_saved_in_silence(page, markets):
    host = markets.get("main")
    host.submit(Act("close-facility", "EMC", {"facility": "FLEX-1", "date": "2025-05-06"})).result()
    host.submit(Act("create-facility", "EMC", {"facility": "PEAK-9", "dra": "peak"})).result()
    play(
        host,
        "9300000006",
        "Demand Response Registration Transfer",
        AccountNumber=BAKERY,
        LoadFacility="PEAK-9",
    )
    page.goto(f"{MAIN}/consumers/{BAKERY}")
    click(page, "Save its story as a scenario", "link")
    expect(page.locator("main")).to_contain_text("leaves out what was done to other consumers, facilities")
    with page.expect_download() as whole:
        click(page, "Save the whole market instead", "link")
    assert whole.value.suggested_filename == f"main-entry-{host.last_number}.yaml"
    assert "CAUTION" not in whole.value.path().read_text(encoding="utf-8")


def test_a_large_file_is_paged_totalled_and_exported(page, markets, tmp_path):
    population = {"size": 205, "suppliers": {"alpha": 1}, "ami_homes": 1}
    host = markets.create("big", definition_of(hostile_market() | {"population": population}))
    usage, invoice = (
        host.submit(Act(act, "MSSL", {"to": ALPHA})).result()[-1] for act in ("send-usage", "send-invoice")
    )
    page.goto(f"/markets/big/journal/{usage.number}")
    click(page, "Next curves", "link")
    expect(page.locator(".datafile")).to_contain_text("curves 13 to 24 of 206")
    expect(page.locator(".datafile")).to_contain_text("Total")
    with page.expect_download() as table:
        click(page, "Download as CSV", "link")
    (tmp_path / "usage.xml").write_text(usage.body, encoding="utf-8")
    lines = table.value.path().read_text(encoding="utf-8").splitlines()
    assert lines == ebtsim("data", tmp_path / "usage.xml").out.splitlines()
    assert len(list(csv.DictReader(lines))) == 206 * 48
    page.goto(f"/markets/big/journal/{invoice.number}")
    click(page, "Next consumers", "link")
    expect(page.locator(".datafile")).to_contain_text("Account 9350000205")

    for words in ("M9350000205", host.definition.consumer("9350000205").name):
        page.goto("/markets/big/consumers")
        page.get_by_label("Search consumers").fill(words)
        click(page, "Search")
        expect(page.locator("tbody td:first-of-type")).to_have_text(["9350000205"])
