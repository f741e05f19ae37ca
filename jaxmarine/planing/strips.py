"""The forces of the nonlinear strip theory of Zarnick (1978).

Each strip is a wedge in a plane fixed in the water. Normal to the baseline it carries, per length,

    f = D(ma V)/Dt + Cd rho c V^2 + damping + rho (g + w') A,        D/Dt = d/dt - u d/dx

where u and V are the speeds of the hull along and across the baseline relative to the water, c is the wetted
half-width, ma the added mass, A the immersed area and w' the wave's acceleration. Added mass is gained on entry
and shed without suction on exit. Heave is upward and pitch is bow up.

A section that heels against the water has one side flatter and one steeper than the hull, and each wets apart. The
pressure of impact, which is the part of f in V^2, levels off at the highest that the flow can stagnate at,

    rho (U^2 + K W^2) / 2,        K = 1 + (pi / (2 tan(deadrise)))^2

where W is the rate at which that place on the hull sinks. This is `rho U^2 / 2` in steady planing, and Wagner's peak
in a vertical drop.
"""

from typing import NamedTuple

import equinox as eqx
import jax.numpy as jnp
from jaxtyping import Array, Float

from jaxmarine._numerics.arrays import Real, Scalar
from jaxmarine._numerics.constants import GRAVITY
from jaxmarine._numerics.kernels import stored
from jaxmarine._numerics.smoothing import smooth_ramp, smooth_step
from jaxmarine.hull import Sections
from jaxmarine.planing.boat import Boat, beam_froude_number, friction_coefficient
from jaxmarine.planing.closure import Closure, similarity_added_mass, similarity_peakedness

STRIPS = 32
# An inclined plate's added mass over that of half a wedge at its angle: half, and a pile-up of 4 / 3 for pi / 2.
_INCLINED_PLATE = 0.36

# Half-widths of the smoothing: where the keel wets (in beams), where the chine wets (in local half-beams), and
# between entry and exit (in sqrt(g beam)). Narrower bands make the derivatives noisier.
_KEEL_BAND = 0.01
_CHINE_BAND = 0.2
_VELOCITY_BAND = 0.02
_STAGNATION_BAND = 0.3  # As a share of the stagnation pressure.
# An upright stem has an infinite slope, so the slopes that give immersion and drag level off here.
_STEEPEST_IMMERSION = 1.0
_STEEPEST_DRAG = 2.5
# A band of this many times the change along a strip has the same variance as an average over the strip.
_BAND_PER_CHANGE = 0.65
# Assumed: heel flattens a side to no less than this tangent of 10 degrees, the least deadrise that ISO 12215-5 and ABS
# allow for. Real water is curved across the hull and rough with shorter waves than are simulated, and it traps air.
_FLATTEST_SIDE = 0.1763


class StripState(NamedTuple):
    """What each strip is doing.

    `depth` is the keel's immersion, negative in the air. `entry_velocity` is the rate at which the section
    meets the water. `force` is per length, normal to the baseline.
    """

    depth: Float[Array, "*time strip"]
    entry_velocity: Float[Array, "*time strip"]
    force: Float[Array, "*time strip"]
    added_mass: Float[Array, "*time strip"]


class SideState(NamedTuple):
    """One side of each strip: how far out it is wet, and the mean pressure of impact on that width."""

    wet_width: Float[Array, " strip"]
    impact: Float[Array, " strip"]


class LocalWave(NamedTuple):
    """The water at each strip.

    `velocity` and `acceleration` are the water's own, upwards. `elevation_rate` is how fast the surface rises at a
    point that moves with the boat. `heel` is the boat's roll against the surface, or None if the sides are alike.
    """

    elevation: Float[Array, " strip"]
    velocity: Float[Array, " strip"]
    acceleration: Float[Array, " strip"]
    elevation_rate: Float[Array, " strip"]
    heel: Float[Array, " strip"] | None = None

    @classmethod
    def calm(cls, strips: int) -> "LocalWave":
        still = jnp.zeros(strips)
        return cls(still, still, still, still)


class _Wetting(NamedTuple):
    """A symmetric wedge of one side's deadrise. `gain` is its added mass's derivative by depth, over `width`."""

    width: Array
    dry_chine: Array
    added_mass: Array
    gain: Array


