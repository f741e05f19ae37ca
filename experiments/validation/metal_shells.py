"""The buildable crew catamaran, and a panel of the buildable ship's deck, in shell models for CalculiX."""

import jax.numpy as jnp
import numpy as np

from experiments.catalogue import OPTIMISED
from experiments.publishing import percent, publish, table
from experiments.validation import catamaran_shells, metal_panel
from jaxmarine._numerics.arrays import trapezoid_weights
from jaxmarine.design.catamaran.layout import INNER, layout_of
from jaxmarine.design.catamaran.modes import dry_and_wet_modes
from jaxmarine.design.catamaran.responses import _global_loads, stresses
from jaxmarine.design.catamaran.strength import LOWER, UPPER, Extremes, in_flange
from jaxmarine.design.catamaran.structure import Equivalent, HalfStructure
from jaxmarine.design.chain import Samples, pool
from jaxmarine.io import build_chain, build_craft, load_case, load_result
from jaxmarine.structure.girder.membranes import FIRST, SECOND
from jaxmarine.structure.panels.stiffened import StiffenedPanel, Stresses

PAGE, RIGID_MODES = "validation-whipping.md", 6
MIRROR = np.array([1.0, -1.0, 1.0])


def unit_loads(equivalent: Equivalent, half: HalfStructure) -> dict[bool, np.ndarray]:
    """By parity, along both edges of the bottom: a side force for a unit prying moment, and lift for a unit torsion."""
    station, line, level = half.layout.nodes.T
    share = np.asarray(trapezoid_weights(half.stations))[station] * (line >= INNER) * (level == 0)
    x = np.asarray(half.membranes.points[:, 0])
    loads = {
        True: np.outer(share, [0.0, 1.0, 0.0]),
        False: np.outer(share * (x - share @ x / share.sum()), [0.0, 0.0, 1.0]),
    }
    size = {even: _global_loads(equivalent, half, half.centre, even=even)[1 if even else 2] for even in loads}
    return {even: load / float(size[even] @ load.ravel()) for even, load in loads.items()}


def with_poisson(equivalent: Equivalent, half: HalfStructure, moves: np.ndarray, ratio: float) -> np.ndarray:
    """The gauges' stresses in a solid, whose stress across the cross-deck also follows its strain along it."""
    gauges = half.layout.gauges
    swapped = gauges.weights.copy()
    swapped[..., [FIRST, SECOND]], swapped[..., 2:] = gauges.weights[..., [SECOND, FIRST]], 0.0
    other = half._replace(layout=half.layout._replace(gauges=gauges._replace(weights=swapped)))
    own, crossed = (
        np.asarray(stresses(equivalent, one, jnp.asarray(moves).reshape(-1, 1)))[:, 0] for one in (half, other)
    )
    return np.where(swapped.any(axis=(1, 2)), (own + ratio * crossed) / (1.0 - ratio**2), own)


def panel_row(name: str, panel: StiffenedPanel, stress: Stresses, ratio: float) -> list[str]:
    ours, theirs = metal_panel.our_factor(panel, stress), metal_panel.in_calculix(panel, stress, ratio)
    stresses = ", ".join(f"{1e-6 * float(one):.0f}" for one in stress[:3])
    factors = (ours, theirs.buckling_factor)
    nominal = percent(1.0, theirs.stress_ratio)[0] if stress.along > stress.across else "-"
    return [name, stresses, nominal, *(f"{one:.2f}" for one in factors), *percent(*factors)]


