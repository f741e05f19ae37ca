"""Every script of this folder, in the order in which they run, and what each needs beyond the product."""

import importlib.util
import shutil
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).parents[1]
DEMO = ROOT / "out" / "patrol_boat"
OPTIMISED = ROOT / "out" / "metal"
WAMIT = ROOT / "out" / "wamit" / "semisub.1"


@dataclass(frozen=True)
class Script:
    """A module of `experiments`. It needs a `package` to import, a `program` on the path, or a `file`.

    One that is `apart` runs only when it is named, for that reason.
    """

    module: str
    package: str | None = None
    program: str | None = None
    file: Path | None = None
    apart: str | None = None

    @property
    def name(self) -> str:
        return self.module.rpartition(".")[2]

    @property
    def need(self) -> str | None:
        """What it needs, and how to get it."""
        if self.package:
            return f"{self.package}: pip install -e '.[test,benchmark,cad]'"
        if self.program:
            return f"the program {self.program}, from Debian's calculix-ccx"
        if self.file == WAMIT:
            return f"the Marine Systems Simulator's WAMIT files, as {WAMIT.relative_to(ROOT)} and so on"
        if self.file and self.file.is_relative_to(OPTIMISED):
            return "the starters' optima: python -m experiments metal_starters"
        return "the demo's optimum: python -m experiments demo" if self.file else None

    @property
    def ready(self) -> bool:
        return bool(
            (not self.package or importlib.util.find_spec(self.package))
            and (not self.program or shutil.which(self.program))
            and (not self.file or self.file.exists())
        )


SCRIPTS = (
    Script("case_reference"),
    Script("validation.calm_water"),
    Script("validation.balance_strips"),
    Script("validation.other_hulls"),
    Script("validation.savitsky_peer", package="openplaning"),
    Script("validation.planing_tank"),
    Script("validation.wedge"),
    Script("validation.plates"),
    Script("validation.stiffened_bay", program="ccx"),
    Script("validation.reduction"),
    Script("validation.fatigue_counts", package="rainflow"),
    Script("validation.wamit_semisub", file=WAMIT),
    Script("validation.capytaine_import", package="capytaine"),
    Script("validation.response_statistics", package="waveresponse"),
    Script("validation.semisub_design"),
    Script("validation.strip_tank"),
    Script("validation.strip_capytaine", package="capytaine"),
    Script("validation.strip_peers"),
    Script("validation.strip_numerics"),
    Script("validation.hull_meshes", package="OCP"),
    Script("validation.chain_wave_loads"),
    Script("validation.whipping_count"),
    Script("papers.search_and_rescue"),
    Script("papers.composite_pressure"),
    Script("papers.composite_boat"),
    Script("papers.semisub_notes"),
    Script("papers.ship_bubble"),
    Script("papers.catamaran_whipping"),
    Script("precision"),
    Script("sweep_maps"),
    Script("tutorial"),
    Script("validation.metal_starters"),
    Script("validation.metal_shells", program="ccx", file=OPTIMISED / "ship" / "buildable.toml"),
    Script("validation.six_boats"),
    Script("validation.convergence"),
    Script("validation.rare_loads"),
    Script("validation.design_gradients"),
    Script("validation.demo"),
    Script("validation.demo_picture", file=DEMO / "result.json"),
    Script("validation.demo_seeds", file=DEMO / "result.json"),
    Script("validation.demo_saving", file=DEMO / "result.json"),
    Script("validation.demo_rivals", file=DEMO / "result.json"),
    Script("validation.whole_hull", program="ccx", file=DEMO / "buildable_hull.inp"),
    Script("validation.hull_mesh", file=DEMO / "buildable_hull.inp"),
    Script("validation.calibrate", apart="its fit must then be copied into the defaults of Closure"),
    Script("fuzz_readers", apart="it publishes nothing"),
    Script("benchmarks", apart="it measures time, so nothing else may be running"),
)
