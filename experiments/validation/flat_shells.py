"""Rectangles of eight-node shells in the planes of the axes, for CalculiX. It shares no code with the product."""

import itertools
import re
import subprocess
import tempfile
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

import numpy as np

_AROUND = [(0, 0), (2, 0), (2, 2), (0, 2), (1, 0), (2, 1), (1, 2), (0, 1)]
_SLIGHT = 1e-4


class Wall(NamedTuple):
    """A plate, with any stiffeners along `axis` spread into a layer of this `height` that holds `share` of metal.

    A `side` of 1 puts them where the plate's normal points.
    """

    thickness: float
    height: float = 0.0
    share: float = 0.0
    axis: int = 0
    side: int = 1


class Solved(NamedTuple):
    hertz: list[float]
    buckling_factors: list[float]
    moves: list[np.ndarray]


@dataclass
class Shells:
    modulus: float
    poisson_ratio: float
    density: float
    nodes: dict[tuple[float, ...], int] = field(default_factory=dict)
    elements: dict[tuple[Wall, int], list[list[int]]] = field(default_factory=dict)
    masses: dict[int, float] = field(default_factory=dict)

    @property
    def points(self) -> np.ndarray:
        return np.array(list(self.nodes))

    def node(self, *point: float) -> int:
        """The index of the node that is already there."""
        return self.nodes[_key(point)]

    def rectangle(self, wall: Wall, *lines: float | np.ndarray) -> None:
        """Two of x, y and z are the lines of its grid, and the third is a number, along which its normal points."""
        normal = [np.ndim(one) for one in lines].index(0)
        first, second = (normal + 1) % 3, (normal + 2) % 3
        for (a, b), (c, d) in itertools.product(*(itertools.pairwise(np.sort(lines[one])) for one in (first, second))):
            corners = np.full((8, 3), lines[normal], float)
            corners[:, [first, second]] = [[a + 0.5 * i * (b - a), c + 0.5 * j * (d - c)] for i, j in _AROUND]
            element = [self.nodes.setdefault(_key(point), len(self.nodes)) for point in corners]
            self.elements.setdefault((wall, normal), []).append(element)

    def line_load(self, forces: np.ndarray, per_length: np.ndarray, *lines: float | np.ndarray) -> None:
        """Add an even load along the one of x, y and z that is a grid's lines."""
        along = [np.ndim(one) for one in lines].index(1)
        for start, end in itertools.pairwise(np.sort(lines[along])):
            for at, share in [(start, 1.0), (0.5 * (start + end), 4.0), (end, 1.0)]:
                forces[self.node(*lines[:along], at, *lines[along + 1 :])] += share / 6.0 * (end - start) * per_length

    def solve(self, held: list[tuple[int, int]], *, modes: int = 0, static: tuple = (), buckling: tuple = ()) -> Solved:
        """`held` are pairs of a node and an axis. Each load is a force at every node."""
        lines = [*self._model(), "*BOUNDARY", *(f"{node + 1}, {axis + 1}, {axis + 1}" for node, axis in held)]
        lines = lines if held else lines[:-1]
        if modes:
            lines += ["*STEP", "*FREQUENCY", str(modes), "*END STEP"]
        for forces in buckling:
            lines += ["*STEP", "*BUCKLE", "2, 1e-5", *_loads(forces), "*END STEP"]
        for forces in static:
            lines += ["*STEP", "*STATIC", *_loads(forces), "*NODE PRINT, NSET=NALL", "U", "*END STEP"]
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "job.inp").write_text("\n".join(lines) + "\n")
            log = subprocess.run(["ccx", "job"], cwd=folder, capture_output=True, text=True, check=False).stdout
            if "*ERROR" in log or "Job finished" not in log:
                raise RuntimeError(f"CalculiX failed:\n{log[-2000:]}")
            return _read(Path(folder, "job.dat").read_text())

    def _model(self) -> list[str]:
        lines = ["*NODE, NSET=NALL", *(f"{index + 1}, {x}, {y}, {z}" for (x, y, z), index in self.nodes.items())]
        number, shear = itertools.count(1), self.modulus / (2.0 + 2.0 * self.poisson_ratio)
        lines += [
            "*MATERIAL, NAME=METAL",
            "*ELASTIC",
            f"{self.modulus}, {self.poisson_ratio}",
            "*DENSITY",
            f"{self.density}",
        ]
        for index, ((wall, normal), elements) in enumerate(self.elements.items()):
            lines += [f"*ELEMENT, TYPE=S8R, ELSET=W{index}"]
            lines += [", ".join(map(str, [next(number), *(node + 1 for node in one)])) for one in elements]
            if not wall.height:
                lines += [f"*SHELL SECTION, ELSET=W{index}, MATERIAL=METAL", f"{wall.thickness:.6g}"]
                continue
            axes, slight = np.eye(3)[[wall.axis, 3 - wall.axis - normal]], _SLIGHT * wall.share * self.modulus
            constants = [
                wall.share * self.modulus,
                slight,
                wall.share * self.modulus,
                0,
                0,
                0,
                slight,
                wall.share * shear,
            ]
            layers = [f"{wall.thickness:.6g}, , METAL, O{index}", f"{wall.height:.6g}, , S{index}, O{index}"]
            offset = -wall.side * 0.5 * wall.height / (wall.height + wall.thickness)
            lines += [f"*MATERIAL, NAME=S{index}", "*ELASTIC, TYPE=ENGINEERING CONSTANTS"]
            lines += [
                ", ".join(f"{one:.6g}" for one in constants),
                f"{wall.share * shear:.6g}",
                "*DENSITY",
                f"{wall.share * self.density:.6g}",
            ]
            lines += [f"*ORIENTATION, NAME=O{index}", ", ".join(map(str, axes.ravel()))]
            lines += [f"*SHELL SECTION, ELSET=W{index}, COMPOSITE, OFFSET={offset:.6g}", *layers[:: wall.side]]
        for index, (node, mass) in enumerate(self.masses.items()):
            lines += _point_mass(node + 1, mass, element=next(number), first_node=len(self.nodes) + 4 * index + 1)
        return lines


