"""Which files of which source make up each set. The samples are those that docs/benchmarks.md was measured on."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

import sources


@dataclass(frozen=True)
class Part:
    """The files below `origin` that match a pattern go to `folder`."""

    folder: str
    source: sources.Source
    origin: str
    patterns: list[str]
    rename: Callable[[str], str] = str


def each(pattern: str, values: str | Iterable[int]) -> list[str]:
    return [pattern.format(value) for value in (values.split() if isinstance(values, str) else values)]


MULTI_MODE = "benchmarks/mmrcpsp/data"
JOB_SHOP = "benchmarks/flexible-jobshop/data"
STOCKS = "benchmarks/rcpsp-cpr/data"
MMLIB_PLUS = each("Jall{}_1.mm", [1, 17, *range(113, 322, 16)]) + each(
    "Jall{}_2.mm",
    "1 10 15 24 29 100 105 114 119 123 128 132 137 141 146 150 155 164 169 173 178 182 187 191 196 204 209 213 218 222 "
    "227 231 236 240 245 254 259 263 268 272 277 281 286 290 295 303 308 312 317 321 326",
)
IMOPSE = each(
    "{}.def",
    "100_5_20_9_D3 100_5_22_15 100_5_48_9 100_5_64_15 100_10_26_15 100_10_27_9_D2 100_10_48_15 100_10_64_9 "
    "100_20_22_15 100_20_23_9_D1 100_20_47_9 100_20_65_15 200_10_50_9 200_10_84_9 200_10_128_15 200_10_135_9_D6 "
    "200_20_55_9 200_20_97_15 200_20_145_15 200_20_150_9_D5 200_40_45_9 200_40_90_9 200_40_130_9_D4 "
    "200_40_133_15",
)
FINISHED_PROJECTS = [
    *each("C2011-{} *.p2x", "05 10"),
    *each("C2012-{} *.p2x", "13 17"),
    *each("C2013-{:02} *.p2x", range(2, 17, 2)),
    *each("C2014-{:02} *.p2x", range(1, 8, 2)),
    *each("C2015-{:02} *.p2x", [1, *range(4, 19, 2), *range(22, 35, 2)]),
    *each("C2016-{:02} *.p2x", range(1, 34, 2)),
    *each("C2019-{:02} *.p2x", range(1, 8, 2)),
]
PROJECT_FILES = [
    *each("mspdi{}.xml", "availability duration nulltasks relations resource"),
    "legacy/sample.xml",
    "generated/calendar-recurring-exceptions/calendar-recurring-exceptions-project2016-mspdi.xml",
    "generated/resource-type/resource-type-project2016-mspdi.xml",
    "generated/task-links/task-links-project2019-mspdi.xml",
]

PARTS = [
    *(
        Part(f"psplib-mm/{name}", sources.OPTALCP, f"{MULTI_MODE}/PSPLIB", [f"{name}*.mm"])
        for name in ("j10", "j20", "j30", "c15", "m5", "r5")
    ),
    Part("psplib-sm/j30", sources.OPTALCP, "benchmarks/rcpsp/data/j30", ["*_1.sm"]),
    Part("psplib-sm/j120", sources.OPTALCP, "benchmarks/rcpsp/data/j120", ["*_1.sm"]),
    Part("mmlib50", sources.OPTALCP, f"{MULTI_MODE}/MMLIB/MMLIB50", ["*_[123].mm"]),
    Part("mmlib100", sources.OPTALCP, f"{MULTI_MODE}/MMLIB/MMLIB100", ["*_[123].mm"]),
    Part("mmlib-plus", sources.OPTALCP, f"{MULTI_MODE}/MMLIB/MMLIB+", MMLIB_PLUS),
    Part(
        "job-shop",
        sources.OPTALCP,
        JOB_SHOP,
        [
            *each("Barnes/{}.fjs", "mt10cc mt10xxx setb4cc setb4xxx seti5cc seti5xy"),
            *each("BehnkeGeiger/Behnke{}.fjs", "5 6 9 10 14 17 20 24 27 30 33 37 40 43 47 53 57"),
            "Brandimarte/*.fjs",
            *each("Dauzere/{}a.fjs", "03 07 11 14 18"),
        ],
    ),
    Part(
        "stocks",
        sources.OPTALCP,
        STOCKS,
        [
            "KSD30_ConsProd/*_1.rcp",
            *each("Pack_ConsProd/ConsProd_Pack{:03}.rcp", [*range(4, 33, 4), *range(35, 56, 4)]),
        ],
    ),
    Part(
        "rg300",
        sources.PYJOBSHOP,
        "data/instances/RCPSP",
        each("RG300_{}.txt", range(1, 480, 40)),
        lambda name: name.replace(".txt", ".rcp"),
    ),
    Part(
        "mplib",
        sources.PYJOBSHOP,
        "data/instances/RCMPSP",
        each("MPLIB1_Set3_{}.txt", range(0, 2035, 226)),
        lambda name: name.replace(".txt", ".rcmp"),
    ),
    Part("rcpsp-max/j30", sources.KOBE, "data/rcpsp-max/sm_j30", ["PSP*[13579].SCH"], str.lower),
    Part("rcpsp-max/ubo100", sources.KOBE, "data/rcpsp-max/testset_ubo100", ["psp*[13579].sch"]),
    Part("rcpsp-max/ubo200", sources.KOBE, "data/rcpsp-max/testset_ubo200", each("psp{}.sch", range(1, 90, 6))),
    Part("mista", sources.MISTA, "in/mmrcmpsp", ["[AB]-*.txt"]),
    *(Part(f"mista/{name}", sources.MISTA, f"in/mmrcmpsp/{name}", ["*.mm"]) for name in ("j10.mm", "j20.mm", "j30.mm")),
    Part("imopse", sources.IMOPSE, "configurations/problems/MSRCPSP/d36", IMOPSE),
    Part("teams", sources.MSPSP, "instances/set-1", ["set-1[ab]/*_00.dzn"]),
    Part("teams", sources.AIRCRAFT, "instances", each("B737NG600-{}.json", "30 75 200 600 1454")),
    Part(
        "transfer-times",
        sources.COOKBOOK,
        "data/rcpsptt/rcpsp_tt_instances",
        ["j30*[13579]_a.sm", *each("j60{}_a.sm", range(1, 44, 6)), *each("j120{}_a.sm", range(1, 52, 10))],
    ),
    Part("dslib", sources.DSLIB, "data/protrack", FINISHED_PROJECTS, lambda name: f"{name.split()[0]}.p2x"),
    Part("msproject", sources.MPXJ, "junit/data", PROJECT_FILES),
    Part("msproject", sources.PROJECTLIBRE, "projectlibre_exchange/testdata", ["New Product.xml"]),
]
