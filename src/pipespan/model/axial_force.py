"""The effective axial force of a pipe that cannot move along its axis."""

from pipespan.arrays import ArrayLike, Floats, floats
from pipespan.codes.f105.structure import restrained_force_change
from pipespan.model.case import Case
from pipespan.model.phase import Phase, value_at


def restrained_force(case: Case, phase: Phase, kp: ArrayLike, depth: ArrayLike) -> Floats:
    """The phase's own effective axial force, or else that of a fully restrained pipe.

    It is measured from the first phase if that gives a force, else from an empty pipe at sea temperature.
    """
    if phase.effective_axial_force is not None:
        return phase.effective_axial_force + 0 * floats(kp)
    first, pipe = case.phases[0], case.pipe
    force, laid_pressure, laid_temperature = floats(0.0), floats(0.0), floats(case.sea.temperature)
    if first.effective_axial_force is not None:
        force = floats(first.effective_axial_force)
        laid_pressure, laid_temperature = first.pressure_at(kp, depth), value_at(first.temperature, kp)
    change = restrained_force_change(
        phase.pressure_at(kp, depth) - laid_pressure,
        value_at(phase.temperature, kp) - laid_temperature,
        pipe.bore_area,
        case.section(phase).axial_stiffness,
        pipe.poisson_ratio,
        pipe.thermal_expansion,
    )
    return force + change + 0 * floats(kp)
