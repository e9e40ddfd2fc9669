"""Whether ten times the input costs about ten times as much, for inputs that could make some loop quadratic.

A case is given a size and a folder. It sets itself up, and returns the work that is timed.
"""

import tempfile
import warnings
from contextlib import suppress
from datetime import date, timedelta
from pathlib import Path
from statistics import fmean

from ebtsim import InputError, Market
from ebtsim.bus.embedded.frames import Parser
from ebtsim.datafiles import reader
from ebtsim.file_check import Inspector
from ebtsim.files.documents import Document
from ebtsim.files.tables import as_text, read_table
from ebtsim.marketfile import load_definition, market_document
from ebtsim.scenario import loader, runner
from tests.benchmarks.measuring import Figure, processor_seconds
from tests.support.data_files import codec
from tests.support.data_markets import history, market_file, standard
from tests.support.market import ALPHA, BETA, batch, body

CHECK = "{check: {consumer: bakery, supplier: alpha}}"
SCHEDULES = {"usage": "day", "srlp-usage": "month", "invoices": "month"}
LEAST_SECONDS = 0.2
START = date(2025, 3, 3)


def refused(work, *arguments):
    def attempt():
        with suppress(InputError):
            work(*arguments)
            raise AssertionError("this input should be refused")

    return attempt


def saved(folder, text, name="case.yaml"):
    (folder / name).write_text(text, encoding="utf-8")
    return folder / name


def sent(market, sender, type, bodies, passes=True):
    for each in bodies:
        assert bool(market.receive(sender, type, each)[0].reasons) != passes


def pending_on_one_account(size, folder):
    market = Market.load()
    bodies = [
        body("Consumer History", TransactionId=f"{ALPHA}:{n + 1:06}", PeriodTo="20250101")
        for n in range(size)
    ]
    return lambda: sent(market, ALPHA, "Consumer History", bodies)


def notices_awaited(size, folder):
    market = Market.load()

    def work():
        for _ in range(size):
            market.act("send-vesting", by="MSSL", data="x")
        market.advance(date(2025, 3, 10))

    return work


def changes_to_one_account(size, folder):
    market = standard(["bakery"])

    def work():
        for _ in range(size):
            market.act(
                "disconnect-involuntary", by="MSSL", account="bakery", date=market.now + timedelta(hours=1)
            )
            market.advance(market.now + timedelta(hours=1))
            market.act("reconnect", by="MSSL", account="bakery")

    return work


def mass_items(size, folder):
    consumers = [
        {"account": f"93020{n:05}", "name": "Shop", "postcode": "238801", "supplier": "alpha"}
        for n in range(size)
    ]
    market = Market.load(market_file() | {"consumers": consumers})
    items = [body(TransactionId=f"{BETA}:{n + 1:06}", AccountNumber=f"93020{n:05}") for n in range(size)]
    return lambda: sent(market, BETA, "Mass Consumer Transfer", [batch(f"{BETA}:HEADER", items)])


def faulty_mass_items_checked(size, folder):
    items = [body(Postcode="", ActionDate=f"day {n}") + "\n" for n in range(size)]
    path = saved(folder, batch(f"{BETA}:HEADER", items), "mass.xml")
    inspector = Inspector(load_definition(*market_document("standard")), None, None)
    return lambda: inspector.inspect(path)


def days_of_history(size, folder):
    market = standard(["bakery"])
    return lambda: history(market, ALPHA, "bakery", f"{START - timedelta(size):%Y%m%d}")


def days_of_schedules(size, folder):
    market = standard(["bakery", "flat"], schedules=SCHEDULES)
    return lambda: market.advance(START + timedelta(size))


def attributes_in_a_message(size, folder):
    market, attributes = Market.load(), " ".join(f'a{n}=""' for n in range(size))
    return lambda: sent(market, BETA, "Consumer Transfer", [f"<ConsumerTransfer {attributes}/>"], False)


def spaces_before_an_id(size, folder):
    market = Market.load()
    return lambda: sent(market, BETA, "Consumer Transfer", ["<TransactionId>" + " " * size] * 200, False)


