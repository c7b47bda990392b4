"""A scene's bodies as meshes on a pyvista plotter."""

from typing import Any

import numpy as np
import pyvista as pv

from pipespan.arrays import Floats
from pipespan.view.scene import Scene
from pipespan.view.selection import Selection
from pipespan.view.solids import Body, frame

_AROUND = np.linspace(0, 2 * np.pi, 21)
_MATT = {"ambient": 0.38, "diffuse": 0.68}
_SHINY = _MATT | {"specular": 0.35, "specular_power": 25}


class PlottedScene(Scene):
    """A scene whose bodies are on a plotter, at the top of their swing."""

    def __init__(self, plotter: Any, selection: Selection) -> None:
        super().__init__(selection)
        self.plotter, self._moving = plotter, list[tuple[Body, Any]]()
        for body in self.bodies():
            self.add(body)

    def add(self, body: Body) -> None:
        """Put one more body on the plotter."""
        mesh = mesh_of(body, 1.0)
        look: dict[str, Any] = {"opacity": body.opacity, "lighting": body.lit}
        look |= {"color": body.colour} if isinstance(body.colour, str) else {"scalars": "colours", "rgb": True}
        if body.kind == "lines":
            look["line_width"] = body.size
        elif body.lit:
            look |= _SHINY if body.kind == "tube" else _MATT
        actor = self.plotter.add_mesh(mesh, render=False, reset_camera=False, show_scalar_bar=False, **look)
        if body.kind == "tube":
            actor.prop.interpolation = "phong"
        if body.motion is not None:
            self._moving.append((body, mesh))

    def swing(self, share: float) -> None:
        """Move the pipe to a share, from -1 to 1, of its amplitude."""
        for body, mesh in self._moving:
            mesh.copy_from(mesh_of(body, share), deep=False)


def mesh_of(body: Body, share: float = 0.0) -> Any:
    """The body at a share of its swing."""
    points = body.swung(share)
    if body.kind == "tube":
        return _tube(body, points)
    if body.kind == "lines":
        return pv.line_segments_from_points(np.stack([points[:, :-1], points[:, 1:]], axis=2).reshape(-1, 3))
    mesh = _sheets(points)
    if not isinstance(body.colour, str):
        mesh.point_data["colours"] = np.broadcast_to(body.colour, points.shape).reshape(-1, 3).copy()
    return mesh


def _sheets(grids: Floats) -> Any:
    across = grids.shape[2]
    corner = np.arange(grids[..., 0].size).reshape(grids.shape[:3])[:, :-1, :-1].ravel()
    faces = np.column_stack([corner, corner + 1, corner + across + 1, corner + across])
    return pv.PolyData.from_regular_faces(grids.reshape(-1, 3), faces)


def _tube(body: Body, axis: Floats) -> Any:
    side, up = frame(axis, body.size)
    outward = side[:, None] * np.cos(_AROUND)[:, None] + up[:, None] * np.sin(_AROUND)[:, None]
    rings = axis[:, None] + body.size * outward
    # Each end has a ring of its own and one of no size, which make a flat lid.
    rows = np.concatenate([[0, 0], np.arange(len(axis)), [-1, -1]])
    rings, outward = rings[rows], outward[rows]
    rings[0], rings[-1] = axis[0], axis[-1]
    outward[:2], outward[-2:] = np.cross(up[0], side[0]), np.cross(side[-1], up[-1])
    mesh = _sheets(rings[None])
    mesh.point_data.active_normals = outward.reshape(-1, 3)
    if not isinstance(body.colour, str):
        mesh.point_data["colours"] = np.repeat(body.colour[rows], len(_AROUND), axis=0)
    return mesh
