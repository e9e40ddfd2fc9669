"""The example exchange files, and ways to spoil one in a single place."""

from tests.support.parts import ROOT

EXAMPLES = ROOT / "fixtures" / "eiep"


def example(name):
    return (EXAMPLES / name).read_text(encoding="utf-8")


def saved(folder, text, name="prices.csv", encoding="utf-8"):
    (folder / name).write_bytes(text.encode(encoding))
    return folder / name


def edited(text, *changes):
    """Replaces the first occurrence of each old text with the new text that follows it."""
    for old, new in zip(changes[::2], changes[1::2], strict=True):
        assert old in text, old
        text = text.replace(old, new, 1)
    return text


def found(report):
    return [(finding.rule, finding.line, finding.field) for finding in report.findings]
