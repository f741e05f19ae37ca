"""A ship as a floating girder: the loads that `whipping` applies, and the tables of a design."""

from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from jaxmarine.io.case.framing import FramingTable, MetalStockTable, corroded_away
from jaxmarine.io.case.girder_waves import GirderWaveTable
from jaxmarine.io.case.loading import Case
from jaxmarine.io.case.mesh import UnitName, check_unit
from jaxmarine.io.case.metal import Heading, MetalTable, Plate, RunCount, Size, Stress, WeldTable
from jaxmarine.io.case.rao import RaoTable
from jaxmarine.io.case.schema import DESIGN_COMMANDS, CaseSchema
from jaxmarine.io.case.table import (
    AtSpeed,
    BadKeyError,
    FileName,
    HoursPerYear,
    KeyMessages,
    Place,
    Positive,
    ReturnPeriod,
    Seed,
    TomlTable,
    check_names,
    refuse,
)
from jaxmarine.io.case.water import WaterTable
from jaxmarine.io.case.waves import Gamma, WaveHeight

Duration = Annotated[float, Field(ge=0.001, le=11_000.0)]


class GirderTable(MetalTable):
    stations: FileName
    """A table with `x_m` and `mass_kg`, and the columns of the water and of the stiffness (see Whipping)."""
    fibre_distance_m: Size | None = None
    """From the neutral axis to the farthest plating, for stress, if the table has no such column."""
    draught_m: Size | None = None
    """The keel's depth at the table's waterline. It defaults to the deepest section's mean draught."""
    offsets: FileName | None = None
    """The hull's [offsets](hull-files.md#offsets), in the stations' x. They give the water, in place of the table.
    Without them, a fair hull is drawn through the table's breadths and areas."""
    offsets_unit: UnitName | None = None
    """The unit of exported offsets that state none. It defaults to metres."""
    flare_deg: Annotated[float, Field(ge=0.0, le=60.0)] = 25.0
    """How far that fair hull's sides lean out at the stem. The default is assumed."""
    vcg_m: Size | None = None
    """The centre of gravity's height, for `rao`'s roll. It is assumed to give a GM of 0.07 of the beam."""
    modes: Annotated[int, Field(ge=1, le=50)] = 5
    """How many elastic modes are listed. All take part in the response."""
    gauge_x_m: Place | None = None
    """The histories are those of the nearest station. It defaults to the most loaded one."""

    @model_validator(mode="after")
    def _one_form(self) -> Self:
        check_unit("offsets_unit", self.offsets_unit)
        self.refuses(*(("offsets", "flare_deg") if self.offsets else ("no offsets", "offsets_unit")))
        return self


class GirderZoneTable(TomlTable):
    end_x_m: Place
    """The zone holds the beams whose middles lie abaft this, and forward of the zone before."""
    breadth_m: Size
    """The breadth of the deck and the bottom that carry load."""
    depth_m: Size
    """From the bottom to the strength deck."""
    deck_mm: Plate
    """The deck's thickness. With no `[framing]`, spread its longitudinals over it."""
    bottom_mm: Plate
    """The bottom's, likewise."""
    side_mm: Plate
    """Each side's, likewise."""


class BubbleTable(TomlTable):
    model: Literal["incompressible", "decaying"] = "decaying"
    """A bubble that pulses for ever where it is, or one that rises, feels the surface and loses energy."""
    tnt_equivalent_kg: Annotated[float, Field(ge=0.001, le=20_000.0)]
    """The size of the event, as the design load specifies it."""
    depth_m: Annotated[float, Field(ge=0.2, le=500.0)]
    """Its depth below the surface."""
    x_m: Place
    """Its position along the hull."""
    y_m: Place = 0.0
    """Its distance to one side. Only the vertical flow loads the girder."""
    duration_s: Duration = 3.0
    """How long the response is followed."""


class SlamTable(TomlTable):
    x_m: Place
    """Where the force acts."""
    peak_force_kn: Annotated[float, Field(ge=-1e7, le=1e7)]
    """The peak of a half sine, upward positive."""
    duration_s: Duration
    """The half sine's length."""
    start_s: Annotated[float, Field(ge=0.0, le=11_000.0)] = 0.0
    """When it begins."""


class LoadHistoryTable(TomlTable):
    file: FileName
    """A record with a `time_s` column. The force is zero outside its times."""
    column: str = "force_n"
    """The column of upward force: in the unit that the file gives, or else in N."""
    x_m: Place
    """Where the force acts."""


class GirderSimulationTable(TomlTable):
    duration_s: Duration | None = None
    """How long `whipping` runs. It defaults to what the longest load needs."""
    step_s: Annotated[float, Field(ge=1e-6, le=1.0)] | None = None
    """The time between samples. It defaults to what the shortest load needs."""
    seed: Seed = 0
    """Fixes the random seas. `--seed` replaces it."""
    search_runs: RunCount = 20
    """Runs of 15 short episodes, over all seas, while `optimize` searches."""
    check_runs: RunCount = 120
    """Runs for `evaluate` and `sensitivity`, and to confirm an optimum."""


