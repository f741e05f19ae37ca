"""How a catamaran rides, by linear theory: in each sea of its service, and at the limits of its operation."""

from typing import NamedTuple

import equinox as eqx
import jax
import jax.numpy as jnp
import numpy as np
from jaxtyping import Array, Float
from scipy.special import ndtri

from jaxmarine._numerics.compiling import quick_jit
from jaxmarine._numerics.constants import HOUR
from jaxmarine.design.catamaran.craft import Catamaran, Profile
from jaxmarine.design.catamaran.layout import ACCELERATIONS, GLOBAL_LOADS
from jaxmarine.design.catamaran.responses import DECK_STRIPS, CatamaranSkeleton
from jaxmarine.design.catamaran.structure import Equivalent
from jaxmarine.design.seagoing.chain import responder_of
from jaxmarine.design.seagoing.episodes import Responder
from jaxmarine.design.seagoing.peaks import LinearPeaks
from jaxmarine.design.seagoing.seas import Seas
from jaxmarine.seakeeping.seaway import ochi_threshold, sickness_ratio
from jaxmarine.seakeeping.strip.model import Theory

HEADINGS_DEG = (180.0, 135.0, 90.0, 45.0, 0.0)


class Ride(NamedTuple):
    """In each sea: the rms of `ACCELERATIONS` and of `GLOBAL_LOADS`, and `sickness_ratio` at the CG.

    Then at each strip of the wet deck: the rms of the relative motion, its cycles in an hour, and the rarity of a slam,
    which is minus the logarithm of the share of those cycles that hold one.
    """

    acceleration: Float[np.ndarray, "sea point"]
    loads: Float[np.ndarray, "sea load"]
    sickness: Float[np.ndarray, " sea"]
    relative_motion: Float[np.ndarray, "sea strip"]
    cycles: Float[np.ndarray, "sea strip"]
    rarity: Float[np.ndarray, "sea strip"]

    @property
    def slams_per_hour(self) -> np.ndarray:
        """Where the wet deck meets them most often."""
        return np.max(self.cycles * np.exp(-self.rarity), axis=1)


class Criteria(NamedTuple):
    """The most rms acceleration at the CG in m/s2, slams on the wet deck in an hour, and share of people sick."""

    acceleration: float
    slams_per_hour: float
    sick_share: float


class Limit(NamedTuple):
    """The highest Hs at a speed and a heading, in the service's worst period, and the criterion that sets it."""

    speed: float
    heading_deg: float
    hs: float
    criterion: str


def ride(craft: Catamaran, theory: Theory) -> Ride:
    return _in_seas(craft, _responder(craft, craft.profile, theory), craft.profile)


def operating_envelope(craft: Catamaran, theory: Theory, criteria: Criteria) -> list[Limit]:
    """At each of the service's speeds. It is empty for a service of regular waves alone."""
    profile = jax.device_get(craft.profile)
    random, count = profile.regular < 0.5, profile.speed.size
    spectra = sorted({*zip(profile.period[random].tolist(), profile.gamma[random].tolist(), strict=True)})
    courses = [(speed, heading) for speed in np.unique(profile.speed).tolist() for heading in HEADINGS_DEG]
    limits = []
    # As many courses at a time as the service has seas, so that its compiled program serves.
    for first in range(0, len(courses) if spectra else 0, count):
        chosen = courses[first : first + count]
        speeds, headings = np.resize(chosen, (count, 2)).T
        one = jnp.ones(count)
        unit = Profile(
            height=one, period=one, gamma=one, regular=0 * one, speed=speeds, heading=np.radians(headings), exposure=one
        )
        responder = _responder(craft, unit, theory)
        seas = [
            eqx.tree_at(lambda sea: (sea.period, sea.gamma), unit, (tp * unit.height, gamma * unit.height))
            for tp, gamma in spectra
        ]
        heights = np.min([_highest(_in_seas(craft, responder, sea), criteria) for sea in seas], axis=0)
        limits += [
            Limit(*course, float(by_criterion.min()), Criteria._fields[by_criterion.argmin()])
            for course, by_criterion in zip(chosen, heights.T, strict=False)
        ]
    return limits


def _highest(in_unit_sea: Ride, criteria: Criteria) -> Float[np.ndarray, "criterion course"]:
    allowed_rarity = np.log(np.maximum(in_unit_sea.cycles / criteria.slams_per_hour, 1.0 + 1e-9))
    return np.array(
        [
            criteria.acceleration / in_unit_sea.acceleration[:, 0],
            np.sqrt(in_unit_sea.rarity / allowed_rarity).min(axis=1),
            10.0 ** (0.4 * ndtri(criteria.sick_share)) / in_unit_sea.sickness,
        ]
    )


def _responder(craft: Catamaran, profile: Profile, theory: Theory) -> Responder:
    skeleton = CatamaranSkeleton(quick_jit(Equivalent.of)(craft))
    return responder_of(skeleton, quick_jit(Profile.courses)(profile, craft.hulls.length), theory)


def _in_seas(craft: Catamaran, responder: Responder, profile: Profile) -> Ride:
    return jax.device_get(_ride(responder, profile, craft.hulls.length, craft.wet_deck.clearance))


@quick_jit
def _ride(craft: Responder, profile: Profile, length: Array, clearance: Array) -> Ride:
    seas = profile.seas(length)
    hourly = Seas(seas.amplitude, seas.regular, jnp.full_like(seas.exposure, HOUR))

    def peaks(transfer: Array) -> LinearPeaks:
        """With the waves on one side, since the points are on the centreline."""
        return jax.tree.map(lambda leaf: leaf[::2], LinearPeaks.of(hourly, transfer, craft.encounter))

    loads, acceleration = jnp.split(
        craft.waves[..., -len(GLOBAL_LOADS + ACCELERATIONS) :], [len(GLOBAL_LOADS)], axis=-1
    )
    at_points, velocity = peaks(acceleration).rms, peaks(acceleration / craft.encounter[..., None]).rms
    immersion, entry = (peaks(one[..., :DECK_STRIPS]) for one in (craft.relative.immersion, craft.relative.speed))
    reach = (clearance / immersion.size) ** 2 + (ochi_threshold(length) / entry.size) ** 2
    return Ride(
        acceleration=at_points,  # type: ignore[arg-type]
        loads=peaks(loads).rms,  # type: ignore[arg-type]
        sickness=sickness_ratio(velocity[:, 0] ** 2, at_points[:, 0] ** 2),  # type: ignore[arg-type]
        relative_motion=immersion.rms,  # type: ignore[arg-type]
        cycles=immersion.yearly,  # type: ignore[arg-type]
        rarity=jnp.where(immersion.regular, jnp.where(reach < 1.0, 0.0, jnp.inf), 0.5 * reach),  # type: ignore[arg-type]
    )
