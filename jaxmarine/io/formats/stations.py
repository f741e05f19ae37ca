"""The table of a hull girder's stations."""

from pathlib import Path
from typing import NamedTuple

import numpy as np

from jaxmarine._numerics.arrays import as_float
from jaxmarine._numerics.constants import GRAVITY
from jaxmarine.io.errors import InputError
from jaxmarine.io.tables.reader import Table, read_table
from jaxmarine.structure.girder.sections import lewis_added_mass, three_dimensional_reduction

_WATER = ("added_mass_kg", "displaced_mass_kg", "buoyancy_stiffness_n_m")
_SHAPE = ("breadth_m", "draught_m", "section_area_m2")
_STIFFNESS = ("second_moment_m4", "shear_area_m2")
_FEWEST, _MOST = 4, 400


class Stations(NamedTuple):
    """Each station's position, mass and water, and those columns of the beams between them that were given."""

    x: np.ndarray
    mass: np.ndarray
    added_mass: np.ndarray
    displaced_mass: np.ndarray
    buoyancy_stiffness: np.ndarray
    beams: dict[str, np.ndarray]


def read_stations(path: Path, *, density: float, with_stiffness: bool, with_water: bool = True) -> Stations:
    """The columns `x_m` and `mass_kg`, from aft to forward, with the water's and the beams'.

    The water is either `added_mass_kg, displaced_mass_kg, buoyancy_stiffness_n_m`, or follows from the waterline
    `breadth_m, draught_m, section_area_m2`. `second_moment_m4`, `shear_area_m2` and an optional `fibre_distance_m`
    belong to the beam from a station to the next. Without `with_water`, the water is left at zero.
    """
    table = read_table(path, ["x_m", "mass_kg", *_WATER, *_SHAPE])
    by_shape = all(table.find(name) is None for name in _WATER) and any(table.find(name) is not None for name in _SHAPE)
    water = () if not with_water else _SHAPE if by_shape else _WATER
    optional = [name for name in ("fibre_distance_m",) if table.find(name) is not None]
    beam_columns = [*_STIFFNESS, *optional] if with_stiffness else []
    x, mass, *wet = (table.numbers(name) for name in ("x_m", "mass_kg", *water))
    if not _FEWEST <= x.size <= _MOST:
        raise InputError(f"{path}: has {x.size} stations; give from {_FEWEST} to {_MOST}, and 20 is usual")
    beams = {name: table.numbers(name, allow_blank=True)[:-1] for name in beam_columns}
    faults = {
        "x_m does not increase; list the stations from aft to forward": np.diff(x, prepend=-np.inf) <= 0.0,
        "mass_kg must be above zero; give the mass around this station": mass <= 0.0,
        **{
            f"{name} is below zero; use 0 for a dry station": column < 0.0
            for name, column in zip(water, wet, strict=True)
        },
        **{f"{name} must be above zero, but in the last row": ~(column > 0.0) for name, column in beams.items()},
    }
    table.refuse(faults)
    if not with_water:
        return Stations(x, mass, 0.0 * x, 0.0 * x, 0.0 * x, beams)
    added, displaced, springs = _water_of_sections(table, x, wet, density) if by_shape else wet
    if np.count_nonzero(springs) < 2:
        raise InputError(f"{path}: under two stations have a waterline; check {', '.join(water)}")
    return Stations(x, mass, added, displaced, springs, beams)


def _water_of_sections(table: Table, x: np.ndarray, shape: list[np.ndarray], density: float) -> list[np.ndarray]:
    """Each station stands for the hull half-way to its neighbours, and an end one for as much again beyond it."""
    (breadth, draught, area), length = shape, np.gradient(x)
    unlike = (area > 1.15 * breadth * draught) | (area < 0.25 * breadth * draught)
    table.refuse(
        {"no Lewis section has this area; give the whole breadth and area, or the added masses themselves": unlike}
    )
    reduction = three_dimensional_reduction(breadth.max(), length.sum())
    if reduction < 0.3:
        raise InputError(f"{table.place}: the hull is too broad for strip theory; give the added masses themselves")
    added = reduction * np.asarray(lewis_added_mass(*map(as_float, shape), density=density))
    return [added * length, density * area * length, density * GRAVITY * breadth * length]