class ShipServiceTable(AtSpeed):
    scatter: FileName
    """A scatter diagram, or an NDBC buoy's file; see [input files](input-files.md)."""
    hours_per_year: HoursPerYear
    """Hours at sea."""
    headings_deg: Annotated[list[Heading], Field(min_length=1, max_length=36)] = [15.0, 45.0, 75.0, 105.0, 135.0, 165.0]  # noqa: RUF012
    """Headings to long-crested seas, which share the time equally. By default they are all alike."""
    avoid_above_hs_m: WaveHeight | None = None
    """The ship keeps out of cells with a higher sea."""
    gamma: Gamma = 1.0
    """The JONSWAP peak enhancement. 1 is the Pierson-Moskowitz spectrum."""


class ShipConstraintsTable(TomlTable):
    stress_mpa: Stress
    """The allowable bending stress in deck and bottom, under still water with each bubble or the extreme wave."""
    shear_stress_mpa: Stress
    """The allowable mean shear stress in the sides, likewise."""
    return_period_years: ReturnPeriod = 25.0
    """The extreme load of waves and slams is exceeded once in this much service."""
    life_years: Positive | None = None
    """The least fatigue life of any deck or bottom."""
    structure_mass_kg: Positive | None = None
    """The largest mass of the girder."""


class ShipSchema(CaseSchema):
    KIND = "ship"
    STARTER = "ship"
    COMMANDS = ("rao", "whipping", *DESIGN_COMMANDS)
    VARIABLE_TABLES = ("zones", "framing")
    FIXED = ("end_x_m", "_factor")

    water: WaterTable = WaterTable()
    girder: GirderTable
    zones: Annotated[dict[str, GirderZoneTable], Field(max_length=40)] = Field(default_factory=dict)
    """Scantlings by name, from aft to forward. They give the stiffness, and add their mass to the table's."""
    framing: FramingTable | None = None
    """With it, the plating is checked for buckling and pressure, and the mass has its longitudinals and frames."""
    bubble: BubbleTable | None = None
    """A bubble load. `whipping` applies it, and a design must bear it."""
    slams: Annotated[list[SlamTable], Field(max_length=1000)] = Field(default_factory=list)
    """Pulses that `whipping` applies."""
    loads: Annotated[list[LoadHistoryTable], Field(max_length=400)] = Field(default_factory=list)
    """Force histories that `whipping` applies."""
    wave: GirderWaveTable | None = None
    """The waves that `whipping` applies."""
    simulation: GirderSimulationTable = GirderSimulationTable()
    design_loads: Annotated[list[BubbleTable], Field(max_length=50)] = Field(default_factory=list)
    """Further bubbles that a design must bear, one at a time."""
    service: ShipServiceTable | None = None
    """The seas of a design."""
    fatigue: WeldTable | None = None
    """The S-N curve of a design's deck and bottom."""
    constraints: ShipConstraintsTable | None = None
    stock: MetalStockTable = MetalStockTable()
    rao: RaoTable = RaoTable()
    """The waves of `rao`. Its speed and headings default to the service's."""

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        check_names("zones", self.zones)
        ends = [zone.end_x_m for zone in self.zones.values()]
        if ends != sorted(set(ends)):
            raise BadKeyError("zones", "must be listed by rising end_x_m")
        if self.zones and self.girder.fibre_distance_m is not None:
            raise BadKeyError("girder.fibre_distance_m", "has no effect with [zones], which give it; remove it")
        plates = {
            f"zones.{name}.{key}": size for name, zone in self.zones.items() for key, size in zone if "_mm" in key
        }
        refuse(corroded_away(plates, self.girder, "girder"))
        if self.framing is not None:
            if not self.zones:
                raise BadKeyError("framing", "has no effect with no [zones]; add them, or remove it")
            refuse(self.framing.faults(self.girder, "girder"))
        bubbles = self.bubbles
        for key, bubble in bubbles.items():
            if bubble.model != (first := next(iter(bubbles.values())).model):
                raise BadKeyError(f"{key}.model", f'differs from the first bubble\'s; make it "{first}"')
        return self

    @property
    def bubbles(self) -> dict[str, BubbleTable]:
        """Every bubble that a design must bear, by its key."""
        further = {f"design_loads.{index}": load for index, load in enumerate(self.design_loads)}
        return ({"bubble": self.bubble} if self.bubble else {}) | further

    @property
    def seed(self) -> int:
        return self.simulation.seed

    @property
    def target_life_years(self) -> float | None:
        return self.constraints.life_years if self.constraints else None

    @property
    def mass_limit_kg(self) -> float | None:
        return self.constraints.structure_mass_kg if self.constraints else None

    def warnings(self) -> KeyMessages:
        yield from super().warnings()
        if self.zones:
            yield from self.girder.unlike_steel("girder", self.fatigue)

    def files(self) -> dict[str, str | None]:
        histories = {f"loads.{index}.file": load.file for index, load in enumerate(self.loads)}
        scatter = self.service.scatter if self.service else None
        return super().files() | {
            "girder.stations": self.girder.stations,
            "girder.offsets": self.girder.offsets,
            "service.scatter": scatter,
            **histories,
        }

    def design_needs(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in ("zones", "service", "fatigue", "constraints")}


ShipCase = Case[ShipSchema]
