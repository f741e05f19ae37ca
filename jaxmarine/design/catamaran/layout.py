"""The membranes of a catamaran's port half, and the places where their stress is read. All of it is on the host.

A section has four lines across, from the centre plane to the outer side, and four levels up the hull. The cross-deck is
one or more `beams`, each a run of bays with a flange at two of those levels. Its flanges and its webs go on through the
hull to the outer side.
"""

import enum
import functools
import itertools
from typing import NamedTuple

import numpy as np

from jaxmarine.design.catamaran.craft import CrossBeams
from jaxmarine.structure.girder.membranes import FIRST, SECOND, SECOND_BENDING, SHEAR, Mesh

INNER, OUTER, TOP = 2, 3, 3
_FRAMED_BAYS = (1, 12, 3)  # Abaft a cross-deck of frames, along it, and ahead of it.
_LEVEL_PLANE, _SIDE_PLANE, _CROSS_PLANE = (0, 1), (0, 2), (1, 2)
GLOBAL_LOADS = ("hull_bending", "cross_deck_bending", "cross_deck_torsion", "cross_deck_shear")
ACCELERATIONS = ("cg", "bow")


class Wall(enum.IntEnum):
    """What a membrane is part of. A joint is the part of a hull's diaphragm that a web runs into."""

    DECK = 0
    BOTTOM = 1
    SIDE = 2
    LOWER_FLANGE = 3
    UPPER_FLANGE = 4
    WEB = 5
    JOINT = 6
    DIAPHRAGM = 7


class Gauges(NamedTuple):
    """Each stress is a weighted sum of the strains of two membranes, times the modulus. The first `counted` are normal
    stresses at welds. `rows` has those of each group by name, and then of the global loads and the accelerations."""

    membranes: np.ndarray
    weights: np.ndarray
    rows: dict[str, np.ndarray]
    counted: int


class Layout(NamedTuple):
    """`bays` counts those abaft the first beam, in it, abaft the next, and so on. The beams lie between the `levels`.

    `nodes` has each node's station, line and level. A membrane's `place` is its bay, or its station if it lies across.
    `beam_of_bay` and `beam_of_station` are -1 where there is none.
    """

    names: tuple[str, ...]
    bays: tuple[int, ...]
    levels: tuple[int, int]
    mesh: Mesh
    nodes: np.ndarray
    wall: np.ndarray
    place: np.ndarray
    beam_of_bay: np.ndarray
    beam_of_station: np.ndarray
    gauges: Gauges

    @property
    def hot_spots(self) -> list[str]:
        return [name for name, rows in self.gauges.rows.items() if rows[0] < self.gauges.counted]

    @property
    def between_hulls(self) -> np.ndarray:
        """For each membrane."""
        return self.nodes[self.mesh.corners[:, 0], 1] < INNER


def layout_of(beams: CrossBeams | None) -> Layout:
    if beams is None:
        return _layout(("cross_deck",), _FRAMED_BAYS, (2, TOP))
    bays = tuple(itertools.chain.from_iterable((before, 1) for before in beams.bays))[:-1]
    return _layout(tuple(f"{name}_beam" for name in beams.names), bays, (1, 2))


Key = tuple[Wall, int, int, int]  # A membrane's wall, and the station, line and level of its first corner.


