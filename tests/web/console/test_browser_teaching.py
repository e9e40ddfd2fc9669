"""In Chromium: a walkthrough can be read from the back of a room, and keeps its answers until they are due."""

import pytest
from playwright.sync_api import expect

from ebtsim.host.conduct import Conduct
from ebtsim.walkthrough.catalog import walkthroughs
from tests.support.command import ebtsim
from tests.support.console import MAIN, NARROW, WIDE, click, play, standard
from tests.support.market import MILL, PEAK

SMALL_TEXT = """() => {
  const small = [], texts = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
  while (texts.nextNode()) {
    const element = texts.currentNode.parentElement;
    if (!texts.currentNode.data.trim() || !element.checkVisibility() || element.closest(".spoken, title")) continue;
    const pixels = parseFloat(getComputedStyle(element).fontSize) * (element.getScreenCTM?.().a ?? 1);
    if (pixels < 11) small.push(`${pixels.toFixed(1)} px: ${texts.currentNode.data.trim()}`);
  }
  return small.slice(0, 3);
}"""
OUT_OF_SIGHT = """() => {
  const scene = document.querySelector(".scene:not(.away)");
  const isSeen = (element) => {
    const { left, right, top, bottom } = element.getBoundingClientRect();
    const spots = [top + 4, bottom - 4].map((y) => document.elementFromPoint((left + right) / 2, y));
    return spots.every((spot) => element.contains(spot));
  };
  const wanted = scene.querySelectorAll(".line, .chosen, .weeks dl div, .reason, .standing .card, .pointed");
  return [...wanted].filter((element) => !isSeen(element)).map((element) => element.innerText.trim());
}"""
EVERY_SCENE = f"""() => [...document.querySelectorAll(".scene")].flatMap((_, index) => {{
  const faults = [...({SMALL_TEXT})(), ...(innerWidth > innerHeight ? ({OUT_OF_SIGHT})() : [])];
  document.getElementById("next").click();
  return faults.map((fault) => `step ${{index + 1}}: ${{fault}}`);
}})"""


@pytest.mark.prove
@pytest.mark.parametrize("viewport", [WIDE, NARROW], ids=["projector", "phone"])
def test_every_scene_is_legible_and_on_a_projector_shows_all_that_it_talks_about(page, viewport):
    page.set_viewport_size(viewport)
    faults = []
    for name in walkthroughs():
        page.goto(f"{MAIN}/walkthroughs/{name}")
        faults += [f"{name}, {fault}" for fault in page.evaluate(EVERY_SCENE)]
    assert faults == []
    page.goto(f"{MAIN}/walkthroughs/usage-and-an-invoice#8")
    expect(page.locator(".scene:visible .pointed")).to_contain_text("Transmission Charge")


def test_a_state_diagrams_labels_are_level_legible_and_apart(page, markets):
    play(markets.get("main"), PEAK, "Demand Response Registration Transfer", AccountNumber=MILL)
    page.goto(f"{MAIN}/transactions/{PEAK}:000001")
    assert page.evaluate(SMALL_TEXT) == []
    boxes = page.locator(".states :is(.event, rect)").evaluate_all(
        "all => all.map(each => each.getBoundingClientRect())"
    )
    assert len(boxes) > 20 and all(box["width"] > box["height"] for box in boxes)
    for index, one in enumerate(boxes):
        for other in boxes[:index]:
            across = min(one["right"], other["right"]) - max(one["left"], other["left"])
            down = min(one["bottom"], other["bottom"]) - max(one["top"], other["top"])
            assert min(across, down) < 2


def test_carrying_on_from_a_question_does_not_answer_it(page, markets):
    page.goto(f"{MAIN}/walkthroughs/across-a-holiday#3")
    expect(page.locator(".scene:visible")).to_contain_text("Does the request pass?")
    click(page, "Carry on by hand")
    expect(page.get_by_label("ActionDate")).to_have_value("2025-04-22")
    expect(page.locator(".reason, td.allowed")).to_have_count(0)
    click(page, "Send as Beta Energy")
    expect(page.locator("main")).to_contain_text("transfer-lead-srlp")
    page.goto(f"{MAIN}/walkthroughs/closure-displaced#8")
    click(page, "Carry on by hand")
    expect(page.locator("h1")).to_contain_text("Journal")
    expect(page.locator("main")).not_to_contain_text("owes")


def test_a_carried_on_market_answers_as_its_seat_does_and_resets_to_the_storys_step(page, markets):
    markets.create("seat-1", standard(), Conduct(parties={"alpha": "prompt"}))
    page.goto("/markets/seat-1/walkthroughs/late-acknowledgement")
    click(page, "Carry on by hand")
    expect(page.locator("#waiting")).to_contain_text("Scheduled for Thu 2025-03-06")
    click(page, "Next due")
    expect(page.locator("#story")).to_contain_text("Change Complete")
    click(page, "Reset…")
    click(page, "Reset the market")
    expect(page.locator("#waiting")).to_contain_text("Scheduled for Thu 2025-03-06")
    expect(page.locator("main")).to_contain_text("Carried on from the walkthrough")


def test_space_goes_on_after_a_click_on_back_and_a_phone_shows_the_new_narration(page, tmp_path):
    story, exported = tmp_path / "story.yaml", tmp_path / "story.html"
    request = "send: Consumer Transfer, from: beta, with: {AccountNumber: clinic}"
    steps = [f'say: "One\\nTwo", {request}', "say: Second, expect: Validation Acknowledgement", "say: Third"]
    story.write_text("steps:\n" + "".join(f"  - {{{step}}}\n" for step in steps), encoding="utf-8")
    ebtsim("walk", story, "--html", exported)
    page.set_viewport_size(NARROW | {"height": 500})
    page.goto(exported.as_uri())
    line = page.locator(".scene:visible .line")
    assert line.inner_text() == "One\nTwo"
    page.evaluate("scrollTo(0, 1000)")
    expect(line).not_to_be_in_viewport()
    click(page, "Next")
    expect(line).to_be_in_viewport(ratio=1)
    click(page, "Next")
    click(page, "Back")
    page.keyboard.press("Space")
    expect(line).to_have_text("Third")
