"""The soil's springs along the pipe, and how far a disturbance runs on them."""

import numpy as np

from pipespan.arrays import Bools, Floats
from pipespan.model.case import Case
from pipespan.model.section import Section


def soil_springs(case: Case, section: Section, kp: Floats) -> Floats:
    """The static, vertical, lateral and axial stiffness (4, ...) of the soil at KPs."""
    return np.array([soil.springs(section) for soil in case.soils]).T.take(case.soil_index(kp), axis=1)


def wave_number(soil_stiffness: Floats | float, section: Section) -> Floats:
    """beta = (K / 4 EI)^(1/4). A disturbance of the resting pipe fades as exp(-beta x)."""
    return np.asarray(soil_stiffness / (4 * section.bending_stiffness)) ** 0.25


def has_close_neighbour(case: Case, section: Section, spans: Floats) -> Bools:
    """Which spans (count, 2) share a shoulder so short that over 2 % of a vibration crosses it."""
    softer = soil_springs(case, section, spans[1:, 0])[1:3].min(axis=0)
    close = spans[1:, 0] - spans[:-1, 1] < 4 / wave_number(softer, section)
    return np.append(close, False) | np.append(False, close)
