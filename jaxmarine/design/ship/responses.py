"""What the waves and the slams do to a ship's girder, as influence and transfer functions."""

import equinox as eqx
import jax.numpy as jnp
import numpy as np
from jaxtyping import Array

from jaxmarine._numerics.arrays import Scalar
from jaxmarine.design.seagoing.chain import Skeleton
from jaxmarine.design.seagoing.episodes import Responder
from jaxmarine.design.seagoing.seas import Courses
from jaxmarine.design.ship.craft import Beams, StationTable
from jaxmarine.design.ship.waves import STRIPS, Lines, in_waves
from jaxmarine.seakeeping.strip.model import Theory
from jaxmarine.structure.girder.beam import girder_modes
from jaxmarine.structure.girder.floating import still_water, under_forces

_MODES = 4
_BOW = STRIPS - 4  # The strip about an eighth of the length abaft the stem.


class ShipSkeleton(Skeleton):
    """The gauges are the hogging moment at each of the stations `welds`, for the deck, and the sagging moment there,
    for the bottom. Then come the sagging moment at every station, and the shear in every beam."""

    stations: StationTable
    beams: Beams
    lines: Lines
    damping_ratio: Scalar
    beam_zones: tuple[int, ...] = eqx.field(static=True)
    welds: tuple[int, ...] = eqx.field(static=True)

    def responder(self, courses: Courses, theory: Theory) -> Responder:
        girder = self.beams.girder(self.stations, self.beam_zones)
        loads, wet = in_waves(self.lines, girder, courses, theory), girder.wet
        modes = girder_modes(wet, count=min(_MODES, wet.x.size - 2))
        relative = loads.afloat.relative(loads.strips.x, loads.strips.y)

        def gauges(moment: Array, shear: Array) -> Array:
            at_welds = moment[..., np.array(self.welds)]
            return jnp.concatenate([-at_welds, at_welds, moment, shear], axis=-1)

        def under(forces: Array) -> Array:
            response = under_forces(girder.dry, forces, forces)
            return gauges(response.moment, response.shear)

        calm, waves = still_water(girder), under(loads.by_waves)
        amidships = waves[..., 2 * len(self.welds) + wet.x.size // 2]
        return Responder(
            encounter=loads.afloat.waves.encounter,
            speed=loads.afloat.waves.speed[:, 0],
            waves=waves,
            relative=relative,
            watched=jnp.stack([relative.immersion[..., _BOW], relative.speed[..., _BOW], amidships], axis=-1),
            strips=loads.strips,
            on_wet_deck=jnp.zeros(STRIPS),
            body=loads.body,
            water_density=self.lines.water_density,
            by_force=under(loads.by_strip),
            modal_force=loads.by_strip @ modes.shapes,
            by_mode=under((wet.mass[:, None] * modes.shapes).T),
            frequencies=modes.frequencies,
            damping_ratio=self.damping_ratio,
            still=gauges(calm.moment, calm.shear),
        )
