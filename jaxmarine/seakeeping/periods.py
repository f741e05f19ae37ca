"""The natural periods that an equation of motion implies."""

import jax
import jax.numpy as jnp
from jaxtyping import Array, Float

from jaxmarine._numerics.smoothing import safe_sqrt
from jaxmarine.seakeeping.equation import MODES, Coefficients

# Roll leaves the body free to sway, and pitch to surge.
_PARTNERS = {3: 1, 4: 0}


def natural_periods(equation: Coefficients) -> Float[Array, " 6"]:
    """Each mode's undamped period at the grid's first speed and heading, where `w^2 (M + A(w)) = C`.

    Heave is taken apart from pitch. A period is NaN if the mode has no stiffness, or if the added mass varies and the
    grid's encounter frequencies do not reach the resonance.
    """
    shape = (*equation.grid.shape, 6, 6)
    frequencies = jnp.abs(equation.grid.solved_frequency[0, 0])
    order = jnp.argsort(frequencies)
    matrix = (jnp.broadcast_to(equation.mass, shape) + jnp.broadcast_to(equation.added_mass, shape))[0, 0][order]
    inertia = jnp.diagonal(matrix, axis1=1, axis2=2)
    for turn, slide in _PARTNERS.items():
        if MODES[slide] in equation.modes:
            inertia = inertia.at[:, turn].add(
                -matrix[:, turn, slide] * matrix[:, slide, turn] / matrix[:, slide, slide]
            )
    stiffness = jnp.diag(jnp.broadcast_to(equation.stiffness, shape)[0, 0, 0])
    restored = jnp.array([mode in equation.modes for mode in MODES]) & (stiffness > 1e-9 * jnp.abs(stiffness[2]))

    def improve(_: int, guess: Array) -> Array:
        there = jax.vmap(jnp.interp, (0, None, 1))(guess, frequencies[order], inertia)
        return safe_sqrt(jnp.where(restored, stiffness, 1.0) / jnp.where(restored, there, 1.0))

    if equation.added_mass.ndim == 2:
        return jnp.where(restored, 2.0 * jnp.pi / improve(0, jnp.ones(6)), jnp.nan)
    found = jax.lax.fori_loop(
        0, 30, lambda _, guess: 0.5 * (guess + improve(0, guess)), jnp.full(6, frequencies.mean())
    )
    settled = jnp.abs(improve(0, found) - found) < 0.01 * found
    reached = (found >= frequencies.min()) & (found <= frequencies.max())
    return jnp.where(restored & settled & reached, 2.0 * jnp.pi / found, jnp.nan)
