"""An input past each limit, at its real figure. `python -m tests.limits.excesses NAME FOLDER` tries one under
caps on memory and processor time, and prints the refusal."""

import http.client
import json
import sys
import zipfile
from datetime import date, timedelta
from pathlib import Path
from random import Random

from ebtsim import InputError, Market, Refused, eiep
from ebtsim.bus.embedded.frames import Parser, Refusal
from ebtsim.bus.embedded.logins import Limits
from ebtsim.datafiles import reader
from ebtsim.files.tables import read_table
from ebtsim.host import MarketRegistry
from ebtsim.marketfile import load_definition, market_document
from ebtsim.scenario import loader
from tests.support.data_files import codec, message, whole_day, zipped
from tests.support.data_markets import market_file, price_document
from tests.support.market import ALPHA, BETA, EMC, batch, body

MEMORY_BYTES = 2**30
PROCESSOR_SECONDS = 30
MIB = 2**20
CHECK = "{check: {consumer: bakery}}"

EXCESSES = {}
"""By name: what makes and tries the input, and words that its refusal must hold."""


def refused_with(words):
    def register(excess):
        EXCESSES[excess.__name__] = excess, words
        return excess

    return register


def saved(folder, text, name="file.yaml"):
    (folder / name).write_text(text, encoding="utf-8")
    return folder / name


def huge(folder, name):
    """Four times the cap on memory. It is sparse, so it takes no room."""
    with (folder / name).open("wb") as file:
        file.truncate(4 * MEMORY_BYTES)
    return folder / name


def answer(sender, type, text):
    return Market.load().receive(sender, type, text)[0].reasons


def prices(data, **fields):
    return body("Raw Price Document", TransactionId="EMC000001", Data="@", **fields).replace("@", data)


def data_faults(path):
    return reader.check(path, codec()).faults


def posted(route, content, length):
    from ebtsim.web.server import WebServer

    with MarketRegistry.start(broker=None) as markets, WebServer(markets, port=0) as web:
        markets.create("main", load_definition(*market_document("standard")))
        connection = http.client.HTTPConnection(web.url.removeprefix("http://"))
        headers = {"Content-Type": "application/json", "Content-Length": str(length)}
        connection.request("POST", f"/api/markets/main/{route}", content, headers)
        return [json.load(connection.getresponse())["detail"]]


def endless_frame(start):
    parser = Parser(Limits.header_bytes, Limits.body_bytes)
    parser.feed(start)
    while parser.next_frame() is None:
        parser.feed(b"x" * 2**16)


