"""Links each glossary term where a page first uses it, unless the page has explained it by then.

`python docs/terms.py PAGE...` adds the missing links to those pages.
"""

import os
import re
import sys
from pathlib import Path

GLOSSARY = Path(__file__).parent / "glossary.md"
JARGON = {
    "action date": r"action dates?",
    "act": r"(?:(?<=\b[Aa]n )|(?<=\b[Tt]he ))act",
    "books": r"books",
    "conduct": r"conduct",
    "contestable": r"contestable",
    "hook": r"hooks?",
    "load facility": r"load facilit(?:y|ies)",
    "scope": r"scopes?",
    "self read": r"self read",
    "vesting": r"vesting",
}
"""The words to look for, beside the abbreviations. Other terms, such as "case", are also everyday English."""

_NOT_PROSE = re.compile(r"(?ms)^ *```.*?^ *```|`[^`]*`|<!--.*?-->|^#[^\n]*|!?\[[^\]]*\]\([^)]*\)")


def abbreviations() -> dict[str, str]:
    """Returns each abbreviation in the glossary, with the words in bold that spell it out."""
    entries = re.findall(
        r"(?m)^### ([A-Z]+)\n\n[^#*]*\*\*([^*]+?)\.?\*\*", GLOSSARY.read_text(encoding="utf-8")
    )
    return dict(entries)


def linked(text: str, folder: Path = GLOSSARY.parent) -> str:
    """Returns the text of a page in `folder`, with a link at each first use that lacked an explanation."""
    glossary = Path(os.path.relpath(GLOSSARY, folder)).as_posix()
    terms = [(term, rf"{term}s?", words) for term, words in abbreviations().items()]
    terms += [(term, f"(?i:{pattern})", f"**{term}") for term, pattern in JARGON.items()]
    for term, pattern, explanation in terms:
        prose = _NOT_PROSE.sub(lambda found: " " * len(found[0]), text)
        use = re.search(rf"(?<![\w/-]){pattern}(?![\w/-])", prose)
        if not use:
            continue
        link = f"{glossary}#{term.lower().replace(' ', '-')})"
        end_of_paragraph = (text + "\n\n").index("\n\n", use.end())
        so_far = _folded(text[:end_of_paragraph])
        if _folded(link) not in so_far and _folded(explanation) not in so_far:
            text = f"{text[: use.start()]}[{use[0]}]({link}{text[use.end() :]}"
    return text


def _folded(text: str) -> str:
    return re.sub(r"[\s-]+", " ", text.lower())


if __name__ == "__main__":
    for page in map(Path, sys.argv[1:]):
        page.write_text(linked(page.read_text(encoding="utf-8"), page.parent), encoding="utf-8", newline="\n")
