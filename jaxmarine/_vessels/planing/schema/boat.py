"""The tables that describe a planing boat, and the conditions that it is run in."""

import math
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from jaxmarine.io.case.mesh import MeshKeys
from jaxmarine.io.case.table import (
    AtSpeed,
    BadKeyError,
    FileName,
    KeyMessages,
    Knots,
    Mass,
    MetresPerSecond,
    Seed,
    TomlTable,
    refuse,
)
from jaxmarine.io.case.waves import Gamma, WaveHeight, WavePeriod, breaking_waves, steep_seas, wave_length

Deadrise = Annotated[float, Field(ge=2.0, le=70.0)]
Size = Annotated[float, Field(ge=0.001, le=150.0)]
Place = Annotated[float, Field(ge=-150.0, le=150.0)]
Duration = Annotated[float, Field(ge=0.1, le=100_000.0)]
_SHAPE = ("length_m", "beam_m", "deadrise_deg", "bow_deadrise_deg", "bow_length_m", "stem_height_m", "bow_exponent")
_SLIGHTEST_ANGLE = 0.3  # In degrees. A smaller one is more likely in radians.


class HullTable(MeshKeys):
    kind: Literal["planing"]
    """A hard-chine planing hull."""
    lines: FileName | None = None
    """A table of keel and chine lines, in place of the shape keys below."""
    length_m: Size | None = None
    """From the transom to the stem."""
    beam_m: Size | None = None
    """Across the chines."""
    depth_m: Size | None = None
    """The deck's height above the baseline. With `lines`, it defaults to the chine's highest point, and with
    `mesh` to the sheer amidships."""
    deadrise_deg: Deadrise | None = None
    """The deadrise aft."""
    bow_deadrise_deg: Deadrise | None = None
    """The deadrise at the stem. It defaults to the deadrise aft."""
    bow_length_m: Size | None = None
    """The length over which the chines close, the keel rises and the bottom warps. It defaults to 0.4 of the length."""
    stem_height_m: Annotated[float, Field(ge=0.0, le=150.0)] | None = None
    """The height at which keel and chines meet. It defaults to 0.7 of the depth."""
    bow_exponent: Annotated[float, Field(ge=0.3, le=2.0)] = 1.0
    """0.5 for an elliptic bow, 1 for a parabolic one."""
    friction_allowance: Annotated[float, Field(ge=0.0, le=0.005)] | None = None
    """Added to the ITTC 1957 friction coefficient. It defaults to 0.0004, or to 0 for a tank model under 6 m."""
    air_drag_area_m2: Annotated[float, Field(ge=0.0, le=1000.0)] = 0.0
    """Frontal area times drag coefficient."""

    @property
    def file_key(self) -> str | None:
        """The key that names the hull's file, if it has one."""
        return "hull.lines" if self.lines is not None else "hull.mesh" if self.mesh is not None else None

    @model_validator(mode="after")
    def _one_shape(self) -> Self:
        self.one_of("lines", "mesh", required=False)
        if self.file_key:
            self.refuses(self.file_key, *_SHAPE)
            return self
        self.needs("a hull without lines or a mesh", "length_m", "beam_m", "depth_m", "deadrise_deg")
        assert self.length_m and self.beam_m and self.depth_m and self.deadrise_deg
        if (self.bow_length_m or 0.0) > self.length_m:
            raise BadKeyError("bow_length_m", "is longer than the hull; shorten it")
        chine = max(0.5 * self.beam_m * math.tan(math.radians(self.deadrise_deg)), self.stem_height_m or 0.0)
        if chine > self.depth_m:
            raise BadKeyError("depth_m", f"is below the chine or the stem, at {chine:.3g} m; raise it")
        return self


