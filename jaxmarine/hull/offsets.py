"""Displacement hulls given by a table of offsets, and their wetted sections."""

import dataclasses

import equinox as eqx
import jax
import jax.numpy as jnp
from jaxtyping import Array, Complex, Float

from jaxmarine._numerics.arrays import Real, Scalar, float_field, largest, optional_float_field
from jaxmarine._numerics.smoothing import safe_sqrt


class OffsetsHull(eqx.Module):
    """A monohull, or a catamaran of two such hulls with their centrelines `spacing` apart, at its waterline.

    The stations `x` run forward. Each row of `z` and `half_breadth` follows a section up from the centreline at
    the keel; a short row repeats its last point. The surface is straight between offsets, and the hull ends at
    its first and last stations. `draught` is the waterline's height above the baseline midway between those, and
    `trim` is how much deeper it is at the first than at the last. Lengths are in metres.
    """

    x: Float[Array, " station"] = float_field(kw_only=True)
    z: Float[Array, "station point"] = float_field(kw_only=True)
    half_breadth: Float[Array, "station point"] = float_field(kw_only=True)
    draught: Scalar = float_field(kw_only=True)
    trim: Scalar = float_field(default=0.0, kw_only=True)
    spacing: Scalar | None = optional_float_field()

    @property
    def length(self) -> Scalar:
        """From the first station to the last."""
        return self.x[-1] - self.x[0]

    @property
    def beam(self) -> Scalar:
        """The greatest breadth of one hull, at any height."""
        return 2.0 * largest(self.half_breadth.ravel())

    @property
    def hull_count(self) -> int:
        return 1 if self.spacing is None else 2

    @property
    def extreme_draught(self) -> Scalar:
        """The greatest depth of any part, skegs and fins included."""
        return largest((self.waterline(self.x)[:, None] - self.z).ravel())

    def waterline(self, x: Real) -> Array:
        """The height of the calm surface above the baseline."""
        return self.draught + self.trim * (0.5 - (x - self.x[0]) / self.length)

    def stretched(self, *, length: Real | None = None, beam: Real | None = None) -> "OffsetsHull":
        """The same lines, scaled about x = 0 and the centreline to this length and beam."""
        return dataclasses.replace(
            self,
            x=self.x if length is None else self.x * length / self.length,
            half_breadth=self.half_breadth if beam is None else self.half_breadth * beam / self.beam,
        )


def wetted_contours(hull: OffsetsHull, x: Float[Array, " n"], panels: int) -> Complex[Array, "n nodes"]:
    """One side of the section at each x, as `panels + 1` points `y + i z` from the keel to the waterline.

    Here y is from the hull's own centreline, and z is up from the calm surface. A dry section is the point zero.
    """
    at_stations = jax.vmap(_wetted, (0, 0, None))(hull.half_breadth, hull.z - hull.waterline(hull.x)[:, None], panels)
    return jax.vmap(lambda node: jnp.interp(x, hull.x, node), 1, 1)(at_stations)


def immersed_areas(hull: OffsetsHull, x: Float[Array, " n"], *, panels: int = 32) -> Float[Array, " n"]:
    """Of one hull's whole section at each x."""
    nodes = wetted_contours(hull, x, panels)
    return jnp.sum((nodes[:, 1:] + nodes[:, :-1]).real * jnp.diff(nodes).imag, axis=1)


def _wetted(y: Float[Array, " point"], z: Float[Array, " point"], panels: int) -> Complex[Array, " nodes"]:
    """Equal steps of girth along the part of a section below z = 0. Its side runs straight up from its last point."""
    y, z = jnp.append(y, y[-1]), jnp.append(z, jnp.abs(z[-1]) + 1.0)
    across, rise = jnp.diff(y), jnp.diff(z)
    girths = safe_sqrt(across**2 + rise**2)
    wet = jnp.where(rise > 0.0, jnp.diff(jnp.minimum(z, 0.0)) / jnp.where(rise > 0.0, rise, 1.0), z[1:] < 0.0)
    reached = jnp.linspace(0.0, 1.0, panels + 1)[1:-1, None] * (wet @ girths) - (jnp.cumsum(girths) - girths)[None, :]
    has_girth = girths[None, :] > 0.0
    share = reached / jnp.where(has_girth, girths[None, :], 1.0)
    passed = jnp.where(has_girth, jnp.clip(share, 0.0, 1.0), reached > 0.0)
    passed = jnp.concatenate([jnp.zeros_like(wet)[None], passed, wet[None]])
    return passed @ across + 1j * (jnp.minimum(z[0], 0.0) + passed @ rise)
