"""The catamaran's entry in the registry."""

from typing import TYPE_CHECKING

from jaxmarine._vessels.catamaran.schema.case import CatamaranCase, CatamaranSchema
from jaxmarine._vessels.kind import Kind

if TYPE_CHECKING:
    from jaxmarine._vessels.catamaran.vessel import CatamaranVessel


def _vessel(case: CatamaranCase) -> "CatamaranVessel":
    from jaxmarine._vessels.catamaran.vessel import CatamaranVessel

    return CatamaranVessel(case)


CATAMARAN = Kind(
    schema=CatamaranSchema,
    vessel=_vessel,
    own_tables=("cross_beams", "cross_deck", "wet_deck"),
    starters=("catamaran", "crew_catamaran"),
    spreads_runs=True,
)
