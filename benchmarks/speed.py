"""Time and memory of whole runs, and how they grow with size.

Usage: python benchmarks/speed.py [PART ...] [--beside CHECKOUT] [--km LENGTH]      (Linux and macOS)

The parts are start, survey, route, scaling, long, fatigue and beside, and the default is all. Runs have the default
options, so long ones use every core. The targets are for two cores. The last part needs another checkout of pipespan.
"""

import argparse
import tempfile
import tomllib
from pathlib import Path

from synthetic import MODELS, fatigue_table, rough_bed, route_tables, write_case
from timing import best_time, command, yardstick

import pipespan


def run(case, folder, *options, checkout=None):
    output = Path(folder) / ("beside" if checkout else "out")
    return command("-m", "pipespan", "run", case, "--output", output, *options, checkout=checkout)


def start(folder, _):
    numpy, usage, span = (
        min(measure()[0] for _ in range(7))
        for measure in (
            lambda: command("-c", "import numpy"),
            lambda: command("-m", "pipespan", "--help"),
            lambda: run(MODELS / "single-span.toml", folder, "--no-report"),
        )
    )
    yield "pipespan --help", usage, f"{usage / numpy:.1f} times importing numpy"
    yield "one span, four phases, no report", span, f"{span / numpy:.1f} times importing numpy (target: about 1 s)"


def survey(folder, _):
    case = pipespan.load_case(MODELS / "java-sea-survey.toml")
    yield "analysis of 136 spans, imports aside", best_time(lambda: pipespan.analyse(case, jobs=1))[0], ""


def route(folder, _):
    seconds, memory = run(write_case(folder, route_tables(1), rough_bed(20e3)), folder, "--no-report")
    yield "20 km, one phase, no report", seconds, f"{memory:.0f} MB"


def scaling(folder, _):
    def long_survey(count):
        tables = tomllib.loads((MODELS / "java-sea-survey.toml").read_text(encoding="utf-8"))
        rows = "".join(f"{60 * i},{8 + 7 * i % 19},0.3,20\n" for i in range(count))
        (Path(folder) / "spans.csv").write_text(f"KP [m],Length [m],Gap [m],Depth [m]\n{rows}")
        return write_case(folder, tables | {"survey": {"file": "spans.csv"}})

    for name, small, make in (
        ("km of route", 5, lambda km: write_case(folder, route_tables(2), rough_bed(km * 1e3))),
        ("surveyed spans", 500, long_survey),
    ):
        (short_time, short_memory), (seconds, memory) = (run(make(size), folder) for size in (small, 10 * small))
        ratios = (
            f"{seconds / short_time:.1f} times the time and {memory / short_memory:.1f} times the memory of {small}"
        )
        yield f"{10 * small} {name}, with all output", seconds, f"{ratios} (target: 12 times)"


def long(folder, options):
    seconds, memory = run(write_case(folder, route_tables(4, 1.0), rough_bed(options.km * 1e3)), folder)
    yield f"{options.km:g} km, four phases, all output", seconds, f"{memory:.0f} MB (target for 100 km: 850 and 1 GB)"


def fatigue(folder, options):
    tables = route_tables(4, 1.0) | {"fatigue": fatigue_table()}
    for phase, duration in zip(tables["phases"], ("60 day", "14 day", "2 day"), strict=False):
        phase["duration"] = duration
    seconds, memory = run(write_case(folder, tables, rough_bed(options.km * 1e3)), folder)
    title = f"{options.km:g} km, four phases, a scatter table and fatigue, all output"
    yield title, seconds, f"{memory:.0f} MB (target for 100 km: 2,000)"


def beside(folder, options):
    if options.beside:
        km = min(24, options.km)
        case = write_case(folder, route_tables(4, 1.0), rough_bed(km * 1e3))
        (other, _), (seconds, _) = run(case, folder, checkout=options.beside), run(case, folder)
        remark = f"{seconds / other:.2f} of the {other:.2f} s of {options.beside.name} (target: 0.5 of release 0.1.0)"
        yield f"{km:g} km, four phases, all output", seconds, remark


def main():
    parts = {part.__name__: part for part in (start, survey, route, scaling, long, fatigue, beside)}
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("parts", nargs="*", metavar="PART", help=", ".join(parts))
    parser.add_argument("--beside", type=Path, metavar="CHECKOUT", help="The folder of another version of pipespan.")
    parser.add_argument("--km", type=float, default=100.0, help="The length of the long routes.")
    options = parser.parse_args()
    if unknown := set(options.parts) - set(parts):
        parser.error(f"no such part: {', '.join(sorted(unknown))}")
    if (options.beside or "beside" in options.parts) and not (
        options.beside and (options.beside / "src" / "pipespan").is_dir()
    ):
        parser.error("--beside needs a folder that holds src/pipespan")
    unit = yardstick()
    print(f"yardstick, a banded solve of a million unknowns: {unit:.3f} s")
    for name in options.parts or parts:
        with tempfile.TemporaryDirectory() as scratch:
            for title, seconds, remark in parts[name](scratch, options):
                print(f"{title}: {seconds:.2f} s, {seconds / unit:.0f} yardsticks. {remark}", flush=True)


if __name__ == "__main__":
    main()
