#!/usr/bin/env python3
"""Measures the gap on dressed benchmark files, or on teams, with one second of a server that is running.

    served.py URL DATA PATTERN STRATEGY,... [--held-out] [--seconds N] [--clothes CLOTHES...]

DATA is the folder of the public sets, and PATTERN picks files in it, such as 'job-shop/*'. It prints a Markdown table.
"""

import argparse
import csv
import json
import statistics
import sys
import urllib.error
import urllib.request
from pathlib import Path
from typing import Any

import dressed
import teams

Json = dict[str, Any]


def solve(url: str, problem: Json, strategy: str, seconds: float) -> Json:
    options = {"timeLimit": f"{seconds}s", "seed": 1, "strategy": strategy, "objectives": ["OBJECTIVE_MAKESPAN"]}
    body = json.dumps({"problem": problem, "options": options}).encode()
    request = urllib.request.Request(f"{url}/v1/solve-and-wait", body, {"content-type": "application/json"})
    try:
        with urllib.request.urlopen(request) as answer:
            result: Json = json.load(answer)
            return result
    except urllib.error.HTTPError as refusal:
        print(refusal.read().decode(), file=sys.stderr)
        return {"front": []}


def measure(given: argparse.Namespace, best: dict[Path, int], clothes: str, strategy: str) -> list[str]:
    gaps, summaries = [], []
    for file, makespan in best.items():
        is_team = file.parent.name == "teams"
        problem = teams.read(file) if is_team else dressed.dressed(file, clothes)
        result = solve(given.url, problem, strategy, given.seconds)
        for plan in result["front"][:1]:
            if is_team and (faults := teams.faults(problem, plan)):
                sys.exit(f"{file}: {faults[0]}")
            length = plan["makespan"] if is_team else dressed.working_days(plan)
            gaps.append(100 * (length / makespan - 1))
            summaries.append(result["summary"])
    if not gaps:
        return [f"0 of {len(best)}", "", "", "", ""]
    seconds = sum(float(summary["elapsed"].rstrip("s")) for summary in summaries)
    rate = sum(int(summary["schedules"]) for summary in summaries) / seconds
    proven = sum(summary["status"] == "SOLVE_STATUS_OPTIMAL" for summary in summaries)
    gap, time = statistics.mean(gaps), seconds / len(gaps)
    return [f"{len(gaps)} of {len(best)}", f"{gap:.2f}%", f"{proven}", f"{time:.3f} s", f"{rate:,.0f}"]


def main() -> None:
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("url")
    parser.add_argument("data", type=Path)
    parser.add_argument("pattern")
    parser.add_argument("strategies")
    parser.add_argument("--held-out", action="store_true", help="only the files at odd positions")
    parser.add_argument("--seconds", type=float, default=1)
    parser.add_argument(
        "--clothes", nargs="+", default=["none"], choices=["none", "all", *dressed.CLOTHES, *dressed.RULES]
    )
    given = parser.parse_args()

    table = csv.DictReader((given.data / "best-known.csv").read_text().splitlines())
    known = {given.data / row["file"]: int(row["best_makespan"]) for row in table if row["best_makespan"].isdigit()}
    files = [file for file in sorted(given.data.glob(given.pattern)) if file in known]
    best = {file: known[file] for file in (files[1::2] if given.held_out else files)}
    if not best:
        parser.error(f"no file of {given.pattern} has a best known makespan")

    print("| clothes | strategy | with a plan | gap | proven optimal | mean time | schedules a second |")
    print("| --- | --- | ---: | ---: | ---: | ---: | ---: |")
    for clothes in given.clothes:
        for strategy in given.strategies.split(","):
            print("|", " | ".join([clothes, strategy, *measure(given, best, clothes, strategy)]), "|", flush=True)


if __name__ == "__main__":
    main()
