"""Springs under the beam: a bed, sampled at the Gauss points of each element, and props anywhere along it.

Values at the springs are flat arrays: first the bed's points, then the props.
"""

from copy import copy

import numpy as np

from pipespan.arrays import Bools, Floats, Ints, floats
from pipespan.fem import element
from pipespan.fem.element import COLUMNS, GAUSS_POINTS, GAUSS_WEIGHTS, ROWS
from pipespan.fem.mesh import locate
from pipespan.intervals import within

_GAUSS_SHAPES = element.shape_functions(GAUSS_POINTS)
_GAUSS_PRODUCTS = _GAUSS_SHAPES[ROWS] * _GAUSS_SHAPES[COLUMNS]


def bed_points(nodes: Floats) -> Floats:
    """The positions (4, elements) at which the bed is sampled."""
    points = np.diff(nodes) * GAUSS_POINTS[:, None]
    points += nodes[:-1]
    return points


def point_matrix(nodes: Floats, positions: Floats, stiffness: Floats) -> Floats:
    """Packed element matrices of springs at points. No point needs a node of its own."""
    owner, fraction = locate(nodes, positions)
    shapes = element.shape_functions(fraction, np.diff(nodes)[owner])
    return _sum_by_element(owner, shapes[ROWS] * shapes[COLUMNS] * stiffness, len(nodes) - 1)


def stretch_points(nodes: Floats, stretches: Floats) -> tuple[Floats, Floats]:
    """Points, and the length that each stands for, which integrate exactly over stretches (count, 2) of the beam."""
    cuts = np.unique(np.concatenate([nodes, np.clip(stretches.ravel(), nodes[0], nodes[-1])]))
    inside = within(stretches, (cuts[:-1] + cuts[1:]) / 2)
    starts, lengths = cuts[:-1][inside], np.diff(cuts)[inside]
    return (starts + lengths * GAUSS_POINTS[:, None]).ravel(), (lengths * GAUSS_WEIGHTS[:, None]).ravel()


def lump(nodes: Floats, positions: Floats, amounts: Floats) -> Floats:
    """Amounts at points, shared between the nodes on either side."""
    owner, fraction = locate(nodes, positions)
    count = len(nodes)
    return floats(
        np.bincount(owner, amounts * (1 - fraction), count) + np.bincount(owner + 1, amounts * fraction, count)
    )


