"""The ship's entry in the registry."""

from typing import TYPE_CHECKING

from jaxmarine._vessels.kind import Kind
from jaxmarine._vessels.ship.schema.case import ShipCase, ShipSchema

if TYPE_CHECKING:
    from jaxmarine._vessels.ship.vessel import ShipVessel


def _vessel(case: ShipCase) -> "ShipVessel":
    from jaxmarine._vessels.ship.vessel import ShipVessel

    return ShipVessel(case)


SHIP = Kind(schema=ShipSchema, vessel=_vessel, own_tables=("girder", "bubble"), starters=("ship",), spreads_runs=True)
