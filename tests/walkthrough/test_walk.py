"""Cutting a scenario into scenes, and playing them in a terminal."""

import io
import subprocess
import sys

import pytest
from rich.console import Console

from ebtsim.files import InputError
from ebtsim.walkthrough.catalog import find_walkthrough, walkthroughs
from ebtsim.walkthrough.scenes import walk
from ebtsim.walkthrough.terminal import play
from tests.support.command import ebtsim
from tests.support.console import Visitor

REQUEST = "send: Consumer Transfer, from: beta, with: {AccountNumber: clinic}"
PASSES = "expect: Validation Acknowledgement, with: {Result: pass}"


def written(tmp_path, *steps):
    path = tmp_path / "own story.yaml"
    path.write_text("steps:\n" + "".join(f"  - {{{step}}}\n" for step in steps), encoding="utf-8")
    return str(path)


def told(path):
    walked = walk(find_walkthrough(path))
    return [
        (scene.voice, scene.text, [entry.type for entry in walked.fresh(index)])
        for index, scene in enumerate(walked.scenes)
    ]


def test_a_reply_is_kept_back_until_the_question_is_answered(tmp_path):
    assert told(written(tmp_path, f"say: Go, {REQUEST}", f"ask: Well, answer: Yes, {PASSES}")) == [
        ("say", "Go", ["Consumer Transfer"]),
        ("ask", "Well", []),
        ("answer", "Yes", ["Validation Acknowledgement"]),
    ]


def test_a_question_with_no_answer_is_answered_by_the_market(tmp_path):
    assert told(written(tmp_path, "ask: Well", REQUEST, PASSES)) == [
        ("ask", "Well", []),
        ("answer", "", ["Consumer Transfer", "Validation Acknowledgement"]),
    ]


def test_what_falls_due_is_kept_back_too(tmp_path):
    scenes = told(
        written(
            tmp_path,
            f"say: Go, {REQUEST}",
            PASSES,
            "advance: +5bd",
            "ask: Well",
            "expect: Change Complete",
            "say: So",
        )
    )
    assert ["Change Complete" in fresh for _, _, fresh in scenes] == [False, False, True]


def test_a_scenario_with_no_narration_has_a_scene_for_each_input(tmp_path):
    scenes = told(written(tmp_path, REQUEST, PASSES, "advance: +5bd", "expect: Change Complete"))
    assert [fresh for _, _, fresh in scenes] == [
        ["Consumer Transfer", "Validation Acknowledgement"],
        ["due", "Change Complete", "due", "missed-deadline", "move"],
    ]


def test_every_shipped_walkthrough_asks_the_room_and_answers():
    assert len(walkthroughs()) >= 10
    for name, scenario in walkthroughs().items():
        walked = walk(scenario)
        voices = [scene.voice for scene in walked.scenes]
        assert walked.result.verdict == "passed" and scenario.file.summary, name
        assert voices.count("ask") == voices.count("answer") >= 2, name
        assert walked.seen(len(voices) - 1) == walked.result.entries, name
        assert not any(walked.fresh(index) for index, voice in enumerate(voices) if voice == "ask"), name


def test_no_question_shows_a_card_or_a_date_that_the_rules_worked_out():
    for name, scenario in walkthroughs().items():
        for view in (scene.view for scene in walk(scenario).scenes if scene.voice == "ask"):
            assert (view.standing, list(view.weeks.allowed)) == ((), []), name
            assert {key.name for key in view.weeks.keys} <= {"Received", "Action date", "Asked for"}, name


def test_the_scene_before_a_question_is_not_stale():
    def scene(name, words):
        return next(found.view for found in walk(find_walkthrough(name)).scenes if words in found.text)

    assert (
        scene("7", "That afternoon").standing == ()
    )  # Alpha no longer owes, and what follows is the answer.
    assert [found.state for found, _ in scene("8", "Now Gamma asks").standing] == ["terminated", "scheduled"]
    # It starts on 2 April, and 29 days and then one more go by.
    assert str(scene("10", "The next day").now.date()) == "2025-05-02"


