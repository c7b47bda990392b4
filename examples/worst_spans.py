"""The three worst spans of a survey, with the finite elements beside the closed form."""

from pathlib import Path

import pipespan

path = Path(__file__).parent.parent / "models" / "tutorial.toml"
case = pipespan.load_case(path, changes={"allowable_span.enabled": False})
spans = pipespan.analyse(case).phases["operation"].spans

for span in sorted(spans, key=lambda span: span.severity, reverse=True)[:3]:
    check = span.fe.governing
    print(
        f"{span.id}: {span.length:.0f} m, {span.verdict} on {check.name} at {check.utilisation:.2f}; "
        f"in-line {span.fe.inline_frequencies[0]:.2f} Hz by FE, {span.dnv.inline_frequencies[0]:.2f} Hz by closed form"
    )
