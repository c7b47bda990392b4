"""What noise on a profile does to the verdicts of models/rough-seabed, with and without `route.noise`.

Usage: python benchmarks/noise.py [SEEDS]
"""

import sys

import numpy as np
from synthetic import MODELS, load, route_tables

import pipespan

NOISE = 0.03


def spans_of(tables, bed):
    """Each span's ends, its utilisation before any trial, and whether it passes, by phase."""
    results = pipespan.analyse(load(tables | {"allowable_span": {"enabled": False}}, bed))
    return {
        name: np.array([(s.kp_start, s.kp_end, own_utilisation(s), s.verdict == "pass") for s in phase.spans])
        for name, phase in results.phases.items()
    }


def own_utilisation(span):
    """The greatest of the checks that set the verdict."""
    return max(check.utilisation or 0.0 for check in span.fe.deciding_checks if check.name != "trials")


def compared(true, noisy):
    """Rows of each true span's length and utilisation, and those of the noisy span that overlaps it most."""
    for name, spans in true.items():
        for start, end, utilisation, _ in spans:
            overlap = np.minimum(noisy[name][:, 1], end) - np.maximum(noisy[name][:, 0], start)
            found = noisy[name][overlap.argmax(), 2:] if overlap.max() > 0 else (0.0, 1.0)
            yield end - start, utilisation, *found


def main(seeds):
    """Print a row for each seed, and one for the first with its noise left in."""
    kp, depth = np.loadtxt(MODELS / "rough-seabed-profile.csv", delimiter=",", skiprows=1).T
    tables = route_tables()
    tables["phases"][-1]["temperature"] = [{"kp": "0 km", "value": "26 degC"}, {"kp": "2 km", "value": "20 degC"}]
    true = spans_of(tables, (kp, depth))
    print(f"Without noise, {len(true['operation'])} spans form in operation.")
    print("seed  route.noise  spans  median error  wrong passes  sound spans that pass")
    for seed, stated in [*((seed, True) for seed in range(seeds)), (0, False)]:
        bed = kp, depth + np.random.default_rng(seed).normal(0, NOISE, len(kp))
        noisy = spans_of(tables | {"route": {"noise": f"{NOISE} m"} if stated else {}}, bed)
        length, utilisation, found, passes = np.array(list(compared(true, noisy))).T
        error, failing = np.median(np.abs(found / utilisation - 1)[length > 20]), utilisation > 1.04
        print(
            f"{seed:4}  {'30 mm' if stated else 'none':>11}  {len(noisy['operation']):5}  {error:12.1%}"
            f"  {passes[failing].sum():6.0f} of {failing.sum():2}  {passes[utilisation < 0.7].mean():21.0%}",
            flush=True,
        )


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 5)
