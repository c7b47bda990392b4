"""Seeded synthetic cases for the benchmarks."""

import tempfile
import tomllib
from pathlib import Path

import numpy as np
import tomlkit

import pipespan

MODELS = Path(__file__).parent.parent / "models"


def rough_bed(length, seed=0, roughness=0.045, depth=80.0, step=1.0):
    """KP and depth of a sum of sine waves 25 to 400 m long, flat at both ends. `roughness` is the r.m.s. slope."""
    random = np.random.default_rng(seed)
    kp, numbers = np.arange(0.0, length + step / 2, step), 2 * np.pi / np.geomspace(25.0, 400.0, 40)
    relief = sum(np.sin(k * kp + random.uniform(0, 2 * np.pi)) / k for k in numbers) * roughness / np.sqrt(20)
    fade = np.clip((np.minimum(kp, length - kp) - 40) / 100, 0, 1)
    return kp, depth + relief * fade**2 * (3 - 2 * fade)


def write_case(folder, tables, bed=None):
    """Write a case file, and its profile if there is a bed."""
    if bed is not None:
        rows = np.column_stack(bed)
        np.savetxt(Path(folder) / "bed.csv", rows, "%.5f", ",", header="KP [m],Depth [m]", comments="")
        tables = tables | {"route": tables.get("route", {}) | {"profile": "bed.csv"}}
    path = Path(folder) / "case.toml"
    path.write_text(tomlkit.dumps(tables), encoding="utf-8")
    return path


def load(tables, bed=None):
    """The model of a case."""
    with tempfile.TemporaryDirectory() as folder:
        return pipespan.load_case(write_case(folder, tables, bed))


def fatigue_table():
    """The long-term climate and the welds of models/java-sea-fatigue.toml, for a route with one zone."""
    table = tomllib.loads((MODELS / "java-sea-fatigue.toml").read_text(encoding="utf-8"))["fatigue"]
    current = {key: value for key, value in table["current"][0].items() if key != "zone"}
    waves = [one | {"file": str((MODELS / one["file"]).resolve())} for one in table["waves"]]
    return table | {"current": [current], "waves": waves}


def route_tables(phases=4, element_length=None):
    """The tables of models/rough-seabed.toml, with its first few phases and an even temperature."""
    tables = tomllib.loads((MODELS / "rough-seabed.toml").read_text(encoding="utf-8"))
    tables["phases"][-1]["temperature"] = "22 degC"
    tables["phases"] = tables["phases"][:phases]
    if element_length:
        tables["analysis"]["element_length"] = f"{element_length} m"
    return tables


def listing_of(line, diameter, seed=0, pipe_noise=0.015, bed_noise=0.03, heap=0.05):
    """A five-point listing at every metre of a computed line, as text. Soil heaps up beside the resting pipe."""
    random, kp = np.random.default_rng(seed), np.arange(line.kp[0], line.kp[-1] + 0.5)
    pipe, bed = -np.interp(kp, line.kp, line.elevation), -np.interp(kp, line.kp, line.seabed)
    bottom = pipe + random.normal(0, pipe_noise, len(kp))
    sides = np.array([bed - heap * (pipe >= bed)] * 2 + [bed] * 2) + random.normal(0, bed_noise, (4, len(kp)))
    rows = (
        f"{at / 1e3:.3f}," + ",".join(f"{z:.2f}" for z in levels)
        for at, *levels in zip(kp, bottom - diameter, bottom, *sides, strict=True)
    )
    return "\n".join(["KP (km),TOP (m),BOP (m),Port Adj (m),Stbd Adj (m),Port MSBL (m),Stbd MSBL (m)", *rows, ""])


def load_listing(tables, text):
    """The model of a case with a listing in place of its route."""
    with tempfile.TemporaryDirectory() as folder:
        (Path(folder) / "listing.csv").write_text(text, encoding="utf-8")
        tables = {name: table for name, table in tables.items() if name != "route"}
        return pipespan.load_case(write_case(folder, tables | {"listing": {"file": "listing.csv"}}))
