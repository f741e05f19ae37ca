"""From the peaks and troughs of weighted episodes to the extremes and the largest cycles of a lifetime."""

from collections.abc import Callable

import jax
import jax.numpy as jnp
from jax.scipy.special import ndtr
from jaxtyping import Array, Float

_BISECTIONS = 18
_LEAST_RANGE = 1e-12


def exceeded_once(
    peak: Float[Array, "episode *load"], blur: Float[Array, "episode *load"], count: Array
) -> Float[Array, "*load"]:
    """The level that the peaks exceed once, if each episode is met `count` times.

    Each peak is spread normally by its `blur`, so that the level moves smoothly with all the peaks near it. With
    under two episodes in all, it is their median.
    """
    wanted = jnp.minimum(0.5 * jnp.sum(count, axis=0), 1.0)

    def surplus(level: Array) -> Array:
        return jnp.sum(count * chance_above(level, peak, blur), axis=0) - wanted

    return where_it_falls_to_zero(surplus, jnp.min(peak - blur, axis=0), jnp.max(peak + 8.0 * blur, axis=0))


def where_it_falls_to_zero(surplus: Callable[[Array], Array], lowest: Array, highest: Array) -> Array:
    """The root of each element of a falling function, by bisection. It is differentiable."""

    def halve(_: int, bracket: tuple[Array, Array]) -> tuple[Array, Array]:
        low, width = bracket[0], 0.5 * bracket[1]
        return jnp.where(jax.lax.stop_gradient(surplus(low + width)) > 0.0, low + width, low), width

    low, width = jax.lax.fori_loop(0, _BISECTIONS, halve, jax.lax.stop_gradient((lowest, highest - lowest)))
    # One step of Newton's method finishes the search, and carries the derivative.
    left, slope = jax.jvp(surplus, (low,), (jnp.ones_like(low),))
    return low + jnp.clip(left / jax.lax.stop_gradient(1e-30 - slope), -width, 2.0 * width)


def chance_above(level: Array, peak: Array, blur: Array) -> Array:
    """The peaks have one more leading axis than the level, for their episodes."""
    return ndtr((peak - level[None]) / blur)


def paired_by_rarity(peak: Array, trough: Array, power: Array, mean: Callable[[Array], Array]) -> Array:
    """Each episode's part in the sum of range^power, if its peak is paired with an equally rare trough.

    A long rainflow count pairs them so, although they may lie hours apart. `mean` takes the weighted mean over the
    episodes that are counted together, and returns it for each. For any level c, Minkowski's inequality gives

        mean (peak - trough)^m <= (U^(1/m) + D^(1/m))^m,    U = mean (peak - c)^m,    D = mean (c - trough)^m

    with equality if peaks and troughs grow from c in proportion. So c is put on the line through their means and
    their high powers' means.
    """

    def powers(excursion: Array) -> Array:
        return (jnp.maximum(excursion, 0.0) + _LEAST_RANGE) ** power

    def upward_share(up: Array, down: Array) -> Array:
        rise, fall = mean(up) ** (1.0 / power), mean(down) ** (1.0 / power)
        return rise / (rise + fall)

    usual_peak, usual_trough = mean(peak), mean(trough)
    growth = upward_share(powers(peak - usual_peak), powers(usual_trough - trough))
    level = usual_peak - growth * (usual_peak - usual_trough)
    up, down = powers(peak - level), powers(level - trough)
    share = jnp.clip(upward_share(up, down), 1e-3, 1.0 - 1e-3)
    return up / share ** (power - 1.0) + down / (1.0 - share) ** (power - 1.0)
