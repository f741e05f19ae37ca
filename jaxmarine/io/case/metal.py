"""The tables that the metal vessels share: their material and the S-N curve of their welds."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from jaxmarine._catalogue.aluminium_details import ALUMINIUM_DETAILS, AluminiumDetailName, detail_note
from jaxmarine.io.case.table import Cycles, KeyMessages, TomlTable

Size = Annotated[float, Field(ge=0.01, le=100.0)]
Plate = Annotated[float, Field(ge=0.5, le=300.0)]
Slope = Annotated[float, Field(ge=2.0, le=25.0)]
Stress = Annotated[float, Field(ge=0.1, le=5000.0)]
SteelDetailName = Literal["B1", "B2", "C", "C1", "C2", "D", "E", "F", "F1", "F3", "G", "W1", "W2", "W3"]
RunCount = Annotated[int, Field(ge=2, le=10_000)]
Heading = Annotated[float, Field(ge=0.0, le=360.0)]


class MetalTable(TomlTable):
    youngs_modulus_gpa: Annotated[float, Field(ge=0.1, le=1000.0)]
    """Young's modulus."""
    poisson_ratio: Annotated[float, Field(ge=0.0, lt=0.5)] = 0.3
    """Poisson's ratio, for the shear modulus."""
    density_kg_m3: Annotated[float, Field(ge=100.0, le=20_000.0)] = 7850.0
    """The density, for the mass of scantlings."""
    damping_ratio: Annotated[float, Field(ge=0.0, le=0.5)] = 0.02
    """The damping of each elastic mode, as a share of critical."""
    yield_mpa: Stress | None = None
    """The yield stress, as welded. `[framing]` needs it."""
    corrosion_mm: Annotated[float, Field(ge=0.0, le=10.0)] = 0.0
    """The corrosion margin. Every plate and stiffener of a design is weighed with it, and judged without it."""

    @property
    def shear_modulus_gpa(self) -> float:
        return self.youngs_modulus_gpa / (2.0 + 2.0 * self.poisson_ratio)

    def unlike_steel(self, key: str, weld: "WeldTable | None") -> KeyMessages:
        """Where a design of this material, the table at `key`, is given steel's density or one of its curves."""
        if 170.0 <= self.youngs_modulus_gpa <= 230.0:
            return
        modulus = f"but {key}.youngs_modulus_gpa is {self.youngs_modulus_gpa:g}"
        if self.density_kg_m3 > 7000.0:
            yield f"{key}.density_kg_m3", f"is steel's, {modulus}; give this material's own"
        if weld and weld.curve and weld.curve not in ALUMINIUM_DETAILS:
            yield "fatigue.curve", f"is for steel, {modulus}; name an aluminium detail, or give slope and range_mpa"


class MeanStressTable(TomlTable):
    """The keys with which an S-N table asks for a mean-stress correction."""

    ultimate_strength_mpa: Stress | None = None
    """Correct each cycle for its mean stress, by Goodman's line to this strength."""
    compression_factor: Annotated[float, Field(gt=0.0, le=1.0)] | None = None
    """Or count only this share of compressive stress. It is not for a weld that holds residual tension."""

    @model_validator(mode="after")
    def _one_correction(self) -> Self:
        self.one_of("ultimate_strength_mpa", "compression_factor", required=False)
        return self


class WeldTable(MeanStressTable):
    curve: Literal[SteelDetailName, AluminiumDetailName] | None = None
    """A steel curve of DNVGL-RP-C203 (2016), or an [aluminium detail](fatigue.md#aluminium-details),
    in place of `slope` and `range_mpa`."""
    environment: Literal["air", "seawater_cathodic", "seawater_free_corrosion"] = "air"
    """A steel curve's environment."""
    thickness_mm: Plate | None = None
    """The plate at every weld, for a steel curve's thickness correction. It defaults to each weld's own plate."""
    thickness_exponent: Annotated[float, Field(ge=0.0, le=0.5)] = 0.0
    """For any other curve: a stress counts `(plate / 25 mm)` to this power times, in a plate thicker than that."""
    slope: Slope | None = None
    """The exponent m of `N range^m = constant`."""
    range_mpa: Stress | None = None
    """The stress range that is endured for `cycles`, with any safety factor already taken."""
    cycles: Cycles = 1e7
    """The cycles to failure at that range."""
    second_slope: Slope | None = None
    """The exponent for smaller ranges."""
    stress_concentration: Annotated[float, Field(ge=1.0, le=20.0)] = 1.0
    """The stress at the weld over the beam's nominal stress."""

    @model_validator(mode="after")
    def _one_curve(self) -> Self:
        self.one_of("curve", "slope")
        if self.curve is None:
            self.needs("a curve of your own", "range_mpa")
            self.refuses("a curve of your own", "environment", "thickness_mm")
        else:
            self.refuses("a named curve", "range_mpa", "cycles", "second_slope")
        if self.curve in ALUMINIUM_DETAILS:
            self.refuses("an aluminium detail", "environment", "thickness_mm")
        elif self.curve is not None:
            self.refuses("a steel curve, which has its own", "thickness_exponent")
        return self

    def source_notes(self) -> list[str]:
        """For a report's assumptions: how far a named aluminium detail was checked."""
        return [detail_note(self.curve)] if self.curve in ALUMINIUM_DETAILS else []
