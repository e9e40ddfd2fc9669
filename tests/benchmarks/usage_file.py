"""A day's usage file for many meters: its time against only zipping the same bytes, and its memory.

Run `python tests/benchmarks/usage_file.py [METERS]`. The file comes from a market's own schedule, so the time
includes finding each consumer and its supplier, base64 and the message. It is processor time, and the best
of three, so that other work on the machine matters less.
"""

import base64
import io
import multiprocessing
import resource
import sys
import time
import zipfile
import zlib

from ebtsim import Market

MOST_RATIO = 1.4
MOST_MEGABYTES = 300
ROUNDS = 3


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


def peak_megabytes(meters):
    usage_file(meters)
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)


def unzipped(message):
    packed = message.body.partition("CDATA[")[2].partition("]]>")[0]
    return zipfile.ZipFile(io.BytesIO(base64.b64decode(packed))).read("data")


def only_zipping(files):
    start = time.process_time()
    for content in files:
        zlib.crc32(content)
        zlib.compress(content, 6)
    return time.process_time() - start


def main(meters):
    with multiprocessing.get_context("spawn").Pool(1) as fresh_process:
        megabytes = fresh_process.apply(peak_megabytes, (meters,))
    ours, baseline = [], []
    for _ in range(ROUNDS):
        seconds, messages = usage_file(meters)
        files = [unzipped(message) for message in messages]
        assert sum(content.count(b"\n") for content in files) == meters * 49
        ours.append(seconds)
        baseline.append(only_zipping(files))
    ratio = min(ours) / min(baseline)
    sizes = [sum(map(len, parts)) / 2**20 for parts in (files, [message.body for message in messages])]
    print(f"{meters:,} meters: {sizes[0]:.0f} MB of CSV in {sizes[1]:.0f} MB of message")
    print(
        f"made in {min(ours):.2f} s, only zipped in {min(baseline):.2f} s: {ratio:.2f} times (at most {MOST_RATIO})"
    )
    print(f"peak memory of the whole process: {megabytes:.0f} MB (under {MOST_MEGABYTES})")
    return ratio <= MOST_RATIO and megabytes < MOST_MEGABYTES


if __name__ == "__main__":
    sys.exit(0 if main(int(sys.argv[1]) if sys.argv[1:] else 100_000) else "A target was missed.")
