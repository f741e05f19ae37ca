"""The tables of a metal hull's longitudinals and web frames, and of what it can be built from."""

from typing import Annotated

from pydantic import Field

from jaxmarine.io.case.metal import MetalTable, Plate, Size
from jaxmarine.io.case.table import KeyMessages, TomlTable

Spacing = Annotated[float, Field(ge=50.0, le=10_000.0)]
Factor = Annotated[float, Field(ge=0.5, le=20.0)]


class TeeTable(TomlTable):
    height_mm: Annotated[float, Field(ge=10.0, le=3000.0)]
    """The web's height."""
    width_mm: Annotated[float, Field(ge=0.0, le=1000.0)] = 0.0
    """The flange's width. With none it is a flat bar."""
    wall_mm: Plate
    """The thickness of both."""


class LongitudinalsTable(TeeTable):
    spacing_mm: Spacing
    """From one to the next."""


class FramingTable(TomlTable):
    frame_spacing_mm: Spacing
    """Between the web frames, which the longitudinals span."""
    frame: TeeTable
    """A web frame."""
    floor: TeeTable | None = None
    """A web frame of the bottom, and of a wet deck between box beams. It defaults to `frame`."""
    frame_span_m: Size | None = None
    """The longest that a web frame is between girders, decks or pillars. It defaults to the whole breadth or side."""
    deck: LongitudinalsTable
    """The deck's longitudinals."""
    bottom: LongitudinalsTable
    """The bottom's."""
    side: LongitudinalsTable
    """The sides'."""
    buckling_factor: Factor = 1.25
    """The least critical stress over the extreme stress, of every panel and stiffener."""
    safety_factor: Factor = 1.1
    """The least pressure that dents the plating by 1 % or collapses a stiffener, over the extreme pressure."""

    def faults(self, metal: MetalTable, metal_key: str) -> KeyMessages:
        """With the keys as the whole case has them."""
        if metal.yield_mpa is None:
            yield f"{metal_key}.yield_mpa", "missing; add it, for [framing] needs it"
        for name, table in self:
            if isinstance(table, TeeTable):
                yield from corroded_away({f"framing.{name}.wall_mm": table.wall_mm}, metal, metal_key)
            if isinstance(table, LongitudinalsTable) and table.spacing_mm > self.frame_spacing_mm:
                yield f"framing.{name}.spacing_mm", "exceeds framing.frame_spacing_mm; longitudinals stand closer"


class MetalStockTable(TomlTable):
    buildable: bool = True
    """Whether `optimize` goes on to round its optimum to a design that can be built."""
    plate_mm: Annotated[list[Plate], Field(min_length=1, max_length=200)] | None = None
    """The plate to be had. The default is 2 to 8 by 0.5, then to 30 by 1, to 60 by 2, and on by 5."""
    size_step_mm: Annotated[float, Field(ge=1.0, le=100.0)] = 5.0
    """The step in a stiffener's height and width."""
    spacing_step_mm: Annotated[float, Field(ge=1.0, le=500.0)] = 25.0
    """The step in a spacing, and in a main dimension."""


def corroded_away(thicknesses_mm: dict[str, float | None], metal: MetalTable, metal_key: str) -> KeyMessages:
    for key, thickness in thicknesses_mm.items():
        if thickness is not None and metal.corrosion_mm > 0.75 * thickness:
            yield key, f"is {thickness:g}, which {metal_key}.corrosion_mm all but takes away; thicken it"
