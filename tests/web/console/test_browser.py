"""The console and the walkthroughs in Chromium. Any error in its console, or request elsewhere, fails a test."""

import re

import pytest
import yaml
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from ebtsim.certify.progress import CaseProgress, Progress
from ebtsim.market import Act, Receive
from tests.support.command import ebtsim
from tests.support.console import HOSTILE, MAIN, NARROW, WIDE, click, definition_of, hostile_market, standard
from tests.support.market import BAKERY, BETA, FLAT, body

FIRST = f"{BETA}:000001"


def ask_for(page, consumer, day):
    page.goto("/")
    click(page, "Play Beta Energy", "link")
    page.get_by_label("Consumer", exact=True).select_option(consumer)
    page.locator(f"#dates [value='{day}']").click()
    click(page, "Send as Beta Energy")


def findings(page):
    options = {"resultTypes": ["violations"]}
    violations = Axe().run(page, options=options).response["violations"]
    serious = [found for found in violations if found["impact"] in ("serious", "critical")]
    too_wide = page.evaluate("document.documentElement.scrollWidth > innerWidth")
    return [(page.url, found["id"], found["nodes"][0]["html"]) for found in serious] + [
        (page.url, "too wide")
    ] * too_wide


def test_a_whole_transfer_by_clicking_is_saved_as_a_scenario_that_passes(page, markets, tmp_path):
    ask_for(page, BAKERY, "2025-04-28")
    lit = page.locator(".states .current")
    expect(lit).to_contain_text("Awaiting acknowledgement")
    expect(page.locator("#standing")).to_contain_text("by Tue 2025-04-15")
    expect(page.locator("td.cancel")).to_have_attribute("data-day", "2025-04-23")
    click(page, "Acknowledge as Alpha Power")
    expect(lit).to_contain_text("Scheduled")
    click(page, "Next due: Mon 2025-04-28")
    click(page, "Acknowledge as Beta Energy")
    expect(lit).to_contain_text("Completed")
    assert markets.get("main").read(lambda core: core.consumer(BAKERY).supplier) == BETA

    click(page, "Overview", "link")
    with page.expect_download() as download:
        click(page, "Save as a scenario", "link")
    saved = tmp_path / download.value.suggested_filename
    download.value.save_as(saved)
    assert ebtsim("run", saved).status == 0
    saved.write_text(
        saved.read_text(encoding="utf-8").replace("supplier: beta", "supplier: alpha"), encoding="utf-8"
    )
    assert ebtsim("run", saved).status == 1


def test_a_rejection_is_explained_then_rewound_and_tried_with_another_date(page, markets):
    ask_for(page, FLAT, "2025-04-22")
    click(page, "Overview", "link")
    page.get_by_role("link", name="fail: transfer-lead-srlp").press("Enter")
    message = page.locator("#message")
    expect(message).to_be_focused()
    for words in (
        "The earliest date is Wed 2025-04-23",
        "section 3.1",
        "Section 4.3.6",
        "<Result>fail</Result>",
    ):
        expect(message).to_contain_text(words)
    click(page, "Rewind and try again")
    expect(page.get_by_label("ActionDate")).to_have_value("2025-04-22")
    monday = page.locator("#dates [data-day='2025-04-28']")
    expect(monday).not_to_have_class(re.compile("allowed"))
    page.get_by_label("SelfReadOption").select_option("X")
    expect(monday).to_have_class(re.compile("allowed"))
    monday.click()
    click(page, "Send as Beta Energy")
    expect(page).to_have_url(f"/markets/main-fork-1/transactions/{FIRST}")
    outcomes = [
        markets.get(name).read(lambda core: core.transactions[FIRST].outcome) for name in markets.names()
    ]
    assert outcomes == ["rejected", "pending"]


def test_what_a_live_client_sends_appears_without_a_reload(page, markets):
    page.goto(MAIN)
    page.get_by_label("Date to move").fill("2025-05-01")
    markets.get("main").submit(Receive(BETA, "Consumer Transfer", body(ActionDate="20250506000000"))).result()
    expect(page.locator("#story")).to_contain_text("MSSL to Alpha Power: Change Pending")
    expect(page.locator("#waiting")).to_contain_text("Alpha Power owes a Transaction Acknowledgement")
    expect(page.get_by_label("Date to move")).to_have_value("2025-05-01")