class LoadingTable(TomlTable):
    mass_kg: Mass | None = None
    """The whole boat, for a case without a [structure]."""
    mass_without_structure_kg: Mass | None = None
    """Machinery, fuel, outfit, crew and payload, for a case with a [structure], whose mass is added."""
    lcg_m: Size
    """The whole boat's centre of gravity, forward of the transom."""
    vcg_m: Size
    """The same, above the baseline."""
    pitch_gyradius_m: Size
    """The whole boat's radius of gyration in pitch."""
    roll_gyradius_m: Size | None = None
    """The same in roll. It defaults to 0.35 of the beam."""


class PropulsionTable(TomlTable):
    kind: Literal["tow", "thrust"] = "tow"
    """A tow is level, through the centre of gravity. A thrust follows a line fixed in the hull."""
    x_m: Place | None = None
    """A point on the thrust line, forward of the transom."""
    z_m: Place | None = None
    """The same point, above the baseline."""
    angle_deg: Annotated[float, Field(ge=-30.0, le=30.0)] = 0.0
    """The thrust's angle above the baseline's forward direction."""
    efficiency: Annotated[float, Field(ge=0.05, le=1.0)] | None = None
    """Effective power over installed power."""
    top_speed_kn: Knots | None = None
    """The calm-water speed that the installed power must reach."""
    top_speed_m_s: MetresPerSecond | None = None
    """The same, in place of `top_speed_kn`."""

    @model_validator(mode="after")
    def _complete(self) -> Self:
        self.one_of("top_speed_kn", "top_speed_m_s", required=False)
        if self.kind == "thrust":
            self.needs("a thrust line", "x_m", "z_m")
        else:
            self.refuses('kind = "tow"', "x_m", "z_m", "angle_deg")
        return self

    def warnings(self) -> KeyMessages:
        return _slight(self.angle_deg)


class TrimTabsTable(TomlTable):
    chord_m: Size
    """The tabs' length. They end at the transom."""
    span_ratio: Annotated[float, Field(gt=0.0, le=1.0)]
    """Their total span over the beam."""
    angle_deg: Annotated[float, Field(ge=0.0, le=15.0)]
    """Their angle below the bottom."""

    def warnings(self) -> KeyMessages:
        return _slight(self.angle_deg)


class ClosureTable(TomlTable):
    """The coefficients are those of `jaxmarine.planing.Closure`. One that is given replaces the preset's."""

    preset: Literal["calibrated", "zarnick"] = "calibrated"
    """The fit to Fridsma's tests, or Zarnick's original closure."""
    pile_up: Annotated[float, Field(ge=1.0, le=2.0)] | None = None
    """The wetted half-width over that at the calm surface."""
    added_mass: Annotated[float, Field(ge=0.3, le=2.0)] | None = None
    """The slamming force over a two-dimensional wedge's."""
    wet_chine_growth: Annotated[float, Field(ge=0.0, le=2.0)] | None = None
    """The added mass gained after the chine wets."""
    cross_flow_drag: Annotated[float, Field(ge=0.0, le=3.0)] | None = None
    """A section's drag coefficient over cos(deadrise)."""
    wave_damping: Annotated[float, Field(ge=0.0, le=2.0)] | None = None
    """Linear damping."""
    transom_length: Annotated[float, Field(ge=0.0, le=1.0)] | None = None
    """The length over which load fades towards the transom."""
    buoyancy_shift: Annotated[float, Field(ge=-1.0, le=1.0)] | None = None
    """The buoyancy's forward shift at speed, in beams."""
    separation_slope: Annotated[float, Field(ge=0.0, le=2.0)] | None = None
    """The steepest bow slope that the flow follows."""
    side_wetting: Annotated[float, Field(ge=0.0, le=3.0)] | None = None
    """The share of the immersed side that adds friction."""


class PointTable(TomlTable):
    x_m: Place
    """Forward of the transom."""
    z_m: Place | None = None
    """Above the baseline. It defaults to the centre of gravity's height."""


