"""The soil's springs along the pipe, and how far a disturbance runs on them."""

import numpy as np

from pipespan.arrays import Bools, Floats
from pipespan.model import along
from pipespan.model.case import Case
from pipespan.model.section import Section


def soil_springs(case: Case, section: Section, kp: Floats) -> Floats:
    """The static, vertical, lateral and axial stiffness (4, ...) of the soil at KPs."""
    if not case.sections:
        return np.array([soil.springs(section) for soil in case.soils]).T.take(case.soil_index(kp), axis=1)
    index, found = case.soil_index(kp), np.empty((*np.shape(kp), 4))
    for soil in np.unique(index).tolist():
        found[index == soil] = along.values(case, section, np.asarray(kp)[index == soil], case.soils[soil].springs)
    return np.moveaxis(found, -1, 0)


def wave_numbers(case: Case, section: Section, kp: Floats) -> Floats:
    """beta (4, ...) on each of the soil's springs, for the pipe that lies at KPs."""
    stiffness = along.values(case, section, kp, lambda one: one.bending_stiffness)
    return (soil_springs(case, section, kp) / (4 * stiffness)) ** 0.25


def wave_number(soil_stiffness: Floats | float, section: Section) -> Floats:
    """beta = (K / 4 EI)^(1/4). A disturbance of the resting pipe fades as exp(-beta x)."""
    return np.asarray(soil_stiffness / (4 * section.bending_stiffness)) ** 0.25


def has_close_neighbour(case: Case, section: Section, spans: Floats) -> Bools:
    """Which spans (count, 2) share a shoulder so short that over 2 % of a vibration crosses it."""
    close = spans[1:, 0] - spans[:-1, 1] < 4 / wave_numbers(case, section, spans[1:, 0])[1:3].min(axis=0)
    return np.append(close, False) | np.append(False, close)
