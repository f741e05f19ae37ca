"""A catamaran's design: two hulls, the cross-deck that joins them, and its operating profile."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from jaxmarine.io.case.framing import FramingTable, LongitudinalsTable, MetalStockTable, corroded_away
from jaxmarine.io.case.girder_waves import GirderWaveTable
from jaxmarine.io.case.limits import MOST_CATAMARAN_RUN_STEPS
from jaxmarine.io.case.loading import Case
from jaxmarine.io.case.mesh import UnitName, check_unit
from jaxmarine.io.case.metal import MetalTable, Plate, RunCount, Size, Stress, WeldTable
from jaxmarine.io.case.rao import RaoTable
from jaxmarine.io.case.schema import DESIGN_COMMANDS, CaseSchema
from jaxmarine.io.case.table import (
    BadKeyError,
    FileName,
    HoursPerYear,
    KeyMessages,
    Mass,
    Positive,
    ReturnPeriod,
    Seed,
    TomlTable,
    check_names,
    refuse,
    suggestion,
)
from jaxmarine.io.case.water import WaterTable

_SHORTEST_USUAL_STEP = 0.002
_BULKHEAD_MM_PER_METRE = 2.0
_FULLEST = 1.0  # The block coefficient that offsets are checked with, before they are read.
Station = Annotated[float, Field(ge=0.0, le=400.0)]


class DemihullTable(TomlTable):
    length_m: Annotated[float, Field(ge=1.0, le=400.0)]
    """The waterline length."""
    beam_m: Size
    """One hull's waterline beam, and the breadth of its girder."""
    block_coefficient: Annotated[float, Field(ge=0.35, le=1.0)] | None = None
    """One hull's, for a fair form with a transom. The draught follows from the mass."""
    offsets: FileName | None = None
    """Or one hull's [offsets](hull-files.md#offsets). They are stretched to `length_m` between their end stations, and
    to `beam_m` at their broadest."""
    offsets_unit: UnitName | None = None
    """The unit of exported offsets that state none. It defaults to metres."""
    hull_spacing_m: Size
    """Between the hulls' centrelines."""
    deck_height_m: Size
    """The strength deck's height above the wet deck."""
    bow_length_m: Size | None = None
    """Over this length a fair form's keel rises to the waterline."""
    bow_deadrise_deg: Annotated[float, Field(ge=5.0, le=70.0)] = 30.0
    """The least deadrise at which a fair form's bottom slams."""

    @model_validator(mode="after")
    def _one_form(self) -> Self:
        self.one_of("block_coefficient", "offsets")
        check_unit("offsets_unit", self.offsets_unit)
        if self.offsets is None:
            self.needs("a hull with no offsets", "bow_length_m")
            self.refuses("no offsets", "offsets_unit")
        else:
            self.refuses("offsets", "bow_length_m", "bow_deadrise_deg")
        return self


class PlatingTable(TomlTable):
    deck_mm: Plate
    """The deck's thickness. With no `[framing]`, spread its longitudinals over it."""
    bottom_mm: Plate
    """The bottom's, likewise."""
    side_mm: Plate
    """Each side's, likewise."""
    wet_deck_mm: Plate | None = None
    """The wet deck's. `[framing]` needs it."""
    bulkhead_mm: Plate | None = None
    """Each bulkhead's, with its stiffeners spread over it. It is assumed to be 2 mm for each metre of a
    hull's beam. Bulkheads keep the hull's shape, and weigh only with `[framing]`."""
    bulkheads: Annotated[int, Field(ge=2, le=60)] = 6
    """In each hull, with the transom. The default is assumed."""


class CatamaranFramingTable(FramingTable):
    wet_deck: LongitudinalsTable
    """The wet deck's."""


class CrossDeckTable(TomlTable):
    web_mm: Plate
    """At each frame, a plate this thick joins the deck to the wet deck, and runs on through both hulls."""


