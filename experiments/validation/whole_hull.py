"""Three buildable designs: the whole hull against CalculiX, and the reduced model against the whole hull.

It optimises each boat whose folder is not yet in `out`. Other folders of `optimize` can be named as arguments.
"""

import json
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

import numpy as np

from experiments.catalogue import DEMO, ROOT
from experiments.publishing import percent, publish, table
from experiments.validation import calculix
from jaxmarine._vessels.planing.hull_export import buckling_share, governing_pieces, printed_strains
from jaxmarine.design import PlaningCraft
from jaxmarine.design.planing.strength import may_take_a_set
from jaxmarine.design.planing.whole_hull.analysis import HullAnalysis, analyse
from jaxmarine.design.planing.whole_hull.deflection import deflection_ratio
from jaxmarine.design.planing.whole_hull.failure import plating_usage, stiffener_usage
from jaxmarine.design.planing.whole_hull.judge import design_pressures
from jaxmarine.design.planing.whole_hull.loads import HullLoads
from jaxmarine.design.planing.whole_hull.mesh import Piece
from jaxmarine.io import build_craft, load_case
from jaxmarine.io.formats.calculix import at_outer_points
from jaxmarine.runtime import use_compile_cache
from jaxmarine.structure.hull.interpolation import NODES, TWO_POINTS, lagrange

PAGE = "validation-whole-hull.md"
CASES = Path(__file__).parent / "hull_cases"
BOATS = ("rib.toml", "launch.toml")
HALF_USED = 0.5


class Boat(NamedTuple):
    name: str
    result: dict
    craft: PlaningCraft
    ours: HullAnalysis
    theirs: calculix.Printed
    step_names: list[tuple[str, ...]]


def optimised(case: Path) -> Path:
    folder = ROOT / "out" / case.stem
    if not folder.exists():
        subprocess.run([sys.executable, "-m", "jaxmarine", "optimize", case, "--out", folder], check=True)
    return folder


def hull_loads(craft: PlaningCraft, result: dict) -> HullLoads:
    keys = ("panel_pressure_pa", "bay_pressure_pa", "x_m", "sagging_moment_nm", "hogging_moment_nm")
    return HullLoads(*(np.array(result["whole_hull"]["loads"][key]) for key in keys), design_pressures(craft))


def solved(folder: Path) -> Boat:
    """CalculiX runs a copy of the exported file, unless it has already been run in the folder."""
    saved = json.loads((folder / "result.json").read_text())
    craft = build_craft(load_case(folder / "buildable.toml"))
    ours = analyse(craft, hull_loads(craft, saved["buildable"]))
    if (printed := folder / "buildable_hull.dat").exists():
        theirs = calculix.read(printed, ours.mesh.model)
    else:
        with tempfile.TemporaryDirectory() as scratch:
            theirs = calculix.run(Path(shutil.copy(folder / "buildable_hull.inp", scratch)), ours.mesh.model)
    names = re.findall(r"^\*\* Step: (.*)", (folder / "buildable_hull.inp").read_text(), re.MULTILINE)[1:]
    return Boat(saved["name"], saved["buildable"], craft, ours, theirs, [tuple(name.split(" + ")) for name in names])


def steps(boat: Boat) -> dict[tuple[str, ...], calculix.Static]:
    return dict(zip(boat.step_names, boat.theirs.steps, strict=True))


def furthest(pairs: dict[str, tuple[float, float]]) -> str:
    """Of pairs of their value and ours, the one that agrees least."""
    name = max(pairs, key=lambda name: abs(np.log(pairs[name][0] / pairs[name][1])))
    return f"{percent(*pairs[name])[0]} ({name.replace('_', ' ')})"


def displacements(boat: Boat) -> dict[str, tuple[float, float]]:
    return {
        " + ".join(names): tuple(
            np.linalg.norm(moves[:, :3], axis=1).max() for moves in (step.moves, boat.ours.displacement(names))
        )
        for names, step in steps(boat).items()
    }


def largest_deflection(boat: Boat) -> tuple[float, float]:
    """The ratio of the panel or member that deflects most, by CalculiX and by us."""
    findings = {piece: found["deflection"] for piece, found in boat.ours.findings.items() if "deflection" in found}
    piece = max(findings, key=lambda piece: findings[piece].value)
    mesh, moves = boat.ours.mesh, steps(boat)[findings[piece].load_cases].moves
    spans = [span for span in [*mesh.panels, *mesh.spans] if span.piece == piece]
    return max(deflection_ratio(span, mesh.model.points, moves).max() for span in spans), findings[piece].value