def _point_mass(node: int, mass: float, *, element: int, first_node: int) -> list[str]:
    """A tetrahedron that moves with the node, since CalculiX refuses its MASS elements beside layered shells."""
    name, own = f"M{node}", range(first_node, first_node + 4)
    lines = ["*NODE", *(f"{one}, {x}, {y}, {z}" for one, (x, y, z) in zip(own, np.eye(4, 3, -1), strict=True))]
    lines += [f"*ELEMENT, TYPE=C3D4, ELSET={name}", ", ".join(map(str, [element, *own]))]
    lines += [f"*MATERIAL, NAME={name}", "*ELASTIC", "1.0, 0.0", "*DENSITY", f"{6.0 * mass:.6g}"]
    lines += [f"*SOLID SECTION, ELSET={name}, MATERIAL={name}", "*EQUATION"]
    return lines + [f"2\n{one}, {axis}, 1.0, {node}, {axis}, -1.0" for one in own for axis in (1, 2, 3)]


def _key(point: tuple[float, ...] | np.ndarray) -> tuple[float, ...]:
    return tuple(round(float(one) + 1e-9, 5) + 0.0 for one in point)


def _loads(forces: np.ndarray) -> list[str]:
    return [
        "*CLOAD, OP=NEW",
        *(f"{node + 1}, {axis + 1}, {forces[node, axis]:.8g}" for node, axis in np.argwhere(forces)),
    ]


def _read(printed: str) -> Solved:
    head, *statics = re.split(r" displacements \(.*", printed)
    hertz = [float(row) for row in re.findall(r"^ +\d+ +\S+ +\S+ +(\S+) +\S+$", head.split("P A R T")[0], re.MULTILINE)]
    factors = [
        min(map(float, re.findall(r"^ +\d+ +(\d\S+)$", one, re.MULTILINE)), default=np.inf)
        for one in head.split("B U C K L I N G")[1:]
    ]
    return Solved(hertz, factors, [np.loadtxt(one.splitlines())[:, 1:] for one in statics])
