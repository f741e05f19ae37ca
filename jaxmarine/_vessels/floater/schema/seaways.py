"""The tables that say in which waves a linear response is wanted, and what is asked of it."""

from datetime import datetime, timedelta
from typing import Annotated, Self

from pydantic import Field, model_validator

from jaxmarine.io.case.rao import Heading, Period
from jaxmarine.io.case.table import BadKeyError, FileName, MetresPerSecond, NotNegative, Positive, TomlTable

Height = Annotated[float, Field(gt=0.0, le=30.0)]
SeaPeriod = Annotated[float, Field(ge=0.2, le=40.0)]
Probability = Annotated[float, Field(gt=0.0, lt=1.0)]
Coordinate = Annotated[float, Field(ge=-2000.0, le=2000.0)]
_FEW = Field(min_length=1, max_length=73)


class PointTable(TomlTable):
    x_m: Coordinate
    """Forward, in the body's own axes."""
    y_m: Coordinate = 0.0
    """To port."""
    z_m: Coordinate
    """Up from the baseline; for imported data, from the calm surface."""
    slam_threshold_m_s: Annotated[float, Field(ge=0.0, le=50.0)] | None = None
    """The least relative velocity of a slam. It defaults to Ochi's for a ship, and to zero otherwise."""
    max_rms_vertical_acceleration_g: Positive | None = None
    """A criterion of operability, like the keys below."""
    max_rms_lateral_acceleration_g: Positive | None = None
    """With the share of gravity along the deck."""
    max_wetness_probability: Probability | None = None
    """The share of cycles in which the surface reaches the point. Under water, that is emergence."""
    max_slamming_probability: Probability | None = None
    """The share in which it does so faster than the threshold."""
    max_sickness_incidence_percent: Annotated[float, Field(gt=0.0, lt=100.0)] | None = None
    """Of people who vomit within two hours."""


class CriteriaTable(TomlTable):
    max_rms_heave_m: Positive | None = None
    """The craft can work in a sea state that meets these criteria, and those of each point."""
    max_rms_roll_deg: Positive | None = None
    """Likewise."""
    max_rms_pitch_deg: Positive | None = None
    """Likewise."""


class SeaTable(TomlTable):
    hs_m: Annotated[list[Height], _FEW] | None = None
    """The significant heights of sea states to report on."""
    tp_s: Annotated[list[SeaPeriod], _FEW] | None = None
    """The peak period of each."""
    tz_s: Annotated[list[SeaPeriod], _FEW] | None = None
    """Or its mean zero-crossing period."""
    spectra: FileName | None = None
    """Or an NDBC buoy's file of measured spectra, each of which is a sea state to report on."""
    from_utc: str | None = None
    """The first time to take from that file, as in "2018-01-03 06:00"."""
    to_utc: str | None = None
    """The last. A date alone includes the whole day."""
    scatter: FileName | None = None
    """A scatter diagram or an NDBC buoy's file, for long-term statistics and operability."""
    gamma: Annotated[float, Field(ge=1.0, le=10.0)] = 1.0
    """JONSWAP's peak enhancement; 1 is Pierson-Moskowitz."""
    spreading: Annotated[float, Field(ge=1.0, le=40.0)] | None = None
    """The power n of a cos^n spread about each heading. Without it the sea is long-crested."""
    duration_h: Annotated[float, Field(ge=0.01, le=1000.0)] = 3.0
    """How long a sea state lasts, for its extremes and its sickness dose."""
    risk: Probability = 0.01
    """The chance that a sea state's `extreme` is exceeded."""
    return_period_years: Annotated[float, Field(ge=0.01, le=1e5)] = 25.0
    """Of the long-term extremes, in years at sea."""
    speed_shares: list[NotNegative] | None = None
    """The time spent at each of `rao`'s speeds, in any unit. The default is equal shares."""
    heading_shares: list[NotNegative] | None = None
    """The same for its headings."""
    frequencies: Annotated[int, Field(ge=20, le=2000)] = 160
    """The number of wave frequencies over which the spectra are summed."""
    directions: Annotated[int, Field(ge=12, le=72)] = 24
    """The number of directions round the circle, for a short-crested sea."""

    @model_validator(mode="after")
    def _whole_states(self) -> Self:
        self.one_of("hs_m", "spectra", required=False)
        if self.spectra is None:
            self.refuses("no spectra", "from_utc", "to_utc")
        elif self.window[0] > self.window[1]:
            raise BadKeyError("to_utc", "is before from_utc; change one")
        if self.hs_m is None:
            if self.spectra is None:
                self.needs("a sea with no hs_m or spectra", "scatter")
            self.refuses("no hs_m", "tp_s", "tz_s")
        else:
            self.one_of("tp_s", "tz_s")
            key, periods = ("tp_s", self.tp_s) if self.tp_s else ("tz_s", self.tz_s or [])
            if len(periods) != len(self.hs_m):
                raise BadKeyError(key, f"has {len(periods)} periods for {len(self.hs_m)} heights; give one for each")
        if self.scatter is None:
            self.refuses("no scatter", "return_period_years")
        if self.spreading is None:
            self.refuses("a long-crested sea", "directions")
        return self

    @property
    def window(self) -> tuple[datetime, datetime]:
        """The first and last times to take from the measured spectra."""
        ends = [datetime.min, datetime.max]
        for index, key in enumerate(("from_utc", "to_utc")):
            if (text := getattr(self, key)) is None:
                continue
            try:
                given = datetime.fromisoformat(f"{text} 23:59" if index and len(text) <= len("2018-01-03") else text)
                ends[index] = given.replace(tzinfo=None) - (given.utcoffset() or timedelta())
            except (ValueError, OverflowError):
                raise BadKeyError(key, f'is {text[:40]!r}; write a time as "2018-01-03 06:00"') from None
        return ends[0], ends[1]


class HistoryTable(TomlTable):
    duration_s: Annotated[float, Field(gt=0.0, le=11000.0)]
    """The length of the record, after the waves have grown."""
    height_m: Height | None = None
    """A regular wave's height, from trough to crest."""
    period_s: Period | None = None
    """Its period."""
    hs_m: Height | None = None
    """Or an irregular sea's significant height. Its shape and spreading are those of `sea`."""
    tp_s: SeaPeriod | None = None
    """Its peak period."""
    speed_m_s: MetresPerSecond | None = None
    """It defaults to the first of `rao`'s speeds."""
    heading_deg: Heading | None = None
    """It defaults to the first of its headings."""
    seed: Annotated[int, Field(ge=0, lt=2**32)] = 0
    """Fixes the irregular sea."""

    @model_validator(mode="after")
    def _one_wave(self) -> Self:
        self.one_of("height_m", "hs_m")
        kind, needed, other = ("a regular wave", "period_s", "tp_s") if self.height_m else ("a sea", "tp_s", "period_s")
        self.needs(kind, needed)
        self.refuses(kind, other)
        return self
