"""A ship's scantling table and its midship section."""

import jax
import numpy as np

from jaxmarine._numerics.compiling import quick_jit
from jaxmarine._vessels.metal.scantlings import SectionView, as_table, framing_rows, outline, plate_row, strake
from jaxmarine._vessels.ship.schema.case import ShipSchema
from jaxmarine.design.ship.craft import FIELDS, Ship, ShipHull
from jaxmarine.design.ship.waves import Lines
from jaxmarine.io.results.design import ScantlingColumns


def scantling_table(tables: ShipSchema, hull: ShipHull) -> ScantlingColumns:
    x = np.asarray(hull.x).tolist()
    rows = [
        plate_row(name, f"{field} plating", getattr(zone, f"{field}_mm"), (x[stations[0]], x[stations[-1]]))
        for (name, zone), stations in zip(tables.zones.items(), hull.zone_stations, strict=True)
        for field in FIELDS
    ]
    return as_table(rows + framing_rows(tables.framing, {"hull": (x[0], x[-1])}))


def section_view(ship: Ship) -> SectionView:
    body = quick_jit(Lines.floating)(ship.lines, quick_jit(ShipHull.girder)(ship.hull))
    hull = jax.device_get(ship.hull)
    beam = len(hull.beam_zones) // 2
    x, box = float(hull.x[beam : beam + 2].mean()), jax.tree.map(lambda one: one[hull.beam_zones[beam]], hull.sections)
    corners = np.array([[0.0, 0.0], [0.5 * box.breadth, 0.0], [0.5 * box.breadth, box.depth], [0.0, box.depth]])
    strakes = [
        strake(name, name, corners[index : index + 2], float(getattr(box, name)), hull.framing)
        for index, name in enumerate(("bottom", "side", "deck"))
    ]
    lines = outline(ship.lines.hull, x)
    keel = np.array([0.0, lines[0, 1]])
    return SectionView(
        x_m=x, waterline_m=float(body.draught - keel[1]), strakes=strakes, outline_m=(lines - keel).tolist()
    )