class Springs:
    """Springs that push on the beam where it is below their level. A bonded bed and a fastened prop also pull.

    So does the bed in the stretches (count, 2) that are `buried`. A spring of no stiffness is not there.
    """

    def __init__(
        self,
        nodes: Floats,
        bed_stiffness: Floats | float,
        bed_level: Floats | float = 0.0,
        props: tuple[Floats, Floats, Floats] | None = None,
        bonded: bool = False,
        fastened: Bools | bool = False,
        buried: Floats | None = None,
    ) -> None:
        """The bed's stiffness per length and its level are given at `bed_points`.

        `props` holds the position, stiffness and level of each prop.
        """
        position, stiffness, level = props or (np.empty(0),) * 3
        self.nodes, self.lengths = nodes, np.diff(nodes)
        self.cells = self.lengths * GAUSS_WEIGHTS[:, None]
        self.bed_count = self.cells.size
        self.position = np.concatenate([bed_points(nodes).ravel(), position])
        self.stiffness = np.concatenate([(self.cells * bed_stiffness).ravel(), stiffness])
        self.level = np.concatenate([np.broadcast_to(bed_level, self.cells.shape).ravel(), level])
        self.bonded, self.hardest = bonded, float(np.max(bed_stiffness))
        self.fastened = np.broadcast_to(fastened, position.shape)
        self.buried = buried
        self.pulls = bonded if buried is None else within(buried, self.position[: self.bed_count]) | bonded
        self._scale = element.length_scale(self.lengths)
        self._owner, fraction = locate(nodes, position)
        self._shapes = element.shape_functions(fraction, self.lengths[self._owner])

    def along(self, values: np.ndarray) -> np.ndarray:
        """The values at the bed's points, in order along the beam."""
        return values.ravel()[: self.bed_count].reshape(4, -1).T.ravel()

    def resampled(self, nodes: Floats, limit: float) -> "Springs":
        """The same bed and props under another mesh, with the bed's stiffness per length held to a limit."""
        points, known, props = bed_points(nodes), self.along(self.position), slice(self.bed_count, None)
        stiffness = np.interp(points, known, self.along(self.stiffness[: self.bed_count] / self.cells.ravel()))
        level = np.interp(points, known, self.along(self.level))
        held = (self.position[props], self.stiffness[props], self.level[props])
        return Springs(nodes, np.minimum(stiffness, limit), level, held, self.bonded, self.fastened, self.buried)

    def unburied(self) -> "Springs":
        """The same springs, with no stretch that is buried."""
        free = copy(self)
        free.buried, free.pulls = None, self.bonded
        return free

    def part(self, nodes: slice) -> "Springs":
        """The springs under some of the nodes. The props beyond them keep their places, with no stiffness."""
        kp, elements = self.nodes[nodes], slice(nodes.start, nodes.stop - 1)
        bed, props = slice(self.bed_count), slice(self.bed_count, None)
        stiffness, level = (values[bed].reshape(4, -1)[:, elements] for values in (self.stiffness, self.level))
        position = np.clip(self.position[props], kp[0], kp[-1])
        held = (position, self.stiffness[props] * (position == self.position[props]), self.level[props])
        return Springs(kp, stiffness / self.cells[:, elements], level, held, self.bonded, self.fastened, self.buried)

    def softened(self, limit: float) -> Floats:
        """The stiffnesses, with the bed's held to a limit per length."""
        return np.concatenate(
            [np.minimum(self.stiffness[: self.bed_count], limit * self.cells.ravel()), self.stiffness[self.bed_count :]]
        )

    def compression(self, shape: Floats) -> Floats:
        """How far the beam lies below each spring's level. A gap is negative."""
        w1, theta1, w2, theta2 = element.freedoms(shape)
        height = (_GAUSS_SHAPES.T @ np.array([w1, theta1 * self.lengths, w2, theta2 * self.lengths])).ravel()
        if len(self._owner):
            ends = np.concatenate([shape[self._owner, :2], shape[self._owner + 1, :2]], axis=1)
            height = np.concatenate([height, (ends.T * self._shapes).sum(axis=0)])
        return self.level - height

    def engaged(self, compression: Floats) -> Bools:
        """Which springs act."""
        acting = compression >= 0
        if self.pulls is not False:
            acting[: self.bed_count] |= self.pulls
        acting[self.bed_count :] |= self.fastened
        return acting

    def forces(self, shape: Floats) -> Floats:
        """The upward force from each spring."""
        compression = self.compression(shape)
        return self.stiffness * compression * self.engaged(compression)

    def end_forces(self, forces: Floats) -> Floats:
        """Forces at the springs, as element end forces (4, elements)."""
        total = _GAUSS_SHAPES @ forces[: self.bed_count].reshape(4, -1)
        total[1::2] *= self.lengths
        if len(self._owner):
            np.add.at(total.T, self._owner, (self._shapes * forces[self.bed_count :]).T)
        return total

    def matrix(self, stiffness: Floats) -> Floats:
        """Packed element matrices, for a stiffness at each spring."""
        total = _GAUSS_PRODUCTS @ stiffness[: self.bed_count].reshape(4, -1)
        total *= self._scale
        if len(self._owner):
            products = self._shapes[ROWS] * self._shapes[COLUMNS]
            np.add.at(total.T, self._owner, (products * stiffness[self.bed_count :]).T)
        return total


def _sum_by_element(owner: Ints, values: Floats, count: int) -> Floats:
    return np.stack([np.bincount(owner, row, count) for row in values]).astype(float)