@refused_with("over the limit of 2 MB")
def message_size(folder):
    return answer(BETA, "Consumer Transfer", b"<a>" * (64 * MIB // 3))


@refused_with("over the limit of 32 MB")
def price_document_size(folder):
    return answer(EMC, "Raw Price Document", prices("x" * 33 * MIB))


@refused_with("over the limit of 500,000 tags")
def price_document_tags(folder):
    return answer(EMC, "Raw Price Document", prices("<a/>" * 8_000_000))


@refused_with("10,000 lines")
def price_document_lines(folder):
    return data_faults(saved(folder, prices(price_document(date(2025, 3, 1), 90) * 2000), "prices.xml"))


@refused_with("depth")
def message_depth(folder):
    return answer(BETA, "Consumer Transfer", "<a>" * 500_000)


@refused_with("RecordCount has 4 characters, and may have at most 3")
def mass_items(folder):
    return answer(BETA, "Mass Consumer Transfer", batch(f"{BETA}:000001", [body()] * 1000))


@refused_with("between 2001 and 2070")
def market_start(folder):
    Market.load(start="2071-01-01")


@refused_with("calendar ends on 2049-12-31")
def clock_end(folder):
    Market.load(market_file(schedules={"usage": "day"})).advance(date(2050, 1, 1))


@refused_with("5000000")
def population(folder):
    Market.load(market_file() | {"population": {"size": 5_000_001}})


@refused_with("92")
def days_in_an_act(folder):
    day = date(2025, 3, 2)
    Market.load().act("send-usage", by="MSSL", to=ALPHA, day=day - timedelta(92), until=day)


@refused_with("limit of 16,777,216 bytes")
def yaml_size(folder):
    Market.load(huge(folder, "market.yaml"))


@refused_with("limit of 50 levels")
def yaml_depth(folder):
    Market.load(saved(folder, "[" * 10_000_000))


@refused_with("limit of 2,000,000 values")
def yaml_aliases(folder):
    Market.load(saved(folder, "- &0 x\n" + "".join(f"- &{n + 1} [{f'*{n}, ' * 10}]\n" for n in range(12))))


@refused_with("limit of 1,048,576 characters")
def table_line(folder):
    list(read_table(saved(folder, "a\n" + "1," * 50 * MIB, "table.csv"), ["a"]))


@refused_with("limit of 131,072 characters")
def table_cell(folder):
    list(read_table(saved(folder, "a\n" + "1" * 200_000, "table.csv"), ["a"]))


def archive_of_a_gibibyte(path, *other_names):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name in other_names:
            archive.writestr(name, "")
        with archive.open("xl/worksheets/sheet1.xml", "w") as entry:
            for _ in range(1025):
                entry.write(b" " * MIB)
    return path


@refused_with("unpacks to more than the limit of 1,073,741,824 bytes")
def workbook_unpacked(folder):
    read_table(archive_of_a_gibibyte(folder / "book.xlsx", "xl/workbook.xml"), ["a"])


@refused_with("limit of 30,000,000 cells")
def workbook_cells(folder):
    (folder / "book.xlsx").write_bytes(zipped("", **{"worksheets/1.xml": '<c r="XFD1048576"><v>1</v></c>'}))
    read_table(folder / "book.xlsx", ["a"])


@refused_with("limit of 536,870,912 bytes")
def data_file_size(folder):
    return data_faults(huge(folder, "usage.csv"))


@refused_with("the limit is 1,000,000,000")
def data_unpacked(folder):
    packed = archive_of_a_gibibyte(folder / "data.zip").read_bytes()
    return data_faults(saved(folder, message(packed), "usage.xml"))


@refused_with("limit of 100,000 characters")
def data_line(folder):
    return data_faults(saved(folder, message(zipped(Random(1).randbytes(10 * MIB).hex())), "usage.xml"))


@refused_with("more than 500 times its own size")
def data_filler(folder):
    return data_faults(saved(folder, message(zipped("x" * 100 * MIB)), "usage.xml"))


@refused_with("limit of 1,000,000 meter days")
def meter_days(folder):
    row = whole_day().splitlines()[0]
    return data_faults(
        saved(folder, "".join(f"Meter ID: {n}\n{row}\n" for n in range(1_000_001)), "usage.csv")
    )


@refused_with("limit of 500,000 rows")
def usage_rows(folder):
    return data_faults(
        saved(folder, "meter,date,period,kwh\n" + "A,2025-03-01,1,1\n" * 5_000_000, "usage.csv")
    )


@refused_with("limit of 536,870,912 bytes")
def exchange_file_size(folder):
    eiep.check(huge(folder, "prices.csv"))


@refused_with("10,000 steps")
def scenario_steps(folder):
    for depth in range(9):
        saved(folder, "steps:\n" + f"- include: _{depth + 1}.yaml\n" * 50, f"_{depth}.yaml")
    saved(folder, f"steps: [{CHECK}]", "_9.yaml")
    loader.load(folder / "_0.yaml")


@refused_with("1,000 rows")
def examples_rows(folder):
    loader.load(saved(folder, f"steps: [{CHECK}]\nexamples:\n" + "- {a: 1}\n" * 100_000))


@refused_with("100,000 steps in all")
def steps_in_all_rows(folder):
    loader.load(saved(folder, f"steps: [{f'{CHECK},' * 5000}]\nexamples:\n" + "- {a: 1}\n" * 1000))


@refused_with("100,000 characters")
def spliced_cells(folder):
    loader.load(saved(folder, f"steps: [{{say: {'$x' * 100_000}}}]\nexamples: [{{x: {'y' * 100_000}}}]"))


@refused_with("10 deep")
def include_depth(folder):
    for depth in range(20):
        saved(folder, f"include: _{depth + 1}.yaml\nsteps: []", f"_{depth}.yaml")
    loader.load(folder / "_0.yaml")


@refused_with("includes itself")
def include_cycle(folder):
    saved(folder, "include: file.yaml\nsteps: []", "_other.yaml")
    loader.load(saved(folder, "include: _other.yaml\nsteps: []"))


@refused_with("headers are over the limit of 65,536 bytes")
def frame_headers(folder):
    endless_frame(b"SEND\nname:")


@refused_with("body is over the limit of 67,108,864 bytes")
def frame_body(folder):
    endless_frame(b"SEND\n\n")


@refused_with("64 MB at most")
def request_body(folder):
    return posted("messages", b"{", 4 * MEMORY_BYTES)


@refused_with("1,100 days at most")
def one_move(folder):
    move = b'{"by": "1101d"}'
    return posted("clock", move, len(move))


def main(name, folder):
    import resource

    resource.setrlimit(resource.RLIMIT_AS, (MEMORY_BYTES, MEMORY_BYTES))
    resource.setrlimit(resource.RLIMIT_CPU, (PROCESSOR_SECONDS, PROCESSOR_SECONDS))
    try:
        print(*EXCESSES[name][0](Path(folder)) or (), sep="\n")
    except (InputError, Refused, Refusal) as refusal:
        print(refusal)


if __name__ == "__main__":
    main(*sys.argv[1:])
