"""The table that says in which waves `rao` finds a linear response."""

import math
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from jaxmarine._numerics.constants import GRAVITY, KNOT
from jaxmarine.io.case.table import BadKeyError, Knots, MetresPerSecond, TomlTable

Heading = Annotated[float, Field(ge=-180.0, le=360.0)]
Period = Annotated[float, Field(ge=0.1, le=1000.0)]
Method = Literal["strip", "jensen", "platform", "faltinsen", "imported"]
_FEW, _MANY = Field(min_length=1, max_length=73), Field(min_length=1, max_length=2000)


class RaoTable(TomlTable):
    method: Method | None = None
    """Strip theory or Jensen's closed forms for a hull; slender members or Faltinsen's formula for a platform; or
    imported coefficients. It defaults to the fullest that suits the body."""
    speeds_m_s: Annotated[list[MetresPerSecond], _FEW] | None = None
    """The speeds through the water. The default is at rest."""
    speeds_kn: Annotated[list[Knots], _FEW] | None = None
    """The same, in place of `speeds_m_s`."""
    headings_deg: Annotated[list[Heading], _FEW] | None = None
    """180 is head seas, and 90 beam seas from starboard. The default is every 30 from 0 to 180, or an import's own."""
    frequencies_rad_s: Annotated[list[Annotated[float, Field(ge=0.005, le=60.0)]], _MANY] | None = None
    """The waves' own frequencies. The default is a range that suits the body."""
    periods_s: Annotated[list[Period], _MANY] | None = None
    """The same waves by period."""
    wave_lengths_m: Annotated[list[Annotated[float, Field(ge=0.02, le=1e6)]], _MANY] | None = None
    """Or by length."""
    plot_against: Literal["frequency", "period", "wave_length"] | None = None
    """The plots' horizontal axis. It defaults to the way in which the waves were given."""

    @model_validator(mode="after")
    def _one_of_each(self) -> Self:
        self.one_of("speeds_m_s", "speeds_kn", required=False)
        self.one_of("frequencies_rad_s", "periods_s", "wave_lengths_m", required=False)
        for key, values in self:
            if isinstance(values, list):
                same = [value % 360.0 for value in values] if key == "headings_deg" else values
                if len(set(same)) < len(values):
                    raise BadKeyError(key, "holds the same value twice; remove one")
        return self

    @property
    def speeds(self) -> list[float]:
        return [KNOT * speed for speed in self.speeds_kn] if self.speeds_kn else self.speeds_m_s or [0.0]

    @property
    def frequencies(self) -> list[float] | None:
        if self.wave_lengths_m:
            return [math.sqrt(2.0 * math.pi * GRAVITY / length) for length in self.wave_lengths_m]
        return [2.0 * math.pi / period for period in self.periods_s] if self.periods_s else self.frequencies_rad_s