class WaveTable(TomlTable):
    kind: Literal["regular", "pierson_moskowitz", "jonswap"]
    """A regular wave, or the spectrum of an irregular sea."""
    height_m: WaveHeight | None = None
    """A regular wave's height from trough to crest."""
    length_m: Annotated[float, Field(ge=0.02, le=6000.0)] | None = None
    """Its length."""
    period_s: WavePeriod | None = None
    """Its period, in place of `length_m`."""
    hs_m: WaveHeight | None = None
    """An irregular sea's significant height."""
    tp_s: WavePeriod | None = None
    """Its peak period."""
    tz_s: WavePeriod | None = None
    """Its mean zero-crossing period, in place of `tp_s`."""
    gamma: Gamma = 3.3
    """A JONSWAP spectrum's peak enhancement."""

    @model_validator(mode="after")
    def _complete(self) -> Self:
        kind = f'kind = "{self.kind}"'
        if self.kind == "regular":
            self.refuses(kind, "hs_m", "tp_s", "tz_s", "gamma")
            self.needs("a regular wave", "height_m")
            self.one_of("length_m", "period_s")
        else:
            self.refuses(kind, "height_m", "length_m", "period_s", *(() if self.kind == "jonswap" else ("gamma",)))
            self.needs("an irregular sea", "hs_m")
            self.one_of("tp_s", "tz_s")
        refuse(breaking_waves(self))
        return self

    def warnings(self) -> KeyMessages:
        return steep_seas(self)

    @property
    def wave_length(self) -> float:
        """A regular wave's."""
        return self.length_m or wave_length(self.period_s or 0.0)


class ConditionTable(AtSpeed):
    wave: WaveTable | None = None
    """The waves. Leave it out for calm water."""
    heading_deg: Annotated[float, Field(ge=-360.0, le=360.0)] = 180.0
    """Where the waves travel to: 180 is head seas, 90 beam seas from starboard, and 0 following seas."""
    duration_s: Duration | None = None
    """The record's length after the run-in. It defaults to 12 regular waves, or about 400 irregular ones."""
    free_surge: bool = False
    """Let the boat surge under a slow speed governor, instead of holding its speed."""


class TrimTable(TomlTable):
    speeds_kn: Annotated[list[Knots], Field(min_length=1, max_length=1000)] | None = None
    """The speeds for `trim`. They default to those of the conditions, with a range up to any top speed."""
    speeds_m_s: Annotated[list[MetresPerSecond], Field(min_length=1, max_length=1000)] | None = None
    """The same, in place of `speeds_kn`."""
    hs_m: Annotated[list[WaveHeight], Field(max_length=100)] | None = None
    """Significant heights for Savitsky and Brown's estimates. They default to those of the conditions."""

    @model_validator(mode="after")
    def _one_list(self) -> Self:
        self.one_of("speeds_kn", "speeds_m_s", required=False)
        return self


class SimulationTable(TomlTable):
    seed: Seed = 0
    """Fixes the random seas. `--seed` replaces it."""
    strips: Annotated[int, Field(ge=8, le=400)] = 32
    """The number of strips along the hull."""
    step_s: Annotated[float, Field(ge=1e-6, le=1.0)] | None = None
    """The longest time step. It defaults to one that suits the boat and its speed."""
    run_s: Duration | None = None
    """The seconds of record in each run of a design, which is cut into at least 8 episodes, or of a sweep. It
    defaults to `240 sqrt(beam / g)`."""
    search_runs: Annotated[int, Field(ge=2, le=100_000)] = 32
    """Runs, over all sea states, while `optimize` searches."""
    check_runs: Annotated[int, Field(ge=4, le=100_000)] = 192
    """Runs for `evaluate` and `sensitivity`, and to confirm an optimum."""
    gradient: Literal["pulses", "exact", "differences", "damped"] | None = None
    """The estimator of derivatives through the motions. It defaults to `pulses`, and in a sweep to `differences`."""
    whole_hull: bool = False
    """Whether `evaluate` also checks the whole hull by finite elements, and exports it. `optimize` always does."""


def _slight(angle: float) -> KeyMessages:
    if 0.0 < abs(angle) < _SLIGHTEST_ANGLE:
        yield "angle_deg", f"is only {angle:g} degrees; if that is in radians, give {math.degrees(angle):.3g}"