class WetDeckTable(TomlTable):
    clearance_m: Size
    """The height above still water."""
    start_x_m: Station
    """Its aft edge."""
    end_x_m: Station
    """Its forward edge."""
    deadrise_deg: Annotated[float, Field(ge=3.0, le=45.0)] = 10.0
    """The angle at which it meets the water, as a wedge. For a flat deck, give the local slope of the waves."""
    mass_kg_m2: Annotated[float, Field(ge=0.0, le=3000.0)] = 0.0
    """The panels between the cross-beams, which add no stiffness. With `[framing]`, what that leaves out."""


class CrossBeamTable(TomlTable):
    x_m: Station
    """The beam's position."""
    width_m: Size
    """The box's width, fore and aft."""
    depth_m: Size
    """Its depth, up from the wet deck."""
    flange_mm: Plate
    """The thickness of its top and bottom."""
    web_mm: Plate
    """That of each of its two webs."""

    def warnings(self) -> KeyMessages:
        for key, side in {"flange_mm": self.depth_m, "web_mm": self.width_m}.items():
            if getattr(self, key) > 200.0 * side:
                yield key, f"fills much of a box of {side:g} m, but the section is taken as thin-walled; check both"


class CarriedTable(TomlTable):
    carried_mass_kg: Mass
    """Everything but the structure that the case describes."""
    deck_share: Annotated[float, Field(ge=0.0, le=1.0)]
    """The share of it on the cross-deck. The rest is spread as the buoyancy is, and so that the craft floats level."""


class ProfileSeaTable(GirderWaveTable):
    share: Annotated[float, Field(gt=0.0, le=1.0)]
    """The share of the hours at sea. Whatever the shares leave of 1 is calm water."""


class ProfileTable(TomlTable):
    hours_per_year: HoursPerYear
    """Hours at sea."""
    seas: Annotated[list[ProfileSeaTable], Field(min_length=1, max_length=200)]
    """The operating profile: long-crested seas, each with its speed and heading, and met from either side."""

    @model_validator(mode="after")
    def _shares_fit(self) -> Self:
        if (total := sum(sea.share for sea in self.seas)) > 1.001:
            raise BadKeyError("seas", f"have shares that add up to {total:.4g}; make that 1 or less")
        return self


class CatamaranConstraintsTable(TomlTable):
    life_years: Positive | None = None
    """The least fatigue life of any hot spot."""
    stress_mpa: Stress
    """The limit on the extreme nominal stress, with still water's."""
    shear_stress_mpa: Stress
    """The same for shear in the hulls' sides, and in the cross-deck's webs, flanges and joints."""
    return_period_years: ReturnPeriod | None = None
    """An extreme load is exceeded once in this much service. It defaults to `life_years`, or else to 20."""
    structure_mass_kg: Positive | None = None
    """The largest mass of the structure."""


class OperationTable(TomlTable):
    max_rms_acceleration_g: Positive = 0.15
    """The craft can work while the vertical acceleration at its CG is within this. All three defaults are assumed."""
    max_slams_per_hour: Positive = 20.0
    """And while its wet deck slams no more often than this."""
    max_sickness_incidence_percent: Annotated[float, Field(gt=0.0, lt=100.0)] = 35.0
    """And while no more than this share of the people at its CG vomit within two hours."""


class CatamaranSimulationTable(TomlTable):
    seed: Seed = 0
    """Fixes the random seas. `--seed` replaces it."""
    run_s: Annotated[float, Field(ge=10.0, le=3600.0)] = 160.0
    """The seconds of record in each run, which is cut into at least 8 episodes; and those of a plotted history."""
    step_s: Annotated[float, Field(ge=1e-4, le=0.1)] | None = None
    """The time step. It must resolve the modes that ring, and defaults to 1.2 ms times the root of the length in m."""
    search_runs: RunCount = 20
    """Runs, over all seas, while `optimize` searches."""
    check_runs: RunCount = 120
    """Runs for `evaluate` and `sensitivity`, and to confirm an optimum."""
    shown_hot_spot: str | None = None
    """The hot spot whose history, spectrum and histogram the report shows. It defaults to the shortest-lived."""

    @model_validator(mode="after")
    def _fits_in_memory(self) -> Self:
        if (steps := self.run_s / (self.step_s or _SHORTEST_USUAL_STEP)) > MOST_CATAMARAN_RUN_STEPS:
            raise BadKeyError(
                "run_s",
                f"needs {steps:.0f} steps, over the limit of {MOST_CATAMARAN_RUN_STEPS}; use more, shorter runs",
            )
        return self