def frame_in_small_pieces(size, folder):
    parser = Parser(2**16, 2**26)

    def work():
        for piece in (b"SEND\n\n", *[b"x" * 100] * size):
            parser.feed(piece)
            assert parser.next_frame() is None

    return work


def market_holidays(size, folder):
    days = [str(START + timedelta(n)) for n in range(2 * size)]
    written = market_file() | {"calendar": {"holidays": days[::2], "working_days": days[1::2]}}
    return lambda: Market.load(written).advance(date(2025, 3, 4))


def unknown_keys(size, folder):
    return refused(Market.load, saved(folder, "".join(f"key{n}: 1\n" for n in range(size))))


def long_unknown_word(size, folder):
    return refused(Market.load, saved(folder, f"participants: [{{id: 9300000001, type: {'MR' * size}}}]"))


def yaml_values(size, folder):
    return lambda: Document.parse("- {a: 1, b: [2, 3]}\n" * size, "values")


def examples_rows(size, folder):
    rows = "".join(f"  - {{name: a long name for the row that is number {n}}}\n" for n in range(size))
    path = saved(folder, f"steps: [{CHECK}]\nexamples:\n{rows}")
    return lambda: loader.load(path)


def includes(size, folder):
    saved(folder, f"steps: [{CHECK}]", "_part.yaml")
    path = saved(folder, "steps:\n" + "  - include: _part.yaml\n" * size)
    return lambda: loader.load(path)


def misspelt_names(size, folder):
    steps = "".join(f"  - {{expect: Change Pending, as: name{n}, about: nmae{n}}}\n" for n in range(size))
    path = saved(folder, f"steps:\n{steps}")
    return lambda: runner.problems(path)


def spaces_in_a_date(size, folder):
    path = saved(folder, f"steps: [{CHECK}, {{advance: now{' ' * size}x}}]")
    return lambda: runner.problems(path)


def spaces_in_cells(size, folder):
    cell = f"1:00{' ' * size}x"
    path = saved(folder, f"meter,date,period,kwh\nA,{cell},1,1\nA,2025-03-01,{cell},1\n", "usage.csv")
    return lambda: reader.check(path, codec())


def digits_in_a_cell(size, folder):
    return lambda: as_text(f"-{'1' * size}x")


def padded_rows(size, folder):
    path = saved(folder, "a,b\n" + '"1" , "2" \n' * size, "table.csv")
    return lambda: list(read_table(path, ["a", "b"]))


CASES = {
    pending_on_one_account: 10_000,
    notices_awaited: 10_000,
    changes_to_one_account: 3_000,
    mass_items: 990,
    faulty_mass_items_checked: 990,
    days_of_history: 1_000,
    days_of_schedules: 3_650,
    attributes_in_a_message: 100_000,
    spaces_before_an_id: 8_000,
    frame_in_small_pieces: 200_000,
    market_holidays: 20_000,
    unknown_keys: 10_000,
    long_unknown_word: 2_000_000,
    yaml_values: 50_000,
    examples_rows: 1_000,
    includes: 3_000,
    misspelt_names: 1_000,
    spaces_in_a_date: 1_000_000,
    spaces_in_cells: 100_000,
    digits_in_a_cell: 10_000_000,
    padded_rows: 10_000,
}


def cost(case, size):
    """In milliseconds. Short work is repeated, since the clock may be coarse."""
    seconds = []
    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings(action="ignore"):
        while sum(seconds) < LEAST_SECONDS:
            work = case(size, Path(folder))
            seconds.append(processor_seconds(work))
    return fmean(seconds) * 1000


def growth():
    """Each input against one a tenth as large. Linear growth gives a ratio of 10, and quadratic 100."""
    for case, size in CASES.items():
        cost(case, size // 10)  # loads the tables, whose fixed cost would flatter the growth
        title = f"{size:,}: {case.__name__.replace('_', ' ')}"
        yield Figure(title, cost(case, size), cost(case, size // 10), "ms", 20)