def governing_strains(boat: Boat) -> dict[str, tuple[float, float]]:
    """For each kind of member, the largest printed strain under the loads that govern its strength."""
    mesh, pairs = boat.ours.mesh, {}
    for piece in governing_pieces(boat.ours):
        names = boat.ours.findings[piece]["strength"].load_cases
        step = steps(boat)[names]
        if piece in mesh.stiffeners:
            theirs = step.crowns[piece.name]
        else:
            theirs = at_outer_points(mesh.model.shells[piece.name].section, step.shells[piece.name])
        ours = printed_strains(mesh, piece, boat.ours.displacement(names))
        pairs[f"{piece.part} {piece.member}"] = np.nanmax(np.abs(theirs)), np.abs(ours).max()
    return pairs


def strength_usage(boat: Boat, piece: Piece, step: calculix.Static) -> float:
    """One over the least safety factor, from CalculiX's strains carried to the nodes."""
    mesh = boat.ours.mesh
    if piece in mesh.stiffeners:
        crown = (step.crowns[piece.name] @ lagrange(TWO_POINTS, NODES).T).ravel()
        section = mesh.model.beams[piece.name].section
        usage = stiffener_usage(mesh.stiffeners[piece].laminate, section, np.outer(crown, [1.0, 0.0, 0.0]))
    else:
        shells, may_yield = mesh.model.shells[piece.name], may_take_a_set(boat.craft) and piece.part == "bottom"
        strains = calculix.at_nodes(step.shells[piece.name])[mesh.clear_of_joints(shells.nodes)]
        usage = plating_usage(mesh.platings[piece], shells.section, strains, may_yield=may_yield)
    return max(values.max() for name, values in usage.items() if name != "strain")


def against_calculix(boat: Boat) -> dict[str, str]:
    limits, factor = boat.craft.limits, boat.theirs.buckling_factors[0] * buckling_share(boat.ours)
    pieces = [piece for piece, found in boat.ours.findings.items() if "strength" in found and piece.part != "stem"]
    usage = max(strength_usage(boat, piece, step) for piece in pieces for step in boat.theirs.steps)
    deflection, ours = largest_deflection(boat), boat.result["whole_hull"]["sagging_buckling_factor"]
    return {
        "free freedoms in our half model": str(boat.result["whole_hull"]["freedoms"]),
        "buckling factor in sagging": percent(factor, ours)[0],
        "largest displacement, in the step that agrees least": furthest(displacements(boat)),
        "largest deflection over span": percent(*deflection)[0],
        "governing strain, in the member that agrees least": furthest(governing_strains(boat)),
        "CalculiX's buckling factor, and the limit": f"{factor:.2f}, {float(limits.buckling_factor):g}",
        "its least safety factor, and the limit": f"{1.0 / usage:.2f}, {float(limits.safety_factor):g}",
        "its largest deflection over span, and the limit": f"{deflection[0]:.4f}, {float(limits.deflection_ratio):g}",
    }


def against_reduced(result: dict) -> dict[str, str]:
    checks = result["whole_hull"]["checks"]
    used = [check for check in checks if check["whole_hull_usage"] > HALF_USED]

    def worst(some: list[dict]) -> str:
        check = max(some, key=lambda check: check["usage_ratio"])
        return f"{check['usage_ratio']:.2f} (`{check['name']}`)"

    return {
        "structure, kg": f"{result['structure_mass_kg']:.0f}",
        "confirmed, and after how many rounds": f"{'yes' if result['confirmed'] else 'no'}, {result['rounds']}",
        "constraints compared": str(len(checks)),
        "median ratio": f"{np.median([check['usage_ratio'] for check in checks]):.2f}",
        "constraints with a ratio over 1.1": str(sum(check["usage_ratio"] > 1.1 for check in checks)),
        "highest ratio": worst(checks),
        "highest ratio where the usage is over a half": worst(used),
    }


def side_by_side(boats: list[Boat], columns: list[dict[str, str]]) -> str:
    return table(["", *(boat.name for boat in boats)], [[row, *(one[row] for one in columns)] for row in columns[0]])


if __name__ == "__main__":
    use_compile_cache()
    folders = [*map(Path, sys.argv[1:])] or [DEMO, *map(optimised, (CASES / name for name in BOATS))]
    boats = [solved(folder) for folder in folders]
    publish(PAGE, "calculix", side_by_side(boats, [against_calculix(boat) for boat in boats]))
    publish(PAGE, "reduced", side_by_side(boats, [against_reduced(boat.result) for boat in boats]))
