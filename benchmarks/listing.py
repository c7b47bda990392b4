"""The cost of a listing at every metre, fit included, over that of the same route with a known tension.

Usage: python benchmarks/listing.py [KILOMETRES]
"""

import sys

from synthetic import listing_of, load, load_listing, rough_bed, route_tables
from timing import best_time

import pipespan


def main(length):
    """Lay a pipe on a rough bed, survey it with noise, and assess the survey. Both times include the reading."""
    tables, bed = route_tables(), rough_bed(length)
    tables["phases"] = [tables["phases"][0], tables["phases"][-1]]
    pipespan.analyse(load(tables, rough_bed(300.0)))
    known, results = best_time(lambda: pipespan.analyse(load(tables, bed), jobs=1), 1)
    phase = results.phases["operation"]
    text, laid = listing_of(phase.lines[0], phase.diameter), tables["phases"][0].pop("effective_axial_force")
    fitted, found = best_time(lambda: pipespan.analyse(load_listing(tables, text), jobs=1), 1)
    (low, high), seen = found.fit.interval, sum(span.gap > found.fit.tolerance for span in phase.spans)
    print(f"{length / 1e3:g} km laid at {laid}: {seen} spans over the tolerance in operation, in {known:.1f} s")
    print(f"Its listing: {len(found.phases['operation'].spans)} spans, in {fitted:.1f} s. Ratio {fitted / known:.2f}")
    print(
        f"Fitted {found.fit.lay_tension / 1e3:.0f} kN ({low / 1e3:.0f} to {high / 1e3:.0f}), with a misfit of "
        f"{found.fit.misfit_rms * 1e3:.1f} mm and {len(found.fit.unexplained)} stretches unexplained"
    )


if __name__ == "__main__":
    main(1e3 * float(sys.argv[1]) if sys.argv[1:] else 20e3)
