"""A market the size of Singapore's, and a large retailer's exit, against small ones."""

import csv
import gc
import tempfile
import time
from pathlib import Path
from statistics import mean, median

from ebtsim import Market
from tests.benchmarks.measuring import Figure, in_own_process, own_process, peak_megabytes, processor_seconds
from tests.benchmarks.transfers import accept, define, made_up, market_file, requests
from tests.support.market import ALPHA, BETA, body

NATIONAL, SMALL = 1_600_000, 1000
LOADS, ROUNDS = 5, 30
LARGE_EXIT, SMALL_EXIT = 100_000, 10_000
ACKNOWLEDGEMENT = "Transaction Acknowledgement"
COLUMNS = (
    "account",
    "name",
    "postcode",
    "supplier",
    "residential",
    "meter",
    "billing",
    "ebs_account",
    "meter_id",
)

_loaded = {}


def load(source):
    """Seconds to a market that answers, and the process's peak memory."""
    start = time.process_time()
    _loaded["definition"] = define(source)
    accept(Market(_loaded["definition"]), requests(_loaded["definition"], 1))
    _loaded["definition"].account_of("0")  # builds the index of EBS accounts, as real traffic would
    return time.process_time() - start, peak_megabytes()


def one_round(seed):
    """A small market has room for only so many transfers, so each round opens the definition afresh."""
    definition = _loaded["definition"]
    return processor_seconds(accept, Market(definition), requests(definition, SMALL, seed)) / SMALL * 1e6


def compare(*sources):
    """For each source, the cost of loading it and the microseconds of a request. The processes take turns."""
    with own_process() as first, own_process() as second:
        processes = first, second
        loads = [
            process.submit(load, source).result() for process, source in zip(processes, sources, strict=True)
        ]
        rounds = [
            [process.submit(one_round, seed).result() for process in processes] for seed in range(ROUNDS)
        ]
    return loads, [mean(costs) for costs in zip(*rounds, strict=True)]


def population():
    sources = made_up(NATIONAL), made_up(SMALL)
    loads = [[in_own_process(load, source) for source in sources] for _ in range(LOADS)]
    times = [min(pair[side][0] for pair in loads) * 1000 for side in (0, 1)]
    sizes = [median(pair[side][1] for pair in loads) for side in (0, 1)]
    yield Figure("1.6 million made up, against 1,000: loading", *times, "ms", 50, "difference")
    yield Figure("the same: peak memory", *sizes, "MB", 10, "difference")
    yield Figure("the same: a request", *compare(*sources)[1], "µs", 1.15)


def write_accounts(path, size):
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(COLUMNS)
        writer.writerows(
            [getattr(found, name) for name in COLUMNS] for found in define(made_up(size)).population
        )
    return market_file(consumers=str(path))


def accounts():
    with tempfile.TemporaryDirectory() as folder:
        sources = [write_accounts(Path(folder, f"{size}.csv"), size) for size in (NATIONAL, SMALL)]
        (large, small), costs = compare(*sources)
    title = f"1.6 million from a CSV (in {large[0]:.0f} s): peak memory"
    yield Figure(title, large[1], small[1], "MB", 1000, "itself", strictly=True)
    yield Figure("the same: a request", *costs, "µs", 1.3)


def play_exit(size):
    """Processor seconds in the market. Writing the participants' messages is left out."""
    definition = define(made_up(size))
    market, spent = Market(definition), 0

    def send(messages):
        nonlocal spent
        start = time.process_time()
        replies = [reply for message in messages for reply in market.receive(*message)]
        spent += time.process_time() - start
        assert not any(reply.reasons for reply in replies)
        return replies

    def acknowledge(notices):
        send(
            [
                (each.to, ACKNOWLEDGEMENT, body(ACKNOWLEDGEMENT, TransactionId=each.transaction_id))
                for each in notices
            ]
        )

    transfers = requests(definition, size, ActionDate="20250311000000")
    replies = send([(BETA, "Consumer Transfer", xml) for xml in transfers])
    acknowledge(reply for reply in replies if reply.to == ALPHA)
    notices = []
    spent += processor_seconds(lambda: notices.extend(market.advance("2025-03-11")))
    assert [notice.type for notice in notices] == ["Invoice Data", "Change Complete"] * size
    acknowledge(notices)
    assert all(market.transaction(notice.transaction_id).state == "completed" for notice in notices)
    return spent


def time_exits(size, repeats):
    play_exit(100)  # what is built on first use would flatter the ratio
    times = []
    for _ in range(repeats):
        gc.collect()
        times.append(play_exit(size))
    return mean(times)


def retailers_exit():
    """Ten small exits run beside the large one, so that both meet the same disturbances."""
    with own_process() as first, own_process() as second:
        large = first.submit(time_exits, LARGE_EXIT, 1)
        small = second.submit(time_exits, SMALL_EXIT, LARGE_EXIT // SMALL_EXIT)
        yield Figure("an exit of 100,000, against 10,000", large.result(), small.result(), "s", 11)
