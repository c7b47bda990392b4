"""The spans that matter, one by one: shapes, FE beside the closed form, and the calculation sheet."""

import re
from collections.abc import Iterator
from itertools import islice

from pipespan.assessment.spans.trials import TRIALS
from pipespan.display import Display
from pipespan.report.actions import causes_of, joined
from pipespan.report.alike import TOLERANCE, Alike, alike
from pipespan.report.blocks import Block, Cell, Column, Section, Sheet, Table, Text, outcome
from pipespan.report.charts.span import shapes_chart
from pipespan.report.explanation import closed_form_remarks
from pipespan.report.explanation.sheets import Explainer
from pipespan.report.trials import trial_blocks
from pipespan.results.case import Results
from pipespan.results.check import Verdict
from pipespan.results.phase import PhaseResult
from pipespan.results.response import Mode, Response
from pipespan.results.span import Assessment, SpanResult
from pipespan.wording import counted, kp_text, listing, named, sentence

# A picture takes a third of a second, and a full sheet two pages.
_MOST_IN_FULL, _FEWEST_IN_FULL, _MOST_IN_BRIEF = 6, 3, 60
_MODES = 3
_ROUND_OFF = 1e-6
_PLACE = (
    *(Column("From KP", "km", 4), Column("Length", "m", 2), Column("Gap", "m", 2), Column("Depth", "m", 1)),
    *(Column("Effective axial force", "kN", 1), Column("Solved as"), Column("Metocean zone")),
)
_CHECKS = (
    *(Column("Check"), Column("FE", digits=3), Column("Outcome")),
    *(Column("Closed form", digits=3), Column("Outcome"), Column("Sets the span's verdict")),
)


def section(results: Results) -> Section | None:
    """The worst spans in full, and the deciding check of the others that do not pass."""
    found = [(phase, span) for phase in results.phases.values() if not phase.failure for span in phase.spans]
    if not found:
        return None
    found.sort(key=lambda one: one[1].severity, reverse=True)
    chosen, display = _in_full(found), Display(results.case.units)
    covered = {(one.phase.name, span.id) for one in chosen for span in (one.span, *one.others)}
    open_ = [(phase, span) for phase, span in found if (phase.name, span.id) not in covered and _matters(span)]
    in_brief = list(islice(alike(open_), _MOST_IN_BRIEF))
    blocks: list[Block] = [Text(_introduction(len(found), _count(chosen), _count(in_brief), len(open_)))]
    explained = Explainer(results)
    for one in chosen:
        blocks += [*_full(one, display), *explained.blocks(one.phase, one.span)]
    if open_:
        blocks.append(Text("Other spans that do not pass, or pass only on their fatigue life", "heading"))
    for one in in_brief:
        span = one.span
        check = span.deciding.checks["fatigue"] if span.verdict == Verdict.PASS else span.deciding.governing
        whose = f"{span.id} " * bool(one.others)
        place = f"{display.quantity(span.length, 'm', 1)} long, {whose}from {kp_text(span.kp_start)}"
        if span.governing_trial:
            blocks += [
                Text(f"{_name(one)}: {place}", "subheading"),
                *trial_blocks(f"span {span.id}", span.trials, brief=True),
            ]
        else:
            blocks.append(Sheet(f"{_name(one)}: {place}", [check] if check else [], brief=True))
    return Section("Calculation sheets for spans", blocks)


def _matters(span: SpanResult) -> bool:
    """A span that is not assessed has something to show only if numbers were compared."""
    if span.verdict == Verdict.NOT_ASSESSED:
        return bool(span.governing_trial) or span.utilisation is not None
    return span.verdict == Verdict.FAIL or bool(span.reasons)


def _in_full(worst_first: list[tuple[PhaseResult, SpanResult]]) -> list[Alike]:
    """Each phase's worst span, the worst of those that are not assessed, and the worst of all."""
    names = dict.fromkeys(phase.name for phase, _ in worst_first)
    firsts = [next(alike([one for one in worst_first if one[0].name == name])) for name in names]
    firsts += islice(alike([(p, s) for p, s in worst_first if s.verdict == Verdict.NOT_ASSESSED and _matters(s)]), 1)
    chosen = {(one.phase.name, one.span.id): one for one in firsts}
    for one in islice(alike(worst_first), _MOST_IN_FULL):
        if len(chosen) < (_MOST_IN_FULL if _matters(one.span) else _FEWEST_IN_FULL):
            chosen[one.phase.name, one.span.id] = one
    return sorted(chosen.values(), key=lambda one: one.span.severity, reverse=True)


def _count(sheets: list[Alike]) -> int:
    return sum(1 + len(one.others) for one in sheets)


def _introduction(total: int, full: int, brief: int, open_: int) -> str:
    text = "Each sheet gives a check's formula and the values that the check used, at its worst point. Values are "
    text += "rounded, and shown in everyday units: bring them to one system before working a formula."
    if total > full:
        text += f" Of {counted(total, 'span result')}, {full:,} are given in full: the worst, and each phase's worst."
    if brief:
        share = f"the worst {brief:,} of " * (open_ > brief)
        text += f" The deciding check follows for {share}{counted(open_, 'other')}, not passing or resting on fatigue."
    return text + " results.json has the same values for every span." * (total > full)


