"""One run in one sea: from waves to the histories of pressure and bending moment at each station.

Nothing here knows how long a run is, how its sea was drawn or what is counted afterwards.
"""

from typing import NamedTuple, Self

import diffrax
import jax
import jax.numpy as jnp
from jaxtyping import Array, Float

from jaxmarine._numerics.arrays import Scalar, largest
from jaxmarine._numerics.derivatives import by_forward_jacobian
from jaxmarine.design.planing.afloat import Afloat, Encounter, Simulator
from jaxmarine.design.planing.craft import PlaningCraft
from jaxmarine.design.planing.scantlings import equivalent_stiffness, zone_sections
from jaxmarine.design.planing.stations import station_fractions
from jaxmarine.planing import Boat, BottomPressure, strip_sections
from jaxmarine.structure import Girder, balanced_forces, whipping_moment

# The panels that are followed at each station: against the keel, half-way out, and against the chine.
ROWS = (0.0, 0.5, 1.0)
WHIPPING_MODES = 8
_STRIPS_PER_MODE = 4


class ElasticHull(NamedTuple):
    """All of a structure that its loads depend on: a few numbers, however many scantlings there are."""

    edges: Float[Array, " zone+1"]
    frame_spacing: Float[Array, " zone"]
    stringers: Scalar
    bending_stiffness: Scalar
    shear_stiffness: Scalar
    damping_ratio: Scalar

    @classmethod
    def of(cls, craft: PlaningCraft) -> Self:
        structure = craft.structure
        bending, shear = equivalent_stiffness(craft)
        spacing = structure.stacked.frame_spacing
        return cls(structure.edges, spacing, structure.stringers, bending, shear, structure.damping_ratio)


class Attitude(NamedTuple):
    """The height of the water at the CG and that of the CG itself, over the calm surface, and the pitch."""

    wave_elevation: Float[Array, "*episode time"]
    heave: Float[Array, "*episode time"]
    pitch: Float[Array, "*episode time"]


class Histories(NamedTuple):
    """At each station, the mean pressure on each row's panel and on the frame's bay, and the sagging moment.

    `clearance` is the greatest height of the whole hull above the water, negative if it never leaves it.
    """

    panel_pressure: Float[Array, "zone station row time"]
    frame_pressure: Float[Array, "zone station time"]
    moment: Float[Array, "zone station time"]
    cg_acceleration: Float[Array, " time"]
    crew_acceleration: Float[Array, " time"]
    attitude: Attitude
    status: Scalar
    clearance: Scalar


class _RigidRun(NamedTuple):
    """What the structure's loads need of the motions. `added_mass` is the mean over the run."""

    pressure: BottomPressure
    force: Float[Array, "time strip"]
    added_mass: Float[Array, " strip"]
    cg_acceleration: Float[Array, " time"]
    crew_acceleration: Float[Array, " time"]
    attitude: Attitude
    status: Scalar
    clearance: Scalar


def run_histories(
    simulator: Simulator, afloat: Afloat, elastic: ElasticHull, crew_x: Scalar, encounter: Encounter
) -> Histories:
    """Simulate the rigid boat, then let its girder whip under the same strip loads."""
    inputs = (simulator, afloat, crew_x, encounter)
    rigid = by_forward_jacobian(lambda moved, _: _rigid_run(*moved), inputs, in_turn=True)
    panel_pressure, frame_pressure = bottom_loads(afloat.boat, elastic, rigid.pressure)
    return Histories(
        panel_pressure=panel_pressure,
        frame_pressure=frame_pressure,
        moment=girder_moments(afloat.boat, elastic, rigid.force, rigid.added_mass, step=simulator.timing.step),
        cg_acceleration=rigid.cg_acceleration,
        crew_acceleration=rigid.crew_acceleration,
        attitude=rigid.attitude,
        status=rigid.status,
        clearance=rigid.clearance,
    )


