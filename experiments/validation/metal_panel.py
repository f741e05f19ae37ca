"""A stiffened metal panel with every web and flange as shells, three frame spaces long and five longitudinals wide."""

from typing import NamedTuple

import jax
import numpy as np

from experiments.validation.flat_shells import Shells, Wall
from jaxmarine.structure.panels.stiffened import StiffenedPanel, Stresses

_BAYS, _STRIPS, _ACROSS = 3, 5, 4


class Checked(NamedTuple):
    """The elastic buckling factor, and the stress along the middle bay under the load that was meant to give 1."""

    buckling_factor: float
    stress_ratio: float


def our_factor(panel: StiffenedPanel, stress: Stresses) -> float:
    """Elastic, and with the frames held, as the shell model has them."""
    return 1.0 / float(panel._replace(yield_stress=1e30).buckling_usage(stress)[:3].max())


def in_calculix(panel: StiffenedPanel, stress: Stresses, poisson_ratio: float) -> Checked:
    panel, (along, across, shear, _) = jax.tree.map(float, (panel, stress))
    bar, model = panel.longitudinal, Shells(panel.modulus, poisson_ratio, 1.0)
    per_bay = max(round(3.0 * panel.length / panel.spacing), 6)
    x = np.linspace(0.0, _BAYS * panel.length, _BAYS * per_bay + 1)
    y, z = np.linspace(0.0, _STRIPS * panel.spacing, _STRIPS * _ACROSS + 1), np.linspace(0.0, bar.height, 3)
    feet, flange = y[::_ACROSS][1:-1], bar.width * np.array([-0.5, 0.0, 0.5])
    model.rectangle(Wall(panel.plate), x, y, 0.0)
    for foot in feet:
        model.rectangle(Wall(bar.wall), x, foot, z)
        if bar.width:
            model.rectangle(Wall(bar.wall), x, foot + flange, bar.height)

    forces, (ahead, aside, _) = np.zeros(model.points.shape), np.eye(3)
    for sign, end, edge in [(1.0, x[0], y[0]), (-1.0, x[-1], y[-1])]:
        model.line_load(forces, sign * panel.plate * (along * ahead + shear * aside), end, y, 0.0)
        model.line_load(forces, sign * panel.plate * (across * aside + shear * ahead), x, edge, 0.0)
        for foot in feet:
            model.line_load(forces, sign * bar.wall * along * ahead, end, foot, z)
            if bar.width:
                model.line_load(forces, sign * bar.wall * along * ahead, end, foot + flange, bar.height)

    px, py, pz = model.points.T
    at_frame = np.abs(px[:, None] - x[None, ::per_bay]).min(axis=1) < 1e-4
    at_edge = np.minimum(py, y[-1] - py) < 1e-4
    held = [(node, 2) for node in np.flatnonzero((pz == 0.0) & (at_frame | at_edge))]
    held += [(model.node(0.0, 0.0, 0.0), 0), (model.node(0.0, 0.0, 0.0), 1), (model.node(x[-1], 0.0, 0.0), 1)]
    solved = model.solve(held, static=(forces,), buckling=(forces,))
    aft, fore = (solved.moves[0][model.node(at, y[y.size // 2], 0.0), 0] for at in x[[per_bay, 2 * per_bay]])
    found = panel.modulus * (aft - fore) / panel.length + poisson_ratio * across
    return Checked(solved.buckling_factors[0], found / along)
