"""A metal vessel's scantling table, and the section that is drawn from the same numbers."""

from collections.abc import Iterable
from typing import TypedDict

import numpy as np

from jaxmarine.design.seagoing.framing import Framing
from jaxmarine.hull import OffsetsHull
from jaxmarine.io.case.framing import FramingTable, LongitudinalsTable, TeeTable
from jaxmarine.io.results.design import ScantlingColumns
from jaxmarine.io.results.values import floats

Row = dict[str, str | float | None]
_COLUMNS = ("part", "member", "from_x_m", "to_x_m", "thickness_mm", "height_mm", "width_mm", "spacing_mm")


class Strake(TypedDict):
    """A straight run of plating in the section, as [y, z] at its two ends. Its stiffeners stand on its left.

    Its `longitudinals` are their spacing, height, width and wall in mm, or empty.
    """

    name: str
    start_m: list[float]
    end_m: list[float]
    thickness_mm: float
    longitudinals: list[float]


class SectionView(TypedDict):
    """The port half of the structure at `x_m`, and the outline of the hull that the water meets, as [y, z]."""

    x_m: float
    waterline_m: float
    strakes: list[Strake]
    outline_m: list[list[float]]


def plate_row(part: str, member: str, thickness_mm: float, extent: tuple[float, float]) -> Row:
    return {"part": part, "member": member, "from_x_m": extent[0], "to_x_m": extent[1], "thickness_mm": thickness_mm}


def framing_rows(table: FramingTable | None, extents: dict[str, tuple[float, float]]) -> list[Row]:
    """`extents` has that of the "hull", and of any field that is shorter."""

    def row(part: str, member: str, tee: TeeTable, spacing: float) -> Row:
        sizes: Row = {"height_mm": tee.height_mm, "width_mm": tee.width_mm or None, "spacing_mm": spacing}
        return plate_row(part, member, tee.wall_mm, extents.get(part, extents["hull"])) | sizes

    if table is None:
        return []
    rows = [
        row(name, "longitudinal", own, own.spacing_mm) for name, own in table if isinstance(own, LongitudinalsTable)
    ]
    frames = [("hull", "web frame", table.frame), ("bottom", "floor", table.floor)]
    return rows + [row(part, member, tee, table.frame_spacing_mm) for part, member, tee in frames if tee]


def as_table(rows: Iterable[Row]) -> ScantlingColumns:
    rows = [row | {"part": str(row["part"]).replace("_", " ")} for row in rows]
    return {key: [row.get(key) for row in rows] for key in _COLUMNS}


def strake(name: str, field: str | None, ends: np.ndarray, thickness: float, framing: Framing | None) -> Strake:
    """It has the longitudinals of this `field`. `ends` and `thickness` are in metres."""
    own = framing.longitudinals[field] if framing and field else None
    sizes = [] if own is None else [own.spacing, own.section.height, own.section.width, own.section.wall]
    start, end = map(floats, ends)
    longitudinals = floats(1e3 * np.array(sizes))
    return Strake(name=name, start_m=start, end_m=end, thickness_mm=1e3 * float(thickness), longitudinals=longitudinals)


def outline(hull: OffsetsHull, x: float) -> np.ndarray:
    """The nearest station's half-breadths and heights."""
    station = int(np.argmin(np.abs(np.asarray(hull.x) - x)))
    return np.column_stack([np.asarray(hull.half_breadth)[station], np.asarray(hull.z)[station]])