class CatamaranSchema(CaseSchema):
    KIND = "catamaran"
    STARTER = "catamaran"
    COMMANDS = ("rao", "whipping", *DESIGN_COMMANDS)
    VARIABLE_TABLES = ("hull", "loading", "plating", "framing", "wet_deck", "cross_beams", "cross_deck")
    FIXED = (".x_m", "length_m", "block_coefficient", "bulkhead_mm", "_factor")

    water: WaterTable = WaterTable()
    hull: DemihullTable
    loading: CarriedTable
    material: MetalTable
    plating: PlatingTable
    framing: CatamaranFramingTable | None = None
    """With it, the plating is checked for buckling and pressure, and the mass has frames, bulkheads and joints."""
    wet_deck: WetDeckTable
    cross_beams: Annotated[dict[str, CrossBeamTable], Field(min_length=2, max_length=12)] | None = None
    """Box beams by name, from aft to forward."""
    cross_deck: CrossDeckTable | None = None
    """Or a cross-deck of many frames, as long as the wet deck. It needs `[framing]`."""
    service: ProfileTable
    operation: OperationTable = OperationTable()
    """The criteria of the operating envelope. They limit nothing."""
    fatigue: WeldTable
    constraints: CatamaranConstraintsTable
    stock: MetalStockTable = MetalStockTable()
    simulation: CatamaranSimulationTable = CatamaranSimulationTable()
    wave: GirderWaveTable | None = None
    """The waves that `whipping` applies. They default to the service's highest."""
    rao: RaoTable = RaoTable()
    """The waves of `rao`. Its speeds and headings default to the service's."""

    @model_validator(mode="after")
    def _fits_together(self) -> Self:
        self.one_of("cross_beams", "cross_deck")
        check_names("cross_beams", self.cross_beams or {})
        refuse(self._hull_errors())
        refuse(self._deck_errors())
        refuse(self._framing_errors())
        beams = [f"{name}_beam" for name in self.cross_beams or {}] or ["cross_deck"]
        spots = [f"{name}_{at}" for name in beams for at in ("middle", "end")] + ["hull_deck", "hull_bottom"]
        if (shown := self.simulation.shown_hot_spot) is not None and shown not in spots:
            raise BadKeyError("simulation.shown_hot_spot", f"is not a hot spot; {suggestion(shown, spots)}")
        return self

    def files(self) -> dict[str, str | None]:
        return super().files() | {"hull.offsets": self.hull.offsets}

    def unused_numbers(self) -> KeyMessages:
        if self.hull.offsets is not None:
            yield "hull.bow_deadrise_deg", "the offsets give the deadrise"

    @property
    def bulkhead_mm(self) -> float:
        return self.plating.bulkhead_mm or _BULKHEAD_MM_PER_METRE * self.hull.beam_m

    @property
    def seed(self) -> int:
        return self.simulation.seed

    @property
    def target_life_years(self) -> float | None:
        return self.constraints.life_years

    @property
    def mass_limit_kg(self) -> float | None:
        return self.constraints.structure_mass_kg

    def warnings(self) -> KeyMessages:
        yield from super().warnings()
        yield from self.material.unlike_steel("material", self.fatigue)
        if (carried := self.loading.carried_mass_kg) < 0.01 * self._mass_per_draught * self.hull.beam_m:
            yield "loading.carried_mass_kg", f"is only {carried:g} kg; check that it is not in tonnes"

    @property
    def _mass_per_draught(self) -> float:
        hull = self.hull
        return 2.0 * self.water.density_kg_m3 * hull.length_m * hull.beam_m * (hull.block_coefficient or _FULLEST)

    def _hull_errors(self) -> KeyMessages:
        hull, sides = self.hull, 4e-3 * self.hull.length_m * self.material.density_kg_m3 * self.plating.side_mm
        if hull.beam_m > 0.2 * hull.length_m:
            yield "hull.beam_m", "is over a fifth of the length, too broad for strips; give one hull's"
        if hull.hull_spacing_m <= hull.beam_m:
            yield "hull.hull_spacing_m", "must exceed beam_m; measure it between centrelines"
        if hull.hull_spacing_m > hull.length_m:
            yield "hull.hull_spacing_m", "is more than the length; check the units of both"
        if (hull.bow_length_m or 0.0) > 0.5 * hull.length_m:
            yield "hull.bow_length_m", "is longer than half the hull; shorten it"
        for key, height in {
            "hull.deck_height_m": hull.deck_height_m,
            "wet_deck.clearance_m": self.wet_deck.clearance_m,
        }.items():
            if height > 0.3 * hull.length_m:
                yield key, f"is {height:g} m on a hull of {hull.length_m:g} m; give it in metres"
        if 2.0 * sides > self._mass_per_draught:
            yield "plating.side_mm", "is too heavy for the hulls to float; thin it"
        if (draught := self.loading.carried_mass_kg / self._mass_per_draught) > 5.0 * hull.beam_m:
            yield "loading.carried_mass_kg", f"sinks hulls of {hull.beam_m:g} m beam by {draught:.3g} m; give it in kg"

    def _deck_errors(self) -> KeyMessages:
        hull, deck, beams = self.hull, self.wet_deck, self.cross_beams or {}
        places = [beam.x_m for beam in beams.values()]
        if not deck.start_x_m < deck.end_x_m <= hull.length_m:
            yield "wet_deck.end_x_m", "must lie between start_x_m and the stem"
        if places != sorted(set(places)):
            yield "cross_beams", "must be listed by rising x_m"
        for name, beam in beams.items():
            if beam.x_m > hull.length_m:
                yield f"cross_beams.{name}.x_m", "lies beyond the stem; move it aft"
            if beam.depth_m > hull.deck_height_m:
                yield f"cross_beams.{name}.depth_m", "exceeds hull.deck_height_m; reduce it"
            if beam.width_m > 0.5 * hull.length_m:
                yield f"cross_beams.{name}.width_m", "is over half the hull's length; give it in metres"

    def _framing_errors(self) -> KeyMessages:
        plates = {f"plating.{key}": size for key, size in self.plating if key.endswith("_mm")}
        for name, beam in (self.cross_beams or {}).items():
            plates |= {f"cross_beams.{name}.flange_mm": beam.flange_mm, f"cross_beams.{name}.web_mm": beam.web_mm}
        plates["cross_deck.web_mm"] = self.cross_deck.web_mm if self.cross_deck else None
        yield from corroded_away(plates, self.material, "material")
        if self.framing is not None:
            yield from self.framing.faults(self.material, "material")
            if self.plating.wet_deck_mm is None:
                yield "plating.wet_deck_mm", "missing; add it, for [framing] needs it"
        elif self.cross_deck is not None:
            yield "framing", "missing; [cross_deck] needs it, and `jaxmarine new crew_catamaran` writes an example"
        elif self.plating.wet_deck_mm is not None:
            yield "plating.wet_deck_mm", "has no effect with no [framing]; remove it, and give wet_deck.mass_kg_m2"
        elif "mass_kg_m2" not in self.wet_deck.model_fields_set:
            yield "wet_deck.mass_kg_m2", "missing; add it, or give [framing]"


CatamaranCase = Case[CatamaranSchema]
