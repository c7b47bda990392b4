"""Runs one span in long records of sea states, and shows what gathering them into classes does to its life.

Run as `python benchmarks/sea_states.py`. The records are synthetic.
"""

import tempfile
from pathlib import Path
from unittest import mock

import numpy as np
from timing import command

import pipespan

CASE = """
pipe = {{ outer_diameter = "323.9 mm", wall_thickness = "14.3 mm", grade = "X60" }}
sea = {{ depth = "{depth} m" }}
soil = {{ type = "medium sand" }}
phases = [{{ name = "operation", content_density = "800 kg/m^3", effective_axial_force = "0 kN" }}]
spans = [{{ kp_start = "0 m", length = "28 m", gap = "0.5 m" }}]

[[metocean]]
1-year = {{ hs = "6 m", tp = "10 s", current = "0.4 m/s" }}
10-year = {{ hs = "8 m", tp = "12 s", current = "0.5 m/s" }}
100-year = {{ hs = "10 m", tp = "13 s", current = "0.55 m/s" }}

[fatigue]
exposure = "25 year"
sn_curve = "F1"
sn_environment = "seawater-cp"
pipe_heading = "20 deg"
current = {{ weibull_scale = "0.15 m/s", weibull_shape = 2.0 }}
waves = {{ file = "waves.csv" }}
"""


def record(count):
    """Three-hourly sea states, as CSV."""
    random = np.random.default_rng(1)
    hs = 0.2 + 1.8 * random.weibull(1.5, count)
    tp = (4 + 2.6 * np.sqrt(hs)) * random.lognormal(0, 0.15, count)
    times = np.datetime64("1990-01-01T00:00") + np.arange(count) * np.timedelta64(3, "h")
    rows = zip(times, hs, tp, random.normal(250, 60, count) % 360, strict=True)
    return "Time,Hs (m),Tp (s),Direction (deg)\n" + "".join(f"{t},{h:.2f},{p:.2f},{d:.0f}\n" for t, h, p, d in rows)


def matrix(count):
    """A square scatter matrix with no empty cell, as CSV."""
    heights, periods = np.linspace(0.05, 8, count), np.linspace(6, 18, count)
    rows = (f"{h:.3f}," + ",".join([f"{1e6 * np.exp(-h):.0f}"] * count) for h in heights)
    return "\n".join(["Hs (m) \\ Tp (s)," + ",".join(f"{p:.3f}" for p in periods), *rows])


def written(folder, table, depth=60):
    (folder / "waves.csv").write_text(table)
    (folder / "case.toml").write_text(CASE.format(depth=depth) + "[allowable_span]\nenabled = false\n")
    return folder / "case.toml"


def lives(path):
    return np.array(pipespan.analyse(pipespan.load_case(path)).phases["operation"].spans[0].fe.fatigue.along.lives)


def main():
    with tempfile.TemporaryDirectory() as name:
        folder, base = Path(name), None
        for title, table in (("10 x 10 matrix", matrix(10)), ("200 x 200", matrix(200)), ("30 years", record(87_600))):
            seconds, memory = command(
                "-m", "pipespan", "run", written(folder, table), "--output", folder, "--no-report"
            )
            base = base or seconds
            print(f"{title}: {seconds:.1f} s, {seconds / base:.1f} times the first; {memory:.0f} MB")
        for depth in (30, 100):
            path = written(folder, record(2920), depth)
            with mock.patch("pipespan.inputs.case.fatigue.climate.MOST_SEA_STATES", 10**6):
                exact = lives(path)
            print(
                f"One year in {depth} m of water: classes change the lives by",
                np.round(lives(path) / exact - 1, 4).ravel(),
            )


if __name__ == "__main__":
    main()
