"""The effective axial force of a pipe that cannot move along its axis."""

from dataclasses import replace
from operator import attrgetter

from pipespan.arrays import ArrayLike, Floats, floats
from pipespan.codes.f105.structure import restrained_force_change
from pipespan.model import along
from pipespan.model.case import Case
from pipespan.model.layout import Span
from pipespan.model.phase import Phase, value_at

_PROPERTIES = tuple(
    map(attrgetter, ("pipe.bore_area", "axial_stiffness", "pipe.poisson_ratio", "pipe.thermal_expansion"))
)


def restrained_force(case: Case, phase: Phase, kp: ArrayLike, depth: ArrayLike) -> Floats:
    """The phase's own effective axial force, or else that of a fully restrained pipe.

    It is measured from the first phase if that gives a force, else from an empty pipe at sea temperature.
    """
    if phase.effective_axial_force is not None:
        return phase.effective_axial_force + 0 * floats(kp)
    first, section = case.phases[0], case.section(phase)
    force, laid_pressure, laid_temperature = floats(case.lay_tension), floats(0.0), floats(case.sea.temperature)
    if first.effective_axial_force is not None:
        force = floats(first.effective_axial_force)
        laid_pressure, laid_temperature = first.pressure_at(kp, depth), value_at(first.temperature, kp)
    change = restrained_force_change(
        phase.pressure_at(kp, depth) - laid_pressure,
        value_at(phase.temperature, kp) - laid_temperature,
        *(along.values(case, section, kp, value) for value in _PROPERTIES),
    )
    return force + change + 0 * floats(kp)


def force_before_sag(case: Case, phase: Phase, span: Span) -> float:
    """The force that a span gives for itself, or else the restrained one at its middle."""
    own = along.own_force(case, phase, span)
    return float(restrained_force(case, phase, span.kp_middle, span.depth)) if own is None else own


def lay_tension(case: Case) -> float:
    """The force that the load history starts from."""
    given = case.phases[0].effective_axial_force
    return case.lay_tension if given is None else given


def with_lay_tension(case: Case, tension: float) -> Case:
    """The case with another such force."""
    first, *later = case.phases
    if first.effective_axial_force is None:
        return replace(case, lay_tension=tension)
    return replace(case, phases=(replace(first, effective_axial_force=tension), *later))
