"""Gathers the published bounds of the public sets into the table that the benchmarks measure gaps from."""

import csv
import json
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

import check_plans
import sources

# The multi-mode runs add this to the makespan for each unit by which a stock is overdrawn.
OVERDRAWN = 1000


@dataclass(frozen=True)
class Result:
    """What one table says of a file. Its name has no extension, and a folder only where that is needed."""

    name: str
    lower: int | None = None
    upper: int | None = None
    infeasible: bool = False


def number(text: str) -> int | None:
    """Tables write 0, nothing or `inf` for a bound that they lack."""
    return (round(float(text)) or None) if re.fullmatch(r"\d+(\.\d*)?", text.strip()) else None


def rows(file: Path, delimiter: str = ",", skip: int = 0) -> Iterator[dict[str, str]]:
    return csv.DictReader(file.read_text("latin-1").splitlines()[skip:], delimiter=delimiter)


def optalcp_runs(file: Path, _: Path) -> Iterator[Result]:
    for row in rows(file, ";"):
        model = row["Model name"]
        name = re.search(r"(ConsProd_(j|Pack)[\d_]+|RG300_\d+|[^_]+(_\d+)?)$", model)
        if name and "_d_" not in model:
            # PSPLIB has a j30 with one mode and one with several, under the same names.
            folder = "psplib-mm/" if model.startswith("mmrcpsp_PSPLIB") else ""
            lower, upper = number(row["Lower bound"]) or 0, number(row["Objective"]) or 0
            if not model.startswith("mmrcpsp") or upper < OVERDRAWN:
                yield Result(folder + name[1], lower, upper, infeasible=row["Status"] == "Infeasible")
            else:
                yield Result(folder + name[1], infeasible=lower >= OVERDRAWN)


def ghent_table(file: Path, _: Path) -> Iterator[Result]:
    for row in rows(file, ";", skip=4):
        if row["ID"].isdigit():  # The references follow the files.
            yield Result(Path(row["Ref1"]).stem, number(row["LB value"]), number(row["UB value"]))


def pyjobshop_table(file: Path, _: Path) -> Iterator[Result]:
    for row in rows(file):
        if "RC" in row["problem"]:
            upper = row["objective" if "objective" in row else "bks"]
            yield Result(Path(row["instance"]).stem, number(row.get("lower_bound", "")), number(upper))


def kobe_table(file: Path, _: Path) -> Iterator[Result]:
    folder = file.parent.parent.name.split("_")[1]
    for row in rows(file):
        bounds = row["optimum"].split("..")
        name = f"{folder}/{Path(row['problem']).stem.lower()}"
        yield Result(name, number(bounds[0]), number(bounds[-1]), bounds == ["unsat"])


def mspsp_runs(file: Path, _: Path) -> Iterator[Result]:
    first = next(rows(file))
    name = file.stem.replace("results", "inst").replace("pris", "00")
    yield Result(name, number(first["makespan" if first["optimal"] == "1" else "LB"]), number(first["makespan"]))


def aircraft_schedule(file: Path, _: Path) -> Iterator[Result]:
    yield Result(file.stem, upper=json.loads(file.read_text())["objective"][0])


def transfer_table(file: Path, _: Path) -> Iterator[Result]:
    for name, lower, upper in re.findall(r"(j\d+_a)\s+(\d+)\s+(\d+)", file.read_text("latin-1")):
        yield Result(name, int(lower), int(upper))


def imopse_schedule(file: Path, data: Path) -> Iterator[Result]:
    """Each line is an hour, then `person-task` for what starts in it. Only a feasible schedule counts."""
    if not (data / "imopse" / file.stem).exists():
        return
    problem = check_plans.read(data / "imopse" / file.stem)
    lines = [line.split() for line in file.read_text().splitlines()[1:] if line.strip()]
    pairs = [(int(hour), pair.split("-")) for hour, *started in lines for pair in started]
    # Some schedules number their tasks with gaps, which the problem's file has closed.
    pairs.sort(key=lambda each: int(each[1][1]))
    placed = [(job, hour, person) for job, (hour, (person, _)) in zip(problem.modes, pairs, strict=False)]
    makespan = max(hour + problem.modes[job][0][0] for job, hour, _ in placed)
    activities = [{"id": job, "start": hour, "assignees": [person]} for job, hour, person in placed]
    faults = check_plans.faults(problem, {"activities": activities, "makespan": makespan})
    if all(fault.startswith("cost is") for fault in faults):
        yield Result(Path(file.stem).stem, upper=makespan)


TABLES: list[tuple[sources.Source, str, Callable[[Path, Path], Iterator[Result]]]] = [
    (sources.OPTALCP, "benchmarks/mmrcpsp/results/MMLIB*4W*.csv", optalcp_runs),
    (sources.OPTALCP, "benchmarks/mmrcpsp/results/PSPLIB-CPO-4W.csv", optalcp_runs),
    (sources.OPTALCP, "benchmarks/rcpsp*/results/*4W*.csv", optalcp_runs),
    (sources.OPTALCP, "benchmarks/flexible-jobshop/results/*4W*.csv", optalcp_runs),
    (sources.PYJOBSHOP, "data/bks/*_0.csv", ghent_table),
    (sources.PYJOBSHOP, "data/bks.csv", pyjobshop_table),
    (sources.PYJOBSHOP, "data/results.csv", pyjobshop_table),
    (sources.KOBE, "data/rcpsp-max/*/optimum/optimum.csv", kobe_table),
    (sources.MSPSP, "results/set-1/set-1[ab]/results/*_pris.txt", mspsp_runs),
    (sources.AIRCRAFT, "results/CPOAll/solutions/*.json", aircraft_schedule),
    (sources.COOKBOOK, "data/rcpsptt/rcpsp_tt_*.txt", transfer_table),
    (sources.IMOPSE_SCHEDULES, "problem_files/best_found_solutions_duration_*/*.sol", imopse_schedule),
]


def critical_path(file: Path) -> int | None:
    """The longest path in the shortest modes, for the sets whose results are quoted as a distance from it."""
    if not file.parent.parent.name.startswith("psplib") and not file.parent.name.startswith(("mmlib", "rg300")):
        return None
    problem = check_plans.read(file)
    tails: dict[str, int] = {}
    for job in reversed(check_plans.in_order(problem)):
        shortest = min(duration for duration, _ in problem.modes[job])
        tails[job] = shortest + max((tails[successor] for successor in problem.successors[job]), default=0)
    return max(tails.values())


def write(checkouts: sources.Checkouts, data: Path) -> None:
    published: dict[str, list[Result]] = {}
    for source, pattern, read in TABLES:
        for table in sorted(checkouts[source].glob(pattern)):
            for result in read(table, data):
                published.setdefault(result.name, []).append(result)

    lines = ["file,critical_path,lower_bound,best_makespan"]
    for file in sorted(data.glob("*/**/*.*")):
        name = file.relative_to(data).as_posix()
        keys = [f"{folder}/{file.stem}" for folder in name.split("/")[:-1]] + [file.stem]
        results = next((published[key] for key in keys if key in published), None)
        if not results or name.startswith("mista/"):
            continue
        upper = min((result.upper for result in results if result.upper), default=None)
        lower = max((result.lower for result in results if result.lower), default=None)
        if upper:
            lines.append(f"{name},{critical_path(file) or ''},{lower or ''},{upper}")
        elif any(result.infeasible for result in results):
            lines.append(f"{name},,,infeasible")
    (data / "best-known.csv").write_text("\n".join(lines) + "\n")
