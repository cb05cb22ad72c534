"""Times the soak's cases, and one sweep on one core and on two, and prints Markdown tables.

usage: sweeps.py [COUNT]     COUNT seeds of the soak, from 0
"""

from __future__ import annotations

import json
import os
import re
import subprocess
import sys
import tempfile
import time

from bench import HERE, PROGRAM, line, shown

SEEDS = 10000
# The sample of curves is short, so a sweep takes it this many times.
REPEATS = 10
# The wall clock is noisy, so the fastest of this many sweeps counts.
RUNS = 3


def timed(command: list[str], text: str = "") -> tuple[float, float, str]:
    """Seconds on the wall clock, megabytes and the output."""
    with tempfile.TemporaryFile("w+") as source, tempfile.TemporaryFile("w+") as output:
        print(text, end="", file=source, flush=True)
        source.seek(0)
        start = time.monotonic()
        process = subprocess.Popen(command, stdin=source, stdout=output)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.monotonic() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        if process.returncode:
            sys.exit(f"{command} failed: {output.read()[-2000:]}")
        return seconds, usage.ru_maxrss / 1024, output.read()


def soak(count: int) -> None:
    _, megabytes, output = timed([str(PROGRAM.with_name("soak")), str(count)])
    *slow, figures, _ = output.splitlines()
    times = [shown(float(seconds)) for seconds in re.findall(r"\d+\.\d+", figures)]
    line("soak cases", "median", "99th percentile", "slowest", "above 2 s", "MB")
    line(*["---"] * 6)
    line(count, *times, len(slow), f"{megabytes:.0f}")


def jobs() -> None:
    cases = (HERE.parent / "tests" / "cases" / "bielliptic.jsonl").read_text().splitlines()
    requests = [json.dumps(json.loads(case)["request"]) + "\n" for case in cases] * REPEATS
    program = str(PROGRAM.parent.with_name("padicheights"))
    commands = ([program, "batch", "--jobs", n] for n in ["1", "2"])
    one, two = (min(timed(command, "".join(requests)) for _ in range(RUNS)) for command in commands)
    if one[2] != two[2]:
        sys.exit("two jobs give other replies than one")
    line("sweep", "`--jobs 1`", "`--jobs 2`", "ratio", "MB")
    line(*["---"] * 5)
    name, ratio = f"`rational_points` on {len(requests)} curves", f"{one[0] / two[0]:.2f}"
    line(name, shown(one[0]), shown(two[0]), ratio, f"{two[1]:.0f}")


print()
soak(int(sys.argv[1]) if sys.argv[1:] else SEEDS)
print()
jobs()