def test_a_name_that_is_markup_is_shown_as_text(page, markets, tmp_path):
    host = markets.create("odd", definition_of(hostile_market()))
    host.submit(Receive(BETA, "Consumer Transfer", body(ConsumerName=HOSTILE))).result()
    scenario, exported = tmp_path / "odd.yaml", tmp_path / "odd.html"
    steps = [{"say": HOSTILE, "send": "Consumer Transfer", "from": "beta", "with": {"AccountNumber": BAKERY}}]
    steps += [{"expect": "Validation Acknowledgement"}, {"expect": "Change Pending"}]
    scenario.write_text(
        yaml.dump({"title": HOSTILE, "market": hostile_market(), "steps": steps}), encoding="utf-8"
    )
    ebtsim("walk", scenario, "--html", exported)
    paths = [
        "?entry=2",
        "/consumers",
        f"/consumers/{BAKERY}",
        "/transactions",
        f"/transactions/{FIRST}",
        "/journal",
    ]
    paths += ["/journal/2", f"/send?account={BAKERY}", "/act?act=terminate"]
    for address in [*(f"/markets/odd{path}" for path in paths), exported.as_uri()]:
        page.goto(address)
        expect(page.locator("main")).to_contain_text(HOSTILE)
        assert (page.locator("img").count(), page.locator("script").count()) == (0, 1), address


def test_the_exported_file_plays_from_disk_by_keyboard(page, tmp_path):
    exported = tmp_path / "for trainees" / "holiday.html"
    ebtsim("walk", "across-a-holiday", "--html", exported)
    page.context.set_offline(True)
    page.goto(exported.as_uri())
    scene = page.locator(".scene:visible")
    expect(scene).to_contain_text("Marina Flat wants to leave")
    for key in ("ArrowRight", "Space"):
        page.keyboard.press(key)
    expect(scene).to_contain_text("Does the request pass?")
    expect(scene.locator(".fail, .reason, .allowed")).to_have_count(0)
    page.keyboard.press("PageDown")
    expect(scene.locator(".reason")).to_contain_text("The earliest date is Wed 2025-04-23")
    scene.get_by_role("link", name="Consumer Transfer").click()
    expect(page.get_by_role("dialog")).to_contain_text("<ActionDate>20250422000000</ActionDate>")
    assert findings(page) == []
    for key in ("Escape", "End", "ArrowLeft"):
        page.keyboard.press(key)
    page.reload()
    expect(page.locator("#place")).to_have_text("10 of 11")


def test_a_walkthrough_in_the_console_is_carried_on_by_hand(page, markets):
    page.goto(f"{MAIN}/walkthroughs")
    click(page, "A late acknowledgement and a new date", "link")
    click(page, "Carry on by hand")
    click(page, "Acknowledge as Alpha Power")
    expect(page.locator("#waiting")).to_contain_text("Scheduled for Thu 2025-03-06")
    assert markets.get("main").last_number == 1


@pytest.mark.parametrize(
    ("viewport", "scheme", "every"),
    [
        (WIDE, "light", 4),
        pytest.param(WIDE, "light", 1, marks=pytest.mark.prove),
        pytest.param(NARROW, "light", 1, marks=pytest.mark.prove),
        pytest.param(WIDE, "dark", 1, marks=pytest.mark.prove),
    ],
    ids=["a sample", "wide", "narrow", "dark"],
)
def test_axe_finds_nothing_serious_in_any_view(page, web, markets, viewport, scheme, every):
    page.set_viewport_size(viewport)
    page.emulate_media(color_scheme=scheme)
    host = markets.get("main")
    for input in (
        Receive(BETA, "Consumer Transfer", body(ActionDate="20250506000000")),
        Receive(BETA, "Consumer Transfer", body(TransactionId=f"{BETA}:000002")),
        Act("send-usage", "MSSL", {"to": BETA}),
        Act("send-invoice", "MSSL", {"to": BETA}),
    ):
        last = host.submit(input).result()[-1].number
    paths = [
        "?entry=6",
        f"/transactions/{FIRST}",
        "/transactions",
        "/consumers",
        f"/consumers/{BAKERY}",
        "/journal",
    ]
    paths += [
        f"/journal/{last - 2}",
        f"/journal/{last}",
        f"/send?sender={BETA}&account={FLAT}",
        "/act",
        "/rules",
    ]
    paths += ["/rules?table=periods", "/walkthroughs", "/walkthroughs/closure-displaced#7"]
    found = []
    for path in [*(MAIN + path for path in paths), "/markets", "/certification"][1 % every :: every]:
        if path == "/certification":
            cases = [CaseProgress(state, "A case", state, "Why") for state in ("waiting", "passed", "failed")]
            web.app.state.certification = Progress("A run", standard().start, cases)
        page.goto(path)
        found += findings(page)
    assert found == []
