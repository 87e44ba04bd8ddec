#!/usr/bin/env python3
"""Downloads the public benchmark sets and their best known makespans from their sources on GitHub.

    download.py [FOLDER]        by default artifacts/data, where the tests and the benchmarks look

It needs git 2.35 or later. The folder appears only once it is whole, and one that exists is left alone.
"""

import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import best_known
import sources
from public_sets import PARTS, Part


def check_out(folder: Path) -> sources.Checkouts:
    wanted: dict[sources.Source, list[str]] = {}
    for part in PARTS:
        wanted.setdefault(part.source, []).extend(f"{part.origin}/{pattern}" for pattern in part.patterns)
    for source, pattern, _ in best_known.TABLES:
        wanted.setdefault(source, []).append(pattern)

    checkouts = {source: folder / source.repository for source in wanted}
    for source, patterns in wanted.items():
        print(f"Downloading from {source.repository}", file=sys.stderr)
        try:
            source.check_out(patterns, checkouts[source])
        except FileNotFoundError:
            sys.exit("The download needs git on PATH.")
        except subprocess.CalledProcessError:
            sys.exit(f"git could not fetch commit {source.commit} of {source.repository}.")
    return checkouts


def copy(part: Part, checkout: Path, data: Path) -> None:
    (data / part.folder).mkdir(parents=True, exist_ok=True)
    for pattern in part.patterns:
        files = list((checkout / part.origin).glob(pattern))
        if not files:
            sys.exit(f"{part.source.repository} has no {part.origin}/{pattern}.")
        for file in files:
            shutil.copyfile(file, data / part.folder / part.rename(file.name))


def download(target: Path) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=target.parent) as scratch:
        checkouts, data = check_out(Path(scratch, "sources")), Path(scratch, "data")
        for part in PARTS:
            copy(part, checkouts[part.source], data)
        best_known.write(checkouts, data)
        data.rename(target)


if __name__ == "__main__":
    if len(sys.argv) > 2 or any(argument.startswith("-") for argument in sys.argv[1:]):
        sys.exit(__doc__)
    folder = Path(sys.argv[1]) if len(sys.argv) == 2 else Path(__file__).resolve().parents[2] / "artifacts" / "data"
    if folder.exists():
        print(f"{folder} exists. Delete it to download again.", file=sys.stderr)
    else:
        download(folder)