@pytest.mark.parametrize(
    "options", [("--start", "now"), ("--reading", "cancel-window=2"), ("1", "--http-port", "0")]
)
def test_an_option_that_would_do_nothing_is_refused(options):
    result = ebtsim("walk", *options)
    assert result.status == 2 and "--web" in result.err


def test_web_with_no_file_applies_the_options_to_every_story():
    command = [sys.executable, "-m", "ebtsim", "walk", "--web", "--start", "2026-02-02"]
    with subprocess.Popen(
        [*command, "--reading", "cancel-window=2"], stdout=subprocess.PIPE, text=True
    ) as process:
        try:
            url = process.stdout.readline().split()[1]
            with Visitor(url) as visitor:
                assert visitor.get(url).text.count("--start does not move it") == 1
                assert "Mon 2026-02-02" in visitor.texts("//*[@id='now']")[0]
                assert "Mon 2026-02-02 10:00" in visitor.get(f"{url}/first-transfer").text
                assert "does not hold with the --start, --reading" in visitor.get(f"{url}/cancelling").text
                saved = visitor.get(f"{url}/first-transfer", download="yes").response
                assert 'filename="first-transfer.html"' in saved.headers["content-disposition"]
        finally:
            process.kill()


def test_the_keys_go_forwards_and_back_and_quit():
    screen, keys = io.StringIO(), iter(["b", "\r", "\x1b[C", "x", "\x1b[D", "àM", "q"])
    play(walk(find_walkthrough("2")), Console(file=screen, width=100), lambda: next(keys))
    places = [line.split()[0] for line in screen.getvalue().splitlines() if " of 11  " in line]
    assert places == ["1", "1", "2", "3", "2", "3"]
    assert "<22>" in screen.getvalue() and "* Good Friday" in screen.getvalue()
    assert "too early" not in screen.getvalue()


def test_a_pipe_gets_the_whole_story_with_no_escape_codes(tmp_path):
    result = ebtsim(
        "walk", written(tmp_path, f'say: "[red]Go\\e[2J", {REQUEST}', f"ask: Well, answer: Yes, {PASSES}")
    )
    assert "[red]Go [2J" in result.out and "\x1b" not in result.out
    assert "MSSL → Beta Energy  Validation Acknowledgement  pass" in result.out


def test_a_story_that_does_not_hold_is_not_played(tmp_path):
    page = tmp_path / "out.html"
    result = ebtsim("walk", written(tmp_path, REQUEST, "expect: Change Pending"), "--html", str(page))
    assert (result.status, page.exists()) == (1, False)
    assert "own story.yaml:3: expected Change Pending" in result.err


def test_walkthroughs_are_listed_and_found_by_name_or_number():
    assert (
        " 6  cancelling "
        in ebtsim(
            "walk",
        ).out
    )
    assert {find_walkthrough(name).id for name in ("6", "Cancelling", "06-cancelling")} == {
        "walkthroughs/06-cancelling"
    }
    with pytest.raises(InputError, match='Did you mean "cancelling"'):
        find_walkthrough("canceling")


def test_web_serves_a_file_of_ones_own(tmp_path):
    command = [
        sys.executable,
        "-m",
        "ebtsim",
        "walk",
        written(tmp_path, f"say: My own words, {REQUEST}", PASSES),
        "--web",
    ]
    with subprocess.Popen(command, stdout=subprocess.PIPE, encoding="utf-8") as process:
        try:
            url = process.stdout.readline().split()[1]
            with Visitor(url) as visitor:
                assert "My own words" in visitor.get(url).text
                assert "Waiting on the clock" in visitor.post(url, entry=3).text
        finally:
            process.kill()


@pytest.mark.parametrize("name", ["walkthroughs/06-cancelling", "scenarios/walkthroughs/06-cancelling.yaml"])
def test_a_shipped_walkthrough_is_found_by_its_path_from_any_folder(tmp_path, monkeypatch, name):
    monkeypatch.chdir(tmp_path)
    assert find_walkthrough(name).id == "walkthroughs/06-cancelling"
