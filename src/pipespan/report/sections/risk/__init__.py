"""The probabilities of failure and the inspection plan, in the terminal and in the report."""

from pipespan.display import Display
from pipespan.report.blocks import Block, Section, Text, detail
from pipespan.report.sections.risk import plan, probabilities
from pipespan.results.case import Results

_TERMINAL_SUBJECTS, _TERMINAL_ROWS, _REPORT_ROWS = 5, 8, 12


def summary(results: Results) -> list[Block]:
    """The likeliest failures, and the greatest risks."""
    found, spec = results.risk, results.case.risk
    if found is None or spec is None:
        return []
    blocks: list[Block] = [Text(f"Probability of failure: {', '.join(spec.phases)}", "heading")]
    for basis in found.bases.values():
        blocks += probabilities.limit_state(found, basis, _TERMINAL_SUBJECTS, phased=len(spec.phases) > 1)
    blocks += probabilities.sweep_summary(found, Display(results.case.units))
    if spec.inspection:
        blocks = [*detail(blocks), Text("Risk and inspection", "heading"), *plan.answer(found, _TERMINAL_ROWS)]
    return blocks


def section(results: Results) -> Section | None:
    """The plan, the probabilities that it rests on, and the inputs that those rest on."""
    found, spec = results.risk, results.case.risk
    if found is None or spec is None:
        return None
    display = Display(results.case.units)
    names = ", ".join(f'"{name}"' for name in spec.phases)
    which = f"the worst of phases {names}" if len(spec.phases) > 1 else f"phase {names}"
    blocks: list[Block] = [Text(f"These results are for {which}. They set no verdict.")]
    if spec.inspection:
        blocks += [Text("Risk and inspection", "heading"), *plan.answer(found, _REPORT_ROWS)]
        blocks += plan.workings(found, spec.inspection)
    blocks.append(Text("Probability of failure", "heading"))
    for basis in found.bases.values():
        blocks += probabilities.limit_state(found, basis, _REPORT_ROWS, phased=len(spec.phases) > 1)
        blocks += probabilities.sensitivities(found, basis)
    table = probabilities.sweep_table if len(spec.methods) > 1 else probabilities.sweep_summary
    blocks += [*probabilities.sweep_chart(found), *table(found, display)]
    blocks += [Text("Random inputs", "heading"), *probabilities.inputs(spec)]
    return Section("Reliability and risk", blocks)