def _name(one: Alike) -> str:
    return f'{named("Span", [span.id for span in (one.span, *one.others)])}, phase "{one.phase.name}"'


def _full(one: Alike, display: Display) -> Iterator[Block]:
    phase, span, others = one
    yield Text(_name(one), "heading")
    if others:
        places = listing([f"{other.id} from {kp_text(other.kp_start)}" for other in others], _MOST_IN_BRIEF)
        same = f"The figures are those of {span.id}. Within {100 * TOLERANCE:g} %, they hold for {places} too."
        yield Text(same, "muted")
    found = [f"{span.verdict}: {one}" if not number else one for number, one in enumerate(_findings(span, display))]
    yield Text(" ".join(map(sentence, found or [span.verdict])), span.verdict)
    yield from (Text(note, "warning") for note in span.notes)
    group = "a lone span" if span.group == span.id else span.group
    yield Table(
        "", _PLACE, [(span.kp_start, span.length, span.gap, span.depth, span.effective_axial_force, group, span.zone)]
    )
    if chart := shapes_chart(phase, span, _MODES):
        yield chart
    yield from trial_blocks(f"span {span.id}", span.trials)
    columns = (Column("Quantity"), Column("Unit"), Column("FE"), Column("Closed form"), Column("Difference", "%", 1))
    yield Table("FE beside the closed form", columns, list(_comparison(span.fe.response, span.dnv.response, display)))
    yield from closed_form_remarks(span)
    if span.fe.response:
        shown = len(_CHECKS) - (span.deciding is not span.fe)
        rows = [row[:shown] for row in _utilisations(span.fe, span.dnv)]
        yield Table("Utilisation by both methods", _CHECKS[:shown], rows)
    checks = (
        span.fe.checks.values()
        if span.fe.response
        else [c for c in span.fe.checks.values() if c.verdict == Verdict.FAIL]
    )
    yield Sheet(f"Checks on span {span.id}, by FE", [check for check in checks if check.name != TRIALS.name])
    if span.given:
        yield from _given(span, span.given, display)


def _given(span: SpanResult, given: Assessment, display: Display) -> Iterator[Block]:
    columns = (Column("Quantity"), Column("Unit"), Column("FE"), Column("Given"), Column("Difference", "%", 1))
    rows = [row for row in _comparison(span.fe.response, given.response, display) if " mode " in str(row[0])]
    yield Table("FE beside the given frequencies", columns, rows)
    yield Text("The static state and the mode shapes are those of FE, and so is each value that is not given.", "muted")
    headings = (*_CHECKS[:3], Column("Given", digits=3), *_CHECKS[4:5])
    yield Table("Utilisation on the given frequencies", headings, [row[:-1] for row in _utilisations(span.fe, given)])
    if span.deciding is given:
        yield Sheet(
            f"Checks on span {span.id}, on the given frequencies",
            [c for c in given.checks.values() if c.name != TRIALS.name],
        )


def _findings(span: SpanResult, display: Display) -> Iterator[str]:
    check = span.governed_by[1]
    if check and check.utilisation is not None:
        subject = "a trial" if span.governing_trial else check.formula.title.lower()
        yield f"{subject} governs, at a utilisation of {display.number(check.utilisation, '', 2)}"
    if causes := causes_of(span):
        yield re.sub(r"^(needs|passes) ", r"it \1 ", joined(causes))


def _comparison(fe: Response | None, dnv: Response | None, display: Display) -> Iterator[list[Cell]]:
    ours, theirs = _quantities(fe), _quantities(dnv)
    for name, unit in ours or theirs:
        first, second = ours.get((name, unit)), theirs.get((name, unit))
        # One column holds several units, so its numbers are scaled here.
        shown = [None if value is None else float(display.scale(value, unit)) for value in (first, second)]
        difference = second / first - 1 if first and second is not None and abs(first) > _ROUND_OFF else None
        yield [name, display.label(unit), *shown, difference]


def _quantities(response: Response | None) -> dict[tuple[str, str], float]:
    if response is None:
        return {}
    found = {
        ("Static sag", "mm"): response.deflection,
        ("Largest static moment", "kN*m"): float(abs(response.moment).max()),
    }
    if response.critical_force is not None:
        found["Compression at buckling", "kN"] = response.critical_force
    for plane, vibration in (("In-line", response.inline), ("Cross-flow", response.crossflow)):
        found |= _of_modes(plane, vibration.modes[:_MODES]) or {(f"{plane}: no mode below", "Hz"): vibration.limit}
    return found


def _of_modes(plane: str, modes: tuple[Mode, ...]) -> dict[tuple[str, str], float]:
    found = {(f"{plane} mode {number}: frequency", "Hz"): mode.frequency for number, mode in enumerate(modes, 1)}
    for first in modes[:1]:
        found[f"{plane} mode 1: stress for a peak of one diameter", "MPa"] = first.unit_stress
        found[f"{plane} mode 1: effective mass", "kg/m"] = first.effective_mass
    return found


def _utilisations(fe: Assessment, dnv: Assessment) -> Iterator[list[Cell]]:
    deciding = {check.name for check in fe.deciding_checks}
    for name, check in fe.checks.items():
        other = dnv.checks.get(name)
        beside = (other.utilisation, outcome(other)) if other else (None, None)
        yield [check.formula.title, check.utilisation, outcome(check), *beside, "yes" if name in deciding else "no"]