@functools.cache
def _layout(names: tuple[str, ...], bays: tuple[int, ...], levels: tuple[int, int]) -> Layout:
    part = np.repeat(np.arange(len(bays)), bays)
    beam_of_bay = np.where(part % 2 == 1, part // 2, -1)
    beam_of_station = np.maximum(np.append(beam_of_bay, -1), np.insert(beam_of_bay, 0, -1))
    planes = _membranes(beam_of_bay, beam_of_station, levels)
    steps = np.eye(3, dtype=int)[np.array(list(planes.values()))]
    around = np.array([[0, 0], [1, 0], [1, 1], [0, 1]])
    keys = np.array(list(planes))
    nodes, corners = np.unique((keys[:, None, 1:] + around @ steps).reshape(-1, 3), axis=0, return_inverse=True)
    mesh = Mesh(corners.reshape(-1, 4), np.array(list(planes.values())), nodes[:, 1] == 0)
    gauges = _gauges({key: index for index, key in enumerate(planes)}, names, beam_of_bay, beam_of_station, levels)
    return Layout(names, bays, levels, mesh, nodes, keys[:, 0], keys[:, 1], beam_of_bay, beam_of_station, gauges)


def _membranes(
    beam_of_bay: np.ndarray, beam_of_station: np.ndarray, levels: tuple[int, int]
) -> dict[Key, tuple[int, int]]:
    """Each with its plane."""
    (lower, upper), planes = levels, dict[Key, tuple[int, int]]()
    for bay, beam in enumerate(beam_of_bay):
        planes |= {(Wall.DECK, bay, INNER, TOP): _LEVEL_PLANE, (Wall.BOTTOM, bay, INNER, 0): _LEVEL_PLANE}
        planes |= {(Wall.SIDE, bay, line, level): _SIDE_PLANE for line in (INNER, OUTER) for level in range(TOP)}
        if beam >= 0:
            planes |= {(Wall.LOWER_FLANGE, bay, line, lower): _LEVEL_PLANE for line in range(OUTER)}
            planes |= {(Wall.UPPER_FLANGE, bay, line, upper): _LEVEL_PLANE for line in range(OUTER - (upper == TOP))}
    for station, beam in enumerate(beam_of_station):
        for level in range(TOP):
            wall = Wall.JOINT if beam >= 0 and level == lower else Wall.DIAPHRAGM
            planes[wall, station, INNER, level] = _CROSS_PLANE
        if beam >= 0:
            planes |= {(Wall.WEB, station, line, lower): _CROSS_PLANE for line in range(INNER)}
    return planes


def _gauges(
    index: dict[Key, int],
    names: tuple[str, ...],
    beam_of_bay: np.ndarray,
    beam_of_station: np.ndarray,
    levels: tuple[int, int],
) -> Gauges:
    (lower, upper), unit = levels, np.eye(5)
    flanges, every_bay = ((Wall.LOWER_FLANGE, lower), (Wall.UPPER_FLANGE, upper)), range(beam_of_bay.size)

    def reading(key: Key, strain: int) -> tuple[list[int], np.ndarray]:
        return [index[key]] * 2, np.stack([unit[strain], np.zeros(5)])

    def across(bays: np.ndarray, shares: list[float]) -> list[tuple[list[int], np.ndarray]]:
        """Carried on from the middles of the two membranes across. A long beam is read at its two edges too."""
        edge = (bays == bays[-1]).astype(float) - (bays == bays[0])
        return [
            (
                [index[wall, bay, line, level] for line in (0, 1)],
                np.outer(shares, unit[SECOND] + at * unit[SECOND_BENDING]),
            )
            for bay, at in zip(bays, edge, strict=True)
            for wall, level in flanges
        ]

    normal = {
        "hull_deck": [reading((Wall.DECK, bay, INNER, TOP), FIRST) for bay in every_bay],
        "hull_bottom": [reading((Wall.BOTTOM, bay, INNER, 0), FIRST) for bay in every_bay],
    }
    on_sides = ((OUTER, lower - 1), (INNER, lower - 1), (INNER, lower))
    others = {"hull_side": [reading((Wall.SIDE, bay, *on), SHEAR) for bay in every_bay for on in on_sides]}
    for beam, name in enumerate(names):
        bays, stations = np.flatnonzero(beam_of_bay == beam), np.flatnonzero(beam_of_station == beam).tolist()
        normal |= {f"{name}_middle": across(bays, [1.5, -0.5]), f"{name}_end": across(bays, [-0.5, 1.5])}
        others |= {
            f"{name}_web": [reading((Wall.WEB, station, 1, lower), SHEAR) for station in stations],
            f"{name}_joint": [reading((Wall.JOINT, station, INNER, lower), SHEAR) for station in stations],
            f"{name}_flange": [
                reading((wall, bay, 1, level), SHEAR) for bay in bays.tolist() for wall, level in flanges
            ],
            f"{name}_along": [
                reading((wall, bay, 1, level), FIRST) for bay in bays.tolist() for wall, level in flanges
            ],
        }
    groups = normal | others
    sizes = {name: len(group) for name, group in groups.items()} | dict.fromkeys(GLOBAL_LOADS + ACCELERATIONS, 1)
    rows = np.split(np.arange(sum(sizes.values())), np.cumsum(list(sizes.values()))[:-1])
    membranes, weights = map(np.array, zip(*itertools.chain(*groups.values()), strict=True))
    return Gauges(membranes, weights, dict(zip(sizes, rows, strict=True)), sum(map(len, normal.values())))
