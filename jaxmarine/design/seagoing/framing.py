"""A metal hull's plating with the longitudinals and web frames that it stands on, and the checks on each field."""

from typing import NamedTuple

import equinox as eqx
import jax.numpy as jnp
from jaxtyping import Array

from jaxmarine._numerics.arrays import Real, Scalar, float_field, largest, optional_float_field
from jaxmarine._numerics.constants import GRAVITY
from jaxmarine.design.problem import Constraint, at_most
from jaxmarine.structure.panels.stiffened import Pressure, StiffenedPanel, Stresses, TeeBar, slenderness_usage

_SIDE_HEAD = 0.75  # Of the depth: the head on a side's lower half, with the water at the deck.
_DEEPEST_LONGITUDINAL = 0.5  # Of the height of the frames that it passes through.
_SLAMMED = ("bottom", "wet_deck")
_NO_LOAD = 1e-9


class Longitudinals(eqx.Module):
    spacing: Scalar = float_field()
    section: TeeBar  # type: ignore[misc]  # float_field gives no default


class Framing(eqx.Module):
    """The longitudinals of each field by its name, and the web frames. `frame_span` may be left to the vessel.

    The fields that slam have the `floor` in place of the `frame`, if there is one.

    `buckling_factor` and `safety_factor` are the least that a design may have.
    """

    longitudinals: dict[str, Longitudinals]
    frame: TeeBar
    floor: TeeBar | None
    frame_spacing: Scalar = float_field(kw_only=True)
    frame_span: Scalar | None = optional_float_field()
    yield_stress: Scalar = float_field(kw_only=True)
    buckling_factor: Scalar = float_field(kw_only=True)
    safety_factor: Scalar = float_field(kw_only=True)

    def frame_of(self, field: str) -> TeeBar:
        return self.floor if self.floor is not None and field in _SLAMMED else self.frame


class Metal(eqx.Module):
    """Every plate and stiffener weighs what it does new, and bears load after it has lost `corrosion` in thickness."""

    youngs_modulus: Scalar = float_field(kw_only=True)
    shear_modulus: Scalar = float_field(kw_only=True)
    density: Scalar = float_field(kw_only=True)
    damping_ratio: Scalar = float_field(kw_only=True)
    corrosion: Scalar = float_field(kw_only=True)


class Field(NamedTuple):
    """The plating of one `name`, such as "deck". With no `framing`, its thickness stands for its stiffeners too."""

    name: str
    gross_plate: Array
    metal: Metal
    framing: Framing | None

    @property
    def plate(self) -> Array:
        return self.gross_plate - self.metal.corrosion

    @property
    def along(self) -> Array:
        """The thickness that bears load along the longitudinals."""
        if self.framing is None:
            return self.plate
        own = self.framing.longitudinals[self.name]
        return self.plate + own.section.thinned(self.metal.corrosion).area / own.spacing

    def areal_mass(self, *, with_frames: bool = True) -> Array:
        thickness = self.gross_plate
        if self.framing is not None:
            own = self.framing.longitudinals[self.name]
            thickness += own.section.area / own.spacing
            thickness += with_frames * self.framing.frame_of(self.name).area / self.framing.frame_spacing
        return self.metal.density * thickness

    def panel(self, frame_span: Real, frame: TeeBar | None = None) -> StiffenedPanel:
        """On the web frames, or on another `frame` at their spacing, which keeps its own span."""
        framing, loss = self.framing, self.metal.corrosion
        assert framing is not None
        own, given = framing.longitudinals[self.name], framing.frame_span
        return StiffenedPanel(
            plate=self.plate,
            longitudinal=own.section.thinned(loss),
            spacing=own.spacing,
            frame=(frame or framing.frame_of(self.name)).thinned(loss),
            length=framing.frame_spacing,
            frame_span=jnp.asarray(frame_span if given is None or frame else jnp.minimum(given, frame_span)),
            modulus=self.metal.youngs_modulus,
            yield_stress=framing.yield_stress,
        )


def steady_pressures(*, length: Real, depth: Real, water_density: Real) -> dict[str, Array]:
    """The head of water at the deck on the bottom and the sides, and ABS's `0.2 L + 7.6` kPa on the deck."""
    head = jnp.asarray(water_density * GRAVITY * depth)
    return {"bottom": head, "side": _SIDE_HEAD * head, "deck": jnp.asarray(200.0 * length + 7600.0)}


def panel_constraints(
    prefix: str, panel: StiffenedPanel, framing: Framing, stress: Stresses, pressure: Pressure
) -> dict[str, Constraint]:
    """Buckling, and each member's strength. The stresses and the pressure may each be those of several places."""
    worst = Stresses(*(largest(jnp.ravel(one)) for one in stress))
    constraints = {f"{prefix}_buckling_factor": factor_at_least(panel.buckling_usage(stress), framing.buckling_factor)}
    for member, usage in panel.pressure_usage(pressure, worst).items():
        constraints[f"{prefix}_{member}_safety_factor"] = factor_at_least(usage, framing.safety_factor)
    return constraints


def proportions(framing: Framing, metal: Metal) -> dict[str, Constraint]:
    """Every stiffener is stocky enough to yield before it buckles, and the longitudinals pass through the frames."""

    def slenderness(bar: TeeBar, *, frame: bool) -> Constraint:
        net, modulus = bar.thinned(metal.corrosion), metal.youngs_modulus
        return at_most(slenderness_usage(net, modulus=modulus, yield_stress=framing.yield_stress, frame=frame), 1.0)

    bars = {name: own.section for name, own in framing.longitudinals.items()}
    frames = {"frame": framing.frame} | ({} if framing.floor is None else {"floor": framing.floor})
    heights = jnp.stack([bar.height / framing.frame_of(name).height for name, bar in bars.items()])
    return {
        **{f"{name}_longitudinal_slenderness_usage": slenderness(bar, frame=False) for name, bar in bars.items()},
        **{f"{name}_slenderness_usage": slenderness(bar, frame=True) for name, bar in frames.items()},
        "longitudinal_over_frame_height": at_most(heights, _DEEPEST_LONGITUDINAL),
    }


def factor_at_least(usage: Array, least: Scalar) -> Constraint:
    """From one over a factor of safety at each place."""
    places = jnp.ravel(usage) + _NO_LOAD
    return Constraint(1.0 / largest(places), least, least * places)