def bottom_loads(
    boat: Boat, elastic: ElasticHull, pressure: BottomPressure
) -> tuple[Float[Array, "zone station row time"], Float[Array, "zone station time"]]:
    """The mean pressure on panels that stay where they are, and on the bay from keel to chine, of one side.

    Each is one frame space long, and lies as near its station as its zone allows.
    """
    on_bay = pressure.mean[:, 0]
    strips, length = on_bay.shape[1], boat.hull.length
    sections, width = strip_sections(boat, strips=strips), length / strips
    widest = largest(zone_sections(boat.hull, elastic.edges).half_beam)
    # Panels keep their width towards the bow, where the stringers run out.
    panel_width = widest / (elastic.stringers + 1.0)
    zone_of_strip = jnp.searchsorted(elastic.edges[1:-1], (jnp.arange(strips) + 0.5) / strips)
    share = jnp.minimum(panel_width[zone_of_strip] / sections.half_beam, 1.0)
    inner = jnp.outer(jnp.array(ROWS), 1.0 - share)[None]
    on_panels = pressure.patch(inner, inner + share[None, None])

    bay, ends = elastic.frame_spacing[:, None], length * elastic.edges[:, None]
    centre = jnp.clip(length * station_fractions(elastic.edges), ends[:-1] + 0.5 * bay, ends[1:] - 0.5 * bay)
    distance = jnp.abs(centre[..., None] - sections.x[None, None])
    overlap = jnp.clip(0.5 * (bay[..., None] + width) - distance, 0.0, jnp.minimum(bay[..., None], width))
    along = overlap / jnp.sum(overlap, axis=-1, keepdims=True)
    # A strip counts by its breadth, so that the pressure on a narrow stem has little say.
    panel_breadth = (share * sections.half_beam)[None, None] / panel_width[:, None, None]
    bay_breadth = sections.half_beam[None, None] / widest[:, None, None]
    return (
        jnp.einsum("zsx,trx->zsrt", along * panel_breadth, on_panels),
        jnp.einsum("zsx,tx->zst", along * bay_breadth, on_bay),
    )


def girder_moments(
    boat: Boat,
    elastic: ElasticHull,
    force: Float[Array, "time strip"],
    added_mass: Float[Array, " strip"],
    *,
    step: Scalar,
    modes: int = WHIPPING_MODES,
) -> Float[Array, "zone station time"]:
    """The sagging moment at each station under the strips' force per length, with the girder's whipping."""
    strips = force.shape[1]
    width, stations = boat.hull.length / strips, station_fractions(elastic.edges)

    def girder(mass: Array) -> Girder:
        return Girder(
            x=strip_sections(boat, strips=strips).x,
            mass=mass,
            bending_stiffness=jnp.full(strips - 1, elastic.bending_stiffness),
            shear_stiffness=jnp.full(strips - 1, elastic.shear_stiffness),
        )

    dry_mass = spread_mass(boat, strips)
    # The strip forces already hold the added mass's rigid-body inertia, so only the modes see it again.
    moment = whipping_moment(
        girder(dry_mass + width * jnp.nan_to_num(added_mass)),
        balanced_forces(girder(dry_mass), width * force),
        at=boat.hull.length * stations.ravel(),
        step=step,
        damping_ratio=elastic.damping_ratio,
        modes=min(modes, strips // _STRIPS_PER_MODE),
        adjoint=diffrax.ForwardMode(),
    )
    return moment.T.reshape(*stations.shape, -1)


def spread_mass(boat: Boat, strips: int) -> Float[Array, " strip"]:
    """The boat's mass along its length, as the beta distribution with its centre of gravity and gyradius."""
    mean, spread = boat.lcg / boat.hull.length, boat.pitch_gyradius / boat.hull.length
    size = mean * (1.0 - mean) / spread**2 - 1.0
    x = (jnp.arange(strips) + 0.5) / strips
    density = x ** (mean * size - 1.0) * (1.0 - x) ** ((1.0 - mean) * size - 1.0)
    return boat.mass * density / jnp.sum(density)


def _rigid_run(simulator: Simulator, afloat: Afloat, crew_x: Scalar, encounter: Encounter) -> _RigidRun:
    motion = simulator.run(afloat, encounter)
    return _RigidRun(
        pressure=jax.tree.map(_one_side, motion.pressure),
        force=motion.strips.force,
        added_mass=jnp.mean(motion.strips.added_mass, axis=0),
        cg_acceleration=motion.acceleration(),
        crew_acceleration=motion.acceleration(crew_x - afloat.boat.lcg),
        attitude=Attitude(motion.wave_elevation, motion.heave, motion.pitch),
        status=motion.status.astype(float),
        clearance=-jnp.min(jnp.max(jax.lax.stop_gradient(motion.strips.depth), axis=1)),
    )


def _one_side(by_side: Float[Array, "time side strip"]) -> Float[Array, "time 1 strip"]:
    """Waves come from either side alike, so a panel spends half of its life, and of each run, on the weather side."""
    half = by_side.shape[0] // 2
    return by_side if by_side.shape[1] == 1 else jnp.concatenate([by_side[:half, :1], by_side[half:, 1:]])