class HullLoads(NamedTuple):
    """The strips' totals on a hull that is not accelerating, in the hull's axes, with the moment about the CG.

    `added_mass` holds the added mass, and its first and second moments about the CG.
    """

    normal: Scalar
    aftward: Scalar
    moment: Scalar
    buoyancy: Scalar
    added_mass: tuple[Scalar, Scalar, Scalar]


def strip_sections(boat: Boat, *, strips: int = STRIPS) -> Sections:
    """The sections at the middles of equal strips."""
    return boat.hull.sections(boat.hull.length * (jnp.arange(strips) + 0.5) / strips)


class StripModel(eqx.Module):
    """A boat cut into strips at one speed, with everything that stays constant in time worked out."""

    boat: Boat
    closure: Closure
    speed: Scalar
    beam: Scalar
    width: Scalar
    planing: Scalar
    arm: Array
    keel: Array
    half_beam: Array
    tan: Array
    secant: Array
    warp: Array
    immersion_slope: Array
    flow_slope: Array
    flow_curvature: Array
    drag_slope: Array
    flare: Array
    mass_factor: Array
    peakedness: Array
    transom: Array
    keel_band: Array
    chine_band: Array
    ones: Array

    def __init__(self, boat: Boat, speed: Real, closure: Closure | None, strips: int) -> None:
        self.boat, self.speed, self.beam = boat, jnp.asarray(speed, float), boat.hull.beam
        self.closure = closure = Closure() if closure is None else closure
        self.width = boat.hull.length / strips
        middle, edges = strip_sections(boat, strips=strips), boat.hull.sections(self.width * jnp.arange(strips + 1))
        self.arm, self.keel, self.half_beam = (middle.x - boat.lcg, middle.keel_height - boat.vcg, middle.half_beam)
        self.tan, self.secant = jnp.tan(middle.deadrise), 1.0 / jnp.cos(middle.deadrise)

        slope = jnp.diff(edges.keel_height) / self.width
        self.immersion_slope = _level_off(slope, _STEEPEST_IMMERSION)
        self.drag_slope = _level_off(slope, _STEEPEST_DRAG)
        self.flare = _level_off(-jnp.diff(edges.half_beam) / self.width, closure.separation_slope)
        # On a warped bottom the slope grows outboard; the momentum of a wedge feels it at 2 c / pi.
        self.warp = 2.0 / jnp.pi * jnp.asarray(jnp.gradient(self.tan)) / self.width

        # A steep bow can go from dry to wet chines within one strip, whose force is then averaged along it.
        rise = _BAND_PER_CHANGE * self.width * self.drag_slope
        self.keel_band = jnp.hypot(_KEEL_BAND * self.beam, rise)
        self.chine_band = jnp.minimum(jnp.hypot(_CHINE_BAND, rise * closure.pile_up / (self.tan * self.half_beam)), 1.0)

        correction = 1.0 + closure.corrections * (similarity_added_mass(middle.deadrise) - 1.0)
        self.mass_factor = closure.added_mass * correction * (0.5 * jnp.pi) ** 3 / closure.pile_up**2
        # The flow also leaves a bow whose slope would need a peak pressure above that of stagnation to turn it.
        followed = _level_off(slope, closure.separation_slope)
        mean_pressure = 2.0 * self.mass_factor * closure.pile_up / self.tan * self.immersion_slope * followed
        self.peakedness = jnp.maximum(similarity_peakedness(middle.deadrise), 1.0)
        peak_pressure = mean_pressure * self.peakedness
        self.flow_slope = followed / (1.0 + closure.corrections * smooth_ramp(peak_pressure - 1.0, _STAGNATION_BAND))
        self.flow_curvature = jnp.asarray(jnp.gradient(self.flow_slope)) / self.width

        froude = beam_froude_number(boat, self.speed)
        self.planing = froude**4 / (1.0 + froude**4)
        fade = closure.transom_length * self.beam * froude
        self.transom = jnp.tanh(2.5 * middle.x / (fade + 1e-6 * self.beam))
        self.ones = self.secant / self.secant

    def loads(
        self, state: Float[Array, "4"], wave: LocalWave, speed: Real
    ) -> tuple[HullLoads, StripState, tuple[SideState, ...]]:
        """The loads in the state (heave, pitch, heave rate, pitch rate), before the added mass's inertia."""
        once = self.once
        boat, closure, density = self.boat, self.closure, self.boat.water.density
        heave, pitch, heave_rate, pitch_rate = state
        sin, cos = jnp.sin(pitch), jnp.cos(pitch)

        depth = once((wave.elevation - heave - self.arm * sin) * (1.0 / cos) - self.keel)
        immersion = once(smooth_ramp(depth, self.keel_band))
        tans = self.side_tangents(wave.heel)
        wettings = [_Wetting(*map(once, self._wetting(depth, immersion, tan))) for tan in tans]
        wet_width = _mean([wetting.width for wetting in wettings])
        added_mass = _mean([wetting.added_mass for wetting in wettings])

        rise = heave_rate - wave.velocity
        along = once(speed * cos + rise * sin)
        across = once(speed * sin - rise * cos - pitch_rate * self.arm)
        warp = self.warp * wet_width
        entry_velocity = across + along * (self.immersion_slope + warp)
        velocity = across + along * (self.flow_slope + closure.corrections * warp)
        band = _VELOCITY_BAND * jnp.sqrt(GRAVITY * self.beam)
        entering = smooth_ramp(velocity, band)
        sinking = jnp.maximum(wave.elevation_rate - heave_rate - pitch_rate * self.arm, 0.0)

        def impact(wetting: _Wetting, tan: Array) -> Array:
            # A section with wet chines still gains added mass as the hull widens past it.
            widening = 2.0 * density * self.mass_factor * (1.0 - wetting.dry_chine) * along * self.flare
            drag = density * closure.cross_flow_drag / self.secant * velocity
            pressure = 0.5 * (wetting.gain * smooth_ramp(entry_velocity, band) + widening + drag) * entering
            stagnation = 0.5 * density * (speed**2 + spray_root_gain(tan) * sinking**2 + band**2)
            excess = smooth_ramp(pressure - stagnation, _STAGNATION_BAND * stagnation)
            return once(self.transom * (pressure - closure.corrections * excess))

        sides = tuple(SideState(one.width, impact(one, tan)) for one, tan in zip(wettings, tans, strict=True))
        # This is DV/Dt without the boat's own accelerations, which go into the mass matrix.
        turning = 2.0 * along * pitch_rate + wave.acceleration * cos - along**2 * self.flow_curvature
        damping = -closure.wave_damping * jnp.sqrt(GRAVITY * self.beam) * (rise + pitch_rate * self.arm)
        slamming = 2.0 * _mean([side.wet_width * side.impact for side in sides])
        dynamic = once(slamming + self.transom * (added_mass * turning + density * wet_width * damping))
        added_mass = once(self.transom * added_mass)

        area, area_moment = map(once, self._immersed_area(immersion))
        gravity = GRAVITY + closure.corrections * wave.acceleration
        weight_density = density * gravity * (1.0 - (1.0 - closure.buoyancy) * self.planing) * self.transom
        buoyancy = weight_density * area
        force = dynamic + buoyancy * cos

        # Behind a dry transom all pressure is normal to the bottom. At rest, the wet transom makes buoyancy vertical.
        ventilated = self.planing * closure.corrections
        slope_drag = (closure.corrections * dynamic + ventilated * buoyancy) * (self.drag_slope + warp)
        upright = (1.0 - ventilated) * sin
        height = self.keel + 0.5 * wet_width * self.tan
        topsides = closure.side_wetting * smooth_ramp(immersion - self.half_beam * self.tan, _KEEL_BAND * self.beam)
        girth = once(2.0 * ((wet_width + ventilated * self._spray_width(wet_width, sin)) * self.secant + topsides))
        moment = (
            force * self.arm
            + slope_drag * height
            + buoyancy * (closure.buoyancy_shift * self.beam * self.planing)
            - upright * (buoyancy * self.keel + weight_density * area_moment)
        )

        def total(per_length: Array) -> Scalar:
            return jnp.sum(per_length) * self.width

        wetted_area, buoyant = total(girth), total(buoyancy)
        friction = friction_coefficient(boat, speed, wetted_area / self.beam + 0.1 * self.beam)
        shear = 0.5 * density * speed * jnp.abs(speed) * friction
        loads = HullLoads(
            normal=total(force),
            aftward=total(slope_drag) - upright * buoyant + shear * wetted_area,
            moment=total(moment) + shear * total(girth * height),
            buoyancy=buoyant,
            added_mass=(total(added_mass), total(added_mass * self.arm), total(added_mass * self.arm**2)),
        )
        return loads, StripState(depth, entry_velocity, force, added_mass), sides

    def calm_wetting(self, heave: Scalar, pitch: Scalar) -> tuple[Array, Array]:
        """Each strip's wetted half-width, and the mean draught of its bottom, in calm water."""
        depth = -(heave + self.arm * jnp.sin(pitch)) / jnp.cos(pitch) - self.keel
        immersion = smooth_ramp(depth, self.keel_band)
        width = self._wetting(depth, immersion, self.tan).width
        return width, immersion - 0.5 * jnp.minimum(immersion, self.half_beam * self.tan)

    def side_tangents(self, heel: Array | None) -> tuple[Array, ...]:
        """The tangent of the deadrise against the water, to port and to starboard, or once if there is no heel."""
        if heel is None:
            return (self.tan,)
        flattest = jnp.minimum(_FLATTEST_SIDE, 0.5 * self.tan)
        return tuple(flattest + smooth_ramp(self.tan + tilt - flattest, flattest) for tilt in (heel, -heel))

    def once(self, per_strip: Array) -> Array:
        """The same values, worked out once. On the CPU this makes a step twice as fast, and its derivative thrice."""
        return stored(per_strip, self.ones)

    def _wetting(self, depth: Array, immersion: Array, tan: Array) -> _Wetting:
        spread = self.closure.pile_up / (tan * self.half_beam)
        reach = spread * immersion
        beyond = smooth_ramp(reach - 1.0, self.chine_band)
        dry_chine = smooth_step(1.0 - reach, self.chine_band)
        width = (reach - beyond) * self.half_beam
        # Past the chine the added mass goes on growing, ever more slowly, over a depth of one half-beam.
        left = 1.0 / (1.0 + beyond * (tan / self.closure.pile_up))
        growth = 1.0 + self.closure.wet_chine_growth * (1.0 - left)
        # Heeled, the flatter side's water also escapes round the keel. This line follows Wagner's theory of the
        # asymmetric wedge within 7 %, from a wedge that is upright to one with a level side.
        asymmetry = 1.0 + (1.0 - _INCLINED_PLATE) * (tan / self.tan - 1.0)
        per_area = self.boat.water.density * self.mass_factor * asymmetry
        gain = per_area * (
            2.0 * dry_chine * growth * (spread * self.half_beam)
            + self.closure.wet_chine_growth * (reach - beyond) * left**2 * (1.0 - dry_chine)
        )
        return _Wetting(width, dry_chine, per_area * width**2 * growth, gain * smooth_step(depth, self.keel_band))

    def _spray_width(self, wet_width: Array, trim: Array) -> Array:
        """The width of bottom, outside the spray root, whose friction with the spray holds the boat back.

        The spray leaves at twice the root's angle a to the keel (Savitsky, DeLorme and Datla 2007). It covers half as
        much again as the triangle with dry chines, times `1 - tan(a)^2` for the part of its friction that acts aft.
        """
        sweep = 0.5 * jnp.pi * (trim + self.immersion_slope) / self.tan
        return 1.5 * wet_width * (1.0 - wet_width / self.half_beam) * smooth_ramp(1.0 - sweep**2, 0.2)

    def _immersed_area(self, immersion: Array) -> tuple[Array, Array]:
        """The area under the undisturbed surface and the deck, and its first moment about the keel."""
        depth = jnp.minimum(immersion, self.boat.hull.depth - self.boat.vcg - self.keel)
        width = jnp.minimum(depth * (1.0 / self.tan), self.half_beam)
        rise = width * self.tan
        return width * (2.0 * depth - rise), width * (depth**2 - rise**2 / 3.0)


def spray_root_gain(tan: Array) -> Array:
    """The square of the speed at which water meets a wedge's spray root, over that of the wedge's entry."""
    return 1.0 + (0.5 * jnp.pi / tan) ** 2


def _mean(by_side: list[Array]) -> Array:
    return sum(by_side[1:], by_side[0]) / len(by_side)


def _level_off(slope: Array, limit: Real) -> Array:
    """The slope while it is gentle, and never more than `limit`."""
    return slope * limit / jnp.sqrt(limit**2 + slope**2 + 1e-18)
