"""How the residual lay tension changes a span in operation. Each variant is read as if the file had been edited."""

from pathlib import Path

import pipespan

path = Path(__file__).parent.parent / "models" / "single-span.toml"

for tension in ("0 kN", "200 kN", "600 kN"):
    changes = {"phases.installation.effective_axial_force": tension, "allowable_span.enabled": False}
    case = pipespan.load_case(path, changes=changes)
    span = pipespan.analyse(case).phases["operation"].span("A")
    print(
        f"lay tension {tension:>6}: force {span.effective_axial_force / 1e3:5.0f} kN, "
        f"sag {span.fe.deflection * 1e3:.0f} mm, in-line {span.fe.inline_frequencies[0]:.2f} Hz, {span.verdict}"
    )
