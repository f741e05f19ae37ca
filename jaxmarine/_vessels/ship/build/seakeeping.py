"""A ship as the floating body that `rao` takes."""

from typing import Any

import numpy as np

from jaxmarine._numerics.compiling import quick_jit
from jaxmarine._vessels.metal.seakeeping import floating_body
from jaxmarine._vessels.ship.build.craft import build_girder
from jaxmarine._vessels.ship.build.hull import stations_and_lines
from jaxmarine._vessels.ship.schema.case import ShipCase
from jaxmarine.design.ship.waves import Lines


def seakeeping_case(case: ShipCase) -> dict[str, Any]:
    """With the service's climate, and a point on the keel near the bow."""
    tables, girder, lines = case._tables, build_girder(case)[0], stations_and_lines(case)[1]
    body, service, wave = quick_jit(Lines.floating)(lines, girder), tables.service, tables.wave
    speeds = [table.speed for table in (service, wave) if table][:1]
    headings = service.headings_deg if service else [wave.heading_deg] if wave else []
    masses = (np.asarray(girder.dry.x), np.asarray(girder.dry.mass))
    x, keel = np.asarray(lines.hull.x), np.asarray(lines.hull.z)[:, 0]
    bow = x[-1] - 0.15 * np.ptp(x)
    sea = {"scatter": (case.path.parent / service.scatter).resolve(), "gamma": service.gamma} if service else None
    return floating_body(body, masses, tables.rao, speeds=speeds, headings=headings) | {
        "name": tables.name,
        "assumptions": tables.assumptions,
        "points": {"forefoot": {"x_m": bow, "z_m": np.interp(bow, x, keel)}},
        "sea": sea,
    }
