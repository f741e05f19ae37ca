"""A catamaran's lowest modes, each named for the way in which a hull moves most in it."""

from typing import NamedTuple

import jax
import jax.numpy as jnp
import numpy as np
from jaxtyping import Array

from jaxmarine._numerics.compiling import top_jit
from jaxmarine.design.catamaran.craft import Catamaran
from jaxmarine.design.catamaran.layout import INNER, layout_of
from jaxmarine.design.catamaran.structure import Equivalent
from jaxmarine.seakeeping.equation import lever

_LISTED = 8


class Modes(NamedTuple):
    """From the lowest up. `shapes` are the port half's, and the starboard half mirrors those that are `even`."""

    hertz: np.ndarray
    names: list[str]
    shapes: np.ndarray
    even: np.ndarray
    points: np.ndarray


def dry_and_wet_modes(craft: Catamaran) -> tuple[Modes, Modes]:
    points, mass, (frequencies, shapes) = jax.device_get(_modes(craft))
    in_hull, even = layout_of(craft.cross_beams).nodes[:, 1] >= INNER, np.repeat([True, False], _LISTED)

    def lowest(frequencies: np.ndarray, shapes: np.ndarray) -> Modes:
        order = np.argsort(frequencies)[:_LISTED]
        names = [_name(points[in_hull], mass[in_hull], shapes[mode, in_hull], even=even[mode]) for mode in order]
        return Modes(frequencies[order] / (2.0 * np.pi), names, shapes[order], even[order], points)

    return lowest(frequencies[0], shapes[0]), lowest(frequencies[1], shapes[1])


@top_jit
def _modes(craft: Catamaran) -> tuple[Array, Array, tuple[Array, Array]]:
    half = Equivalent.of(craft).half()

    def with_water(share: Array) -> tuple[Array, Array]:
        mass = half.mass[:, None] + share * half.water
        even, odd = (half.membranes.modes(mass, even=parity, count=_LISTED) for parity in (True, False))
        shapes = jnp.hstack([even.shapes, odd.shapes]).T.reshape(2 * _LISTED, -1, 3)
        return jnp.concatenate([even.frequencies, odd.frequencies]), shapes

    return half.membranes.points, half.mass, jax.lax.map(with_water, jnp.arange(2.0))


def _name(points: np.ndarray, mass: np.ndarray, shape: np.ndarray, *, even: bool) -> str:
    """By the kinetic energy of one hull in each of its rigid motions, and in what is left over."""
    rigid = np.asarray(lever(jnp.asarray(points - mass @ points / mass.sum())))[:, :3]
    inertia = np.einsum("n,nai,naj->ij", mass, rigid, rigid)
    motion = np.linalg.solve(inertia, np.einsum("n,nai,na->i", mass, rigid, np.nan_to_num(shape)))
    (surge, sway, heave, roll, pitch, yaw), bent = np.diag(inertia) * motion**2, mass @ (shape - rigid @ motion) ** 2
    shares = {
        "cross-deck bending" if even else "cross-deck racking": sway + heave + roll,
        "cross-deck torsion": 0.0 if even else pitch,
        "cross-deck lateral": surge + yaw,
        f"hull vertical bending, {'alike' if even else 'opposed'}": bent[2] + bent[0] + even * pitch,
        f"hull lateral bending, {'mirrored' if even else 'together'}": bent[1],
    }
    return max(shares, key=lambda name: shares[name])
