"""The public repositories that hold the benchmark sets and their published results, each at a fixed commit."""

import subprocess
from dataclasses import dataclass
from pathlib import Path

Checkouts = dict["Source", Path]


@dataclass(frozen=True)
class Source:
    repository: str
    commit: str

    def check_out(self, patterns: list[str], folder: Path) -> None:
        """Fetches only the files that match, since the repositories are far larger than the sets."""

        def git(*arguments: str) -> None:
            subprocess.run(["git", "-C", folder, "-c", "core.autocrlf=false", *arguments], check=True)

        folder.mkdir(parents=True)
        git("init", "--quiet")
        git("remote", "add", "origin", f"https://github.com/{self.repository}")
        git("sparse-checkout", "set", "--no-cone", *(f"/{pattern}" for pattern in patterns))
        git("fetch", "--quiet", "--depth=1", "--filter=blob:none", "origin", self.commit)
        git("checkout", "--quiet", "--detach", self.commit)


OPTALCP = Source("ScheduleOpt/optalcp-benchmarks", "adcef15768749259db68e57b2744632848c70aa0")
PYJOBSHOP = Source("PyJobShop/Experiments", "754bb11172686cad63094e339f63e9b48242d5a6")
KOBE = Source("ptal/kobe-scheduling", "a36af08de2bd5094424675d13ba32ed0015a725f")
MISTA = Source("danilosouzaa/newjannieleproject", "b20ab41398bbc87057131e097e47dd6d66a72ec0")
IMOPSE = Source("imopse/iMOPSE", "3d23454cb2ebb190de111fb3d0cabcfeb3665984")
IMOPSE_SCHEDULES = Source("Kamil-Krawiec/MS-RCPSP", "aa0b891343452bc31d7d6fcc80386af302120643")
MSPSP = Source("youngkd/MSPSP-InstLib", "f77644175b84beed3bd365315412abee1a15eea1")
AIRCRAFT = Source("cftmthomas/AircraftDisassembly", "8d44343ecb08fb75747079ec1c1c7dad537557c4")
COOKBOOK = Source("radovluk/CP_Cookbook", "094abe94f65a8ca32143138325030b8b4d12ab14")
DSLIB = Source("novakge/project-parsers", "7e03e7b4944f951e82947d3ded3b1dfde5a569da")
MPXJ = Source("joniles/mpxj", "764fe84fd112dff40cfe8638848105371cb075ba")
PROJECTLIBRE = Source("claur/ProjectLibre", "20814e88dc83694f9fc6780c2550ca5c8a87aa16")