def catamaran() -> list[list[str]]:
    """It publishes the whole craft's table, and returns the rows of its panels."""
    case = load_case(OPTIMISED / "crew_catamaran" / "buildable.toml")
    craft, chain, ratio = build_craft(case), build_chain(case), case._tables.material.poisson_ratio
    by_run, _, status, _ = chain.count(craft)
    lifetime, rows = chain.lifetime(craft, pool(chain.runs, Samples(by_run, {}, status))), layout_of(None).gauges.rows
    equivalent = Equivalent.of(craft)
    half = equivalent.half()
    built = catamaran_shells.build(craft, equivalent, half, poisson_ratio=ratio, count=case._tables.plating.bulkheads)
    model, dry = built.model, dry_and_wet_modes(craft)[0]
    hertz = model.solve([], modes=RIGID_MODES + 3).hertz[RIGID_MODES:]
    found = [[f"{name}, Hz", ours, theirs] for name, ours, theirs in zip(dry.names, dry.hertz, hertz, strict=False)]

    bending, torsion = (
        np.asarray(lifetime.envelope)[:, rows[f"cross_deck_{name}"][0]] for name in ("bending", "torsion")
    )
    unit, sizes = unit_loads(equivalent, half), {True: bending[0], False: torsion[0]}
    on_shells = {
        even: catamaran_shells.at_nodes(built, half, load, mirror=MIRROR * (1 if even else -1))
        for even, load in unit.items()
    }
    inner = 0.5 * float(craft.hulls.span)
    keel = [model.node(x, y, 0.0) for x, y in [(0.0, inner), (built.frames[-1], inner), (0.0, -inner)]]
    held = [(keel[0], 0), (keel[0], 1), (keel[0], 2), (keel[1], 1), (keel[1], 2), (keel[2], 2)]
    together = tuple(size * on_shells[True] + torsion[0] * on_shells[False] for size in (bending[0], -bending[1]))
    solved = model.solve(held, static=tuple(sizes[even] * on_shells[even] for even in unit), buckling=together)
    places = {
        True: {
            "across the wet deck": ("middle", LOWER),
            "across the deck": ("middle", UPPER),
            "shear in the joints": ("joint", slice(None)),
        },
        False: {
            "shear in the wet deck": ("flange", LOWER),
            "shear in the deck": ("flange", UPPER),
            "across the wet deck, at the hull": ("end", LOWER),
            "shear in the webs": ("web", slice(None)),
        },
    }
    for (even, load), moves in zip(unit.items(), solved.moves, strict=True):
        modes = half.membranes.modes(jnp.tile(half.mass[:, None], 3), even=even, count=1)
        balanced = half.membranes.balanced(jnp.asarray(sizes[even] * load).reshape(-1, 1), half.mass, even=even)
        ours = np.asarray(stresses(equivalent, half, half.membranes.deflection(modes, balanced)))[:, 0]
        theirs = with_poisson(equivalent, half, catamaran_shells.shares(built, half) @ moves, ratio)
        for name, (group, part) in places[even].items():
            largest = (1e-6 * np.abs(one[rows[f"cross_deck_{group}"][part]]).max() for one in (ours, theirs))
            found.append([f"{'prying' if even else 'torsion'}: {name}, MPa", *largest])
    cells = [[name, f"{ours:.3g}", f"{theirs:.3g}", *percent(ours, theirs)] for name, ours, theirs in found]
    cells.append(["least buckling factor, under both loads", "", f"{min(solved.buckling_factors):.3g}", ""])
    publish(PAGE, "catamaran-shells", table(["", "jaxmarine", "CalculiX", "difference"], cells))

    panels, extremes = [], Extremes(lifetime.envelope, rows)
    for name, level in [("wet_deck", LOWER), ("deck", UPPER)]:
        panel, stress = craft.field(name).panel(craft.hulls.span), in_flange(extremes, "cross_deck", level)
        worst = int(np.argmax(panel.buckling_usage(stress)[:3].max(axis=0)))
        panels.append(
            panel_row(f"catamaran's {name.replace('_', ' ')}", panel, Stresses(*(one[worst] for one in stress)), ratio)
        )
    return panels


def ship() -> list[str]:
    """The midship deck, under the largest stress of any load."""
    case, result = load_case(OPTIMISED / "ship" / "buildable.toml"), load_result(OPTIMISED / "ship")["buildable"]
    hull = build_craft(case).hull
    zone = hull.zones.index("midship")
    stress = 1e6 * next(check["value"] for check in result["constraints"] if check["name"] == "midship_deck_stress_mpa")
    panel = hull.field("deck").panel(hull.sections.breadth[zone])
    loaded = Stresses(*map(jnp.asarray, (stress, 0.0, 0.0, stress)))
    return panel_row("ship's deck", panel._replace(plate=panel.plate[zone]), loaded, case._tables.girder.poisson_ratio)


if __name__ == "__main__":
    header = [
        "panel",
        "stress along, across and in shear, MPa",
        "nominal stress along",
        "elastic buckling factor",
        "in CalculiX",
        "difference",
    ]
    publish(PAGE, "metal-panels", table(header, [*catamaran(), ship()]))
