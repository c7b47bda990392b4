"""Times the fatigue life of the 136 Java Sea spans in 100 sea states from 8 directions, with a current from each.

Run as `python benchmarks/fatigue.py`. With `--convergence` it also halves the integration steps on every span.
"""

import sys
import time
from dataclasses import replace
from pathlib import Path

import numpy as np

import pipespan
from pipespan.api import analyse_phases
from pipespan.arrays import YEAR
from pipespan.assessment.fatigue import damage_rates, design_factors
from pipespan.assessment.site import Site
from pipespan.hydro.long_term import Weibull
from pipespan.model.case import Case
from pipespan.model.fatigue import Climate, CurrentSector, SeaStates
from pipespan.parallel import SERIAL
from pipespan.results.case import Results

MODEL = Path(__file__).parent.parent / "models" / "java-sea-fatigue.toml"


def directional_climate() -> Climate:
    """No two directions make the same angle with the pipe, so none can be merged."""
    angles = np.radians(np.linspace(10, 90, 8))
    hs, tp, angle = (grid.ravel() for grid in np.meshgrid(np.linspace(0.3, 3, 10), np.linspace(4, 11, 10), angles))
    weights = hs * np.exp(-((hs / 0.8) ** 2) - (tp - 3.5 - 1.8 * hs) ** 2 / 4)
    current = (CurrentSector(Weibull(0.16 + 0.005 * n, 2.5), 1 / 8, float(a), 1.0) for n, a in enumerate(angles))
    return Climate(tuple(current), SeaStates(hs, tp, angle, weights / weights.sum()))


def timed(case: Case) -> tuple[Results, float]:
    """The spans' results with no design search, and the CPU time that they took in one process."""
    start = time.process_time()
    results = analyse_phases(case, SERIAL)
    return results, time.process_time() - start


def largest_change(results: Results) -> float:
    """How far halving the steps moves any finite element life of less than a million years."""
    case, changes = results.case, [0.0]
    section, factors = case.section(case.phases[0]), design_factors(case, case.phases[0])
    for span, found in zip(case.spans, results.phases["operation"].spans, strict=True):
        if found.fe.response and found.fe.fatigue:
            site = Site(case, section, span, span.gap, span.length, found.effective_axial_force)
            coarse = np.array(found.fe.fatigue.along.lives)
            fine = np.array(damage_rates(site, found.fe.response, factors, steps=2).lives)
            counted = coarse < 1e6 * YEAR
            changes += np.abs(fine[counted] / coarse[counted] - 1).tolist()
    return max(changes)


def main() -> None:
    """Print the figures."""
    case = pipespan.load_case(MODEL)
    assert case.fatigue
    climates = dict.fromkeys(case.fatigue.climates, directional_climate())
    timed(replace(case, spans=case.spans[:1]))
    _, without = timed(replace(case, fatigue=None))
    results, seconds = timed(replace(case, fatigue=replace(case.fatigue, climates=climates)))
    print(f"{len(case.spans)} spans x 100 sea states x 8 directions, by FE and by the closed forms, cap and root")
    print(f"CPU time: {seconds:.1f} s, of which {seconds - without:.1f} s is fatigue")
    if "--convergence" in sys.argv:
        print(f"Halving the steps moves a life by at most {largest_change(results):.2%}")


if __name__ == "__main__":
    main()
