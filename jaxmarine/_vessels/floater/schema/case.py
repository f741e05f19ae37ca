"""A case for linear seakeeping: a ship, a catamaran, a platform, or imported coefficients."""

import re
from pathlib import Path
from typing import Annotated, Any, Self

from pydantic import Field, field_validator, model_validator

from jaxmarine._vessels.floater.schema.bodies import (
    BoxHullTable,
    ImportedTable,
    JensenTable,
    PlatformTable,
    TendonsTable,
)
from jaxmarine._vessels.floater.schema.displacement import DisplacementHullTable, DisplacementLoadingTable, StripTable
from jaxmarine._vessels.floater.schema.seaways import CriteriaTable, HistoryTable, PointTable, SeaTable
from jaxmarine.io.case.limits import MOST_HISTORY_WAVES
from jaxmarine.io.case.loading import Case
from jaxmarine.io.case.rao import Method, RaoTable
from jaxmarine.io.case.schema import DESIGN_COMMANDS, CaseSchema
from jaxmarine.io.case.table import (
    BadKeyError,
    KeyMessages,
    NotNegative,
    Positive,
    TomlTable,
    refuse,
    suggestion,
    under,
)
from jaxmarine.io.case.water import WaterTable
from jaxmarine.io.case.waves import breaking_waves, steep_seas

_HULLS: dict[str, type[TomlTable]] = {"displacement": DisplacementHullTable, "box": BoxHullTable}
# The first of each is the default.
_METHODS: dict[str, tuple[Method, ...]] = {
    "displacement": ("strip", "jensen"),
    "box": ("jensen",),
    "platform": ("platform", "faltinsen"),
    "imported": ("imported",),
}
_OWN_TABLES = {"displacement": ("loading", "strip", "jensen"), "box": ("jensen",), "platform": ("tendons",)}
_PANEL_SUFFIXES = (".2", ".3", ".hst", ".frc", ".gdf", ".pot", ".cfg", ".mmx")
_PANEL_INPUTS = ("config.wam", "ControlFile.in", "Hydrostatic.in", "ExcForce.3", "Hydrostat.hst")
_POINT_NAME = re.compile(r"[^\W\d][\w -]{0,39}")


class MotionLimitsTable(TomlTable):
    displacement_t: Positive | None = None
    """The displacement that the design must have."""
    displacement_tolerance: Annotated[float, Field(ge=0.004, le=0.5)] = 0.005
    """The share by which it may differ from that."""
    min_gm_m: NotNegative | None = None
    """The least metacentric height in roll and in pitch. It is zero by default, unless there are tendons."""
    min_heave_period_s: Positive | None = None
    """A platform's shortest natural period in heave."""
    max_length_m: Positive | None = None
    """Of the waterline, or of the pontoons."""
    max_breadth_m: Positive | None = None
    """Over both hulls or pontoons."""
    max_draught_m: Positive | None = None
    """The deepest draught."""
    max_structure_mass_kg: Positive | None = None
    """A platform's estimate, from `shell_kg_m2`."""
    max_rms_heave_m: Positive | None = None
    """The root mean square over all time."""
    max_rms_roll_deg: Positive | None = None
    """Likewise."""
    max_rms_pitch_deg: Positive | None = None
    """Likewise."""
    max_downtime_percent: Annotated[float, Field(gt=0.0, lt=100.0)] | None = None
    """Of the time in which some criterion is not met."""


class MotionObjectiveTable(TomlTable):
    objective: str = "rms_heave_m"
    """The response to minimise: `rms_` and the name of a motion, a load or a response at a point;
    `downtime_percent`; or a platform's `mass`."""
    max_simulations: Annotated[int, Field(ge=1, le=200)] = 12
    """The most times that the search may start afresh from strip theory's results."""


