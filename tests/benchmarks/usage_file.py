"""A day's usage file for many meters: its time against only zipping the same bytes, and its memory.

The file comes from a market's own schedule, so the time includes finding each consumer and its supplier,
base64 and the message.
"""

import base64
import io
import time
import zipfile
import zlib

from ebtsim import Market
from tests.benchmarks.measuring import Figure, in_own_process, peak_megabytes

METERS, ROUNDS = 100_000, 3


def usage_file(meters):
    market = Market.load(
        {
            "clock": "2025-03-03 10:00",
            "participants": [{"id": "9300000001", "type": "MPR"}],
            "population": {"size": meters, "suppliers": {"9300000001": 1}, "ami_homes": 1},
            "data": {"schedules": {"usage": "day"}},
        }
    )
    start = time.process_time()
    messages = market.advance("2025-03-04 06:00")
    return time.process_time() - start, messages


def peak_of(meters):
    usage_file(meters)
    return peak_megabytes()


def unzipped(message):
    packed = message.body.partition("CDATA[")[2].partition("]]>")[0]
    return zipfile.ZipFile(io.BytesIO(base64.b64decode(packed))).read("data")


def only_zipping(files):
    start = time.process_time()
    for content in files:
        zlib.crc32(content)
        zlib.compress(content, 6)
    return time.process_time() - start


def best_times():
    ours, baseline = [], []
    for _ in range(ROUNDS):
        seconds, messages = usage_file(METERS)
        files = [unzipped(message) for message in messages]
        assert sum(content.count(b"\n") for content in files) == METERS * 49
        ours.append(seconds)
        baseline.append(only_zipping(files))
    return min(ours), min(baseline)


def usage():
    yield Figure("a day's usage of 100,000 meters, against zipping", *in_own_process(best_times), "s", 1.4)
    peaks = (in_own_process(peak_of, meters) for meters in (METERS, 1000))
    yield Figure("the same: peak memory, against 1,000 meters", *peaks, "MB", 300, "itself", strictly=True)
