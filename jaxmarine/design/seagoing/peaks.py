"""The peaks of linear responses over a craft's service: Rayleigh's in a random sea, and all alike in a regular one."""

from typing import NamedTuple

import jax.numpy as jnp
import numpy as np
from jax.scipy.special import ndtr
from jaxtyping import Array, Bool, Complex, Float

from jaxmarine._numerics.arrays import Scalar
from jaxmarine.design.rare.levels import where_it_falls_to_zero
from jaxmarine.design.seagoing.seas import Seas

REGULAR_BLUR = 0.002  # Of a regular wave's peak, so that its level has a derivative.
_AMPLITUDES = np.linspace(0.125, 7.375, 30)  # Over the rms, in a random sea.
_SHARES = _AMPLITUDES * np.exp(-0.5 * _AMPLITUDES**2) * (_AMPLITUDES[1] - _AMPLITUDES[0])
_HIGHEST = 9.0
_NIL = 1e-30


class LinearPeaks(NamedTuple):
    """`size` is a channel's rms in a random sea and its amplitude in a regular one. It has `yearly` peaks there."""

    size: Float[Array, "state channel"]
    yearly: Float[Array, "state channel"]
    regular: Bool[Array, "state 1"]

    @classmethod
    def of(cls, seas: Seas, transfer: Complex[Array, "course frequency channel"], encounter: Array) -> "LinearPeaks":
        variance, of_rate = (seas.variance(one) + _NIL for one in (transfer, encounter[..., None] * transfer))
        rate = jnp.sqrt(of_rate / variance) / (2.0 * jnp.pi)
        return cls(jnp.sqrt(variance), seas.exposure.reshape(-1, 1) * rate, seas.regular.reshape(-1, 1))

    @property
    def rms(self) -> Float[Array, "state channel"]:
        return jnp.where(self.regular, 0.5**0.5, 1.0) * self.size

    @property
    def ceiling(self) -> Float[Array, " channel"]:
        """A level that no lifetime reaches."""
        return _HIGHEST * jnp.max(self.size, axis=0)

    def first(self, channels: int) -> "LinearPeaks":
        return LinearPeaks(self.size[:, :channels], self.yearly[:, :channels], self.regular)

    def passes(self, level: Float[Array, " channel"]) -> Float[Array, "state channel"]:
        """How many peaks rise above the level in a year."""
        ratio = jnp.minimum(level[None] / self.size, 10.0 * _HIGHEST)
        return self.yearly * jnp.where(self.regular, ndtr((1.0 - ratio) / REGULAR_BLUR), jnp.exp(-0.5 * ratio**2))

    def lifetime_level(self, years: Scalar) -> Float[Array, " channel"]:
        """The level that is passed once in so many years."""
        highest = self.ceiling
        return where_it_falls_to_zero(
            lambda level: years * self.passes(level).sum(axis=0) - 1.0, 0.0 * highest, highest
        )

    def cycles(self) -> tuple[Float[Array, "state block channel"], Float[Array, "state block channel"]]:
        """The amplitudes of a narrow-band count, and how many cycles a year has of each."""
        amplitudes = jnp.where(self.regular, 1.0, _AMPLITUDES[None])[..., None] * self.size[:, None]
        return amplitudes, (_SHARES / _SHARES.sum())[None, :, None] * self.yearly[:, None]