class FloaterSchema(CaseSchema):
    KIND = "seakeeping"
    STARTER = "semisub"
    COMMANDS = ("rao", *DESIGN_COMMANDS)
    VARIABLE_TABLES = ("hull", "loading", "platform", "tendons")

    water: WaterTable = WaterTable()
    hull: DisplacementHullTable | BoxHullTable | None = None
    """A ship or catamaran, by its offsets or as a box. A case has one of `hull`, `platform` and `imported`."""
    loading: DisplacementLoadingTable | None = None
    """The weights of a hull with offsets."""
    strip: StripTable = StripTable()
    jensen: JensenTable = JensenTable()
    platform: PlatformTable | None = None
    """A semi-submersible."""
    tendons: TendonsTable | None = None
    """They make it a tension-leg platform."""
    imported: ImportedTable | None = None
    """A panel code's results."""
    rao: RaoTable = RaoTable()
    points: Annotated[dict[str, PointTable], Field(max_length=20)] = Field(default_factory=dict)
    """Places on board, by name."""
    sea: SeaTable | None = None
    """The seas for statistics, and for a design."""
    criteria: CriteriaTable = CriteriaTable()
    simulation: HistoryTable | None = None
    """A time history."""
    constraints: MotionLimitsTable = MotionLimitsTable()
    optimize: MotionObjectiveTable = MotionObjectiveTable()  # type: ignore[assignment]

    @field_validator("hull", mode="before")
    @classmethod
    def _by_kind(cls, table: Any) -> Any:
        kind = table.get("kind") if isinstance(table, dict) else None
        if not isinstance(kind, str) or kind not in _HULLS:
            raise BadKeyError("kind", f"{'missing' if kind is None else f'is {kind!r}'}; {suggestion('', _HULLS)}")
        return _HULLS[kind].model_validate(table)

    @model_validator(mode="after")
    def _one_body(self) -> Self:
        self.one_of("hull", "platform", "imported")
        body, methods = self.body, _METHODS[self.body]
        foreign = {table for tables in _OWN_TABLES.values() for table in tables} - set(_OWN_TABLES.get(body, ()))
        self.refuses(f"a body of kind {body}", *sorted(foreign))
        if self.method not in methods:
            raise BadKeyError(
                "rao.method", f"'{self.method}' does not suit a body of kind {body}; use {' or '.join(methods)}"
            )
        if body == "displacement":
            self.needs("a hull with offsets", "loading")
        speeds = [*self.rao.speeds, (self.simulation and self.simulation.speed_m_s) or 0.0]
        if self.hull is None and any(speeds):
            key = "simulation.speed_m_s" if speeds[-1] else "rao.speeds_kn" if self.rao.speeds_kn else "rao.speeds_m_s"
            raise BadKeyError(key, f"the {self.method} method is for a body at rest; remove it")
        if self.method == "faltinsen":
            headings = [*(self.rao.headings_deg or []), self.simulation.heading_deg if self.simulation else None]
            if any(value is not None and value % 180 != 90 for value in headings) or (self.sea and self.sea.spreading):
                raise BadKeyError("rao.method", "'faltinsen' is for long-crested seas at heading 90; use platform")
        self._check_roll()
        return self

    @model_validator(mode="after")
    def _sound_points(self) -> Self:
        for name in self.points:
            if not _POINT_NAME.fullmatch(name):
                raise BadKeyError(f"points.{name}", "start the name with a letter, and use no punctuation but _ and -")
        if self.sea is None and (criteria := self.all_criteria()):
            raise BadKeyError("sea", f"missing; the criterion on {next(iter(criteria))} needs sea states or a scatter")
        return self

    @model_validator(mode="after")
    def _possible_waves(self) -> Self:
        for name in ("sea", "simulation"):
            refuse(under(name, breaking_waves(getattr(self, name))))
        record = self.simulation
        if record and record.duration_s > (longest := MOST_HISTORY_WAVES * (record.period_s or record.tp_s or 0.0)):
            fix = f"keep it under {longest:.4g} s"
            raise BadKeyError("simulation.duration_s", f"holds over the limit of {MOST_HISTORY_WAVES} waves; {fix}")
        return self

    @property
    def seed(self) -> int | None:
        return self.simulation.seed if self.simulation else None

    def companion_files(self) -> list[str]:
        if self.imported is None or self.imported.code in ("capytaine", "aqwa"):
            return []
        results = Path(self.imported.file)
        named = [results.parent / f"{results.stem}{suffix}" for suffix in _PANEL_SUFFIXES]
        return [file.as_posix() for file in (*named, *(results.parent / name for name in _PANEL_INPUTS))]

    def warnings(self) -> KeyMessages:
        yield from super().warnings()
        for name in ("sea", "simulation"):
            yield from under(name, steep_seas(getattr(self, name)))

    def unused_numbers(self) -> KeyMessages:
        yield "loading.mass_curve_*", "the spread of mass cannot vary"
        headings = {heading % 180.0 for heading in self.rao.headings_deg or [0.0, 90.0]}
        if self.sea and self.sea.spreading:
            headings = {0.0, 90.0}
        if headings == {90.0}:
            yield "platform.gyradii_m.[12]", "beam seas bring a platform no pitch or yaw"
        if headings == {0.0}:
            for pattern in ("loading.roll_gyradius_m", "loading.yaw_gyradius_m", "platform.gyradii_m.[02]"):
                yield pattern, "head and following seas bring no roll or yaw"
        unread = {
            "jensen": ("loading.*gyradius_m", "loading.half_mass_offset_m"),
            "faltinsen": (
                "platform.gyradii_m.*",
                "platform.*_drag",
                "platform.wave_amplitude_m",
                "platform.damping_ratio",
                "platform.mooring_stiffness_n_m",
            ),
        }
        yield from ((pattern, f"the {self.method} method does not use it") for pattern in unread.get(self.method, ()))
        if self.platform and not (self.platform.pontoon_drag or self.platform.column_drag):
            yield "platform.wave_amplitude_m", "there is no drag"

    @property
    def body(self) -> str:
        return self.hull.kind if self.hull else "platform" if self.platform else "imported"

    @property
    def method(self) -> Method:
        return self.rao.method or _METHODS[self.body][0]

    @property
    def mirrored(self) -> bool:
        """Whether the motions of the centre of gravity are as large from port as from starboard."""
        return self.imported is None or self.imported.symmetric

    @property
    def plot_axis(self) -> str:
        """What the RAOs are plotted against."""
        rao = self.rao
        by_period = rao.periods_s or (self.platform and not rao.frequencies_rad_s)
        return rao.plot_against or ("wave_length" if rao.wave_lengths_m else "period" if by_period else "frequency")

    def all_criteria(self) -> dict[str, float]:
        """Each criterion's limit, by the name of what it limits."""
        tables = {"": self.criteria} | {f"{name}.": point for name, point in self.points.items()}
        return {
            prefix + key.removeprefix("max_").removeprefix("rms_"): value
            for prefix, table in tables.items()
            for key, value in table
            if key.startswith("max_") and value is not None
        }

    def files(self) -> dict[str, str | None]:
        return super().files() | {
            "hull.offsets": getattr(self.hull, "offsets", None),
            "hull.mesh": getattr(self.hull, "mesh", None),
            "sea.scatter": self.sea.scatter if self.sea else None,
            "sea.spectra": self.sea.spectra if self.sea else None,
            "imported.file": self.imported.file if self.imported else None,
        }

    def design_needs(self) -> dict[str, Any]:
        return {"hull or platform": self.hull or self.platform, "sea": self.sea}

    def _check_roll(self) -> None:
        roll, own = self.jensen, ("metacentric_height_m", "waterplane_coefficient")
        try:
            if roll.roll_period_s is None:
                roll.refuses("no roll_period_s", *own, "aft_share", "roll_damping")
            elif self.hull and self.hull.hull_spacing_m:
                roll.refuses("a catamaran, which rolls by the heave of its hulls", "roll_period_s")
            elif self.body == "box":
                roll.needs("a box's roll", *own)
                if roll.aft_share >= (roll.waterplane_coefficient or 1.0):
                    raise BadKeyError("aft_share", "must be less than the waterplane coefficient; lower it")
            else:
                roll.refuses("a hull that has offsets", *own)
        except BadKeyError as error:
            raise BadKeyError(f"jensen.{error.key}", str(error)) from None


FloaterCase = Case[FloaterSchema]
