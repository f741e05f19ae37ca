"""A catamaran's scantling table and its section."""

from typing import Any

import jax
import numpy as np

from jaxmarine._vessels.catamaran.build.seakeeping import as_floating_body
from jaxmarine._vessels.catamaran.schema.case import CatamaranSchema
from jaxmarine._vessels.metal.scantlings import SectionView, as_table, framing_rows, outline, plate_row, strake
from jaxmarine.design.catamaran.craft import Catamaran
from jaxmarine.io.results.design import ScantlingColumns


def scantling_table(tables: CatamaranSchema) -> ScantlingColumns:
    plating, framing, whole = tables.plating, tables.framing, (0.0, tables.hull.length_m)
    deck = (tables.wet_deck.start_x_m, tables.wet_deck.end_x_m)
    rows = [plate_row(name, "plating", getattr(plating, f"{name}_mm"), whole) for name in ("deck", "bottom", "side")]
    if plating.wet_deck_mm is not None:
        rows.append(plate_row("wet_deck", "plating", plating.wet_deck_mm, deck))
    rows += framing_rows(framing, {"hull": whole, "wet_deck": deck})
    if framing is not None:
        rows.append(plate_row("hull", f"{plating.bulkheads} bulkheads", tables.bulkhead_mm, whole))
    if framing is not None and tables.cross_deck is not None:
        web, bars = tables.cross_deck.web_mm, framing.wet_deck
        placed = {"height_mm": 1e3 * tables.hull.deck_height_m, "spacing_mm": framing.frame_spacing_mm}
        rows.append(plate_row("cross_deck", "web", web, deck) | placed)
        placed = {"height_mm": bars.height_mm, "spacing_mm": bars.spacing_mm}
        rows.append(plate_row("cross_deck", "flat bar on a web", web, deck) | placed)
    for name, beam in (tables.cross_beams or {}).items():
        extent = (beam.x_m - 0.5 * beam.width_m, beam.x_m + 0.5 * beam.width_m)
        rows.append(plate_row(f"{name}_beam", "flange", beam.flange_mm, extent) | {"width_mm": 1e3 * beam.width_m})
        rows.append(plate_row(f"{name}_beam", "web", beam.web_mm, extent) | {"height_mm": 1e3 * beam.depth_m})
    return as_table(rows)


def section_view(craft: Catamaran) -> SectionView:
    """Amidships, or at the cross-beam that is nearest to it."""
    body, craft = as_floating_body(craft)[0], jax.device_get(craft)
    hulls, plating, framing, beams = craft.hulls, craft.plating, craft.framing, craft.cross_beams
    draught, x = float(body.draught), 0.5 * float(hulls.length)
    inner, outer, wet_deck = 0.5 * hulls.span, 0.5 * hulls.span + hulls.beam, draught + craft.wet_deck.clearance
    deck = wet_deck + hulls.deck_height
    walls: list[tuple[str, str | None, Any, Any]] = [
        ("bottom", "bottom", [inner, 0.0, outer, 0.0], plating.bottom),
        ("side", "side", [outer, 0.0, outer, deck], plating.side),
        ("deck", "deck", [outer, deck, 0.0 if beams is None else inner, deck], plating.deck),
        ("side", "side", [inner, deck, inner, 0.0], plating.side),
    ]
    if beams is None:
        walls += [
            ("wet deck", "wet_deck", [start, wet_deck, end, wet_deck], plating.wet_deck)
            for start, end in [(0.0, inner), (inner, outer)]
        ]
    else:
        shown = int(np.argmin(np.abs(beams.x - x)))
        x, top, flange = float(beams.x[shown]), wet_deck + beams.depth[shown], beams.flange[shown]
        ends = [[0.0, wet_deck, inner, wet_deck], [inner, wet_deck, outer, wet_deck], [outer, top, 0.0, top]]
        walls += [(f"{beams.names[shown]} beam's flange", None, one, flange) for one in ends]
    y, z = outline(body.hull, x).T
    half = np.column_stack([y, np.minimum(z, deck)])
    both = np.concatenate([half[::-1] * [-1.0, 1.0], half]) + np.array([0.5 * hulls.spacing, 0.0])
    strakes = [strake(name, field, np.reshape(ends, (2, 2)), float(size), framing) for name, field, ends, size in walls]
    return SectionView(x_m=x, waterline_m=draught, strakes=strakes, outline_m=both.tolist())
