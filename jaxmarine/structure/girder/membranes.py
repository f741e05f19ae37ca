"""Half of a free, thin-walled structure as flat membranes: its modes, and its strains under balanced loads.

Each membrane has four corners, and lies in a plane of two of the axes. It has five strains: a stretch along each of
those, a shear, and the rate at which each stretch changes across it. A single one is therefore exact in pure bending,
and a whole side or web needs no more. Walls have no stiffness out of their planes, and Poisson's effect is left out.

The structure is mirrored in the plane y = 0. Each analysis is of the shapes that are even about it, or of the odd ones.
"""

from typing import NamedTuple

import jax
import jax.numpy as jnp
import numpy as np
from jaxtyping import Array, Float

from jaxmarine._numerics.arrays import Scalar
from jaxmarine._numerics.linear import inverse_3x3
from jaxmarine.seakeeping.equation import lever

FIRST, SECOND, SHEAR, FIRST_BENDING, SECOND_BENDING = range(5)
_HOURGLASS = np.array([1.0, -1.0, 1.0, -1.0])
_RIGID_MODES = 3


class Mesh(NamedTuple):
    """The `corners` of a membrane go round it from its lowest in both `axes`, along the first."""

    corners: np.ndarray
    axes: np.ndarray
    on_centre_plane: np.ndarray

    @property
    def freedoms(self) -> np.ndarray:
        """Of each membrane: its corners' along its first axis, and then along its second."""
        return (3 * self.corners[:, None, :] + self.axes[:, :, None]).reshape(-1, 8)

    def free(self, *, even: bool) -> np.ndarray:
        return np.flatnonzero(~np.outer(self.on_centre_plane, np.array([False, True, False]) == even))


class HalfModes(NamedTuple):
    """Frequencies in rad/s, and shapes of unit modal mass. `flexibility` carries no derivative."""

    frequencies: Float[Array, " mode"]
    shapes: Float[Array, "freedom mode"]
    flexibility: Float[Array, "freedom freedom"]


class Membranes(NamedTuple):
    """`springs` are the force on each strain, and `rows` turn the moves of a membrane's corners into its strains."""

    mesh: Mesh
    points: Float[Array, "node 3"]
    area: Float[Array, " membrane"]
    rows: Float[Array, "membrane 5 8"]
    springs: Float[Array, "membrane 5"]

    @classmethod
    def of(
        cls,
        mesh: Mesh,
        points: Float[Array, "node 3"],
        thickness: Float[Array, "membrane 3"],
        *,
        youngs_modulus: Scalar,
        shear_modulus: Scalar,
    ) -> "Membranes":
        """`thickness` is what bears load along each of the two axes, with any stiffeners spread out, and in shear."""
        a, b = jnp.split(points.ravel()[mesh.freedoms], 2, axis=1)
        area = 0.5 * ((a[:, 2] - a[:, 0]) * (b[:, 3] - b[:, 1]) - (a[:, 3] - a[:, 1]) * (b[:, 2] - b[:, 0]))
        by_a = (jnp.roll(b, -1, axis=1) - jnp.roll(b, 1, axis=1)) / (2.0 * area[:, None])
        by_b = (jnp.roll(a, 1, axis=1) - jnp.roll(a, -1, axis=1)) / (2.0 * area[:, None])
        # This is Flanagan and Belytschko's (1981) hourglass shape, which no linear field has any of.
        bent = 0.5 * (_HOURGLASS[None] - (a @ _HOURGLASS)[:, None] * by_a - (b @ _HOURGLASS)[:, None] * by_b)
        length, none = 0.5 * (a[:, 1] - a[:, 0] + a[:, 2] - a[:, 3])[:, None], jnp.zeros_like(a)
        rows = [(by_a, none), (none, by_b), (by_b, by_a), (bent / length, none), (none, bent * length / area[:, None])]
        stretching = youngs_modulus * thickness[:, :2]
        springs = jnp.concatenate([stretching, shear_modulus * thickness[:, 2:], stretching / 3.0], axis=1)
        return cls(mesh, points, area, jnp.stack([jnp.hstack(row) for row in rows], axis=1), area[:, None] * springs)

    def lumped(self, by_membrane: Float[Array, " membrane"]) -> Float[Array, " node"]:
        return jnp.zeros(len(self.points)).at[self.mesh.corners].add(0.25 * by_membrane[:, None])

    def strains(self, moves: Float[Array, "freedom case"]) -> Float[Array, "membrane 5 case"]:
        return self.rows @ moves[self.mesh.freedoms]

    def forces(self, moves: Float[Array, "freedom case"]) -> Float[Array, "freedom case"]:
        """The stiffness matrix times these moves."""
        at_corners = jnp.swapaxes(self.rows, 1, 2) @ (self.springs[..., None] * self.strains(moves))
        return jnp.zeros_like(moves).at[self.mesh.freedoms].add(at_corners)

    def rigid_motions(self, centre: Float[Array, " 3"]) -> Float[Array, "freedom 6"]:
        return lever(self.points - centre[None])[:, :3].reshape(-1, 6)

    def balanced(
        self, loads: Float[Array, "freedom case"], mass: Float[Array, " node"], *, even: bool
    ) -> Float[Array, "freedom case"]:
        """The loads less the inertia of the rigid motion that they cause."""
        rigid = self.rigid_motions(jnp.zeros(3))[:, slice(0, 6, 2) if even else slice(1, 6, 2)]
        inertia = jnp.repeat(mass, 3)[:, None] * rigid
        return loads - inertia @ (inverse_3x3(rigid.T @ inertia) @ (rigid.T @ loads))

    def modes(self, mass: Float[Array, "node 3"], *, even: bool, count: int) -> HalfModes:
        """The lowest elastic modes. They have first derivatives only.

        Those are by perturbation theory for these modes alone, so that the rigid ones do not make them NaN.
        """
        rows, springs, fixed_mass = jax.lax.stop_gradient((self.rows, self.springs, mass.reshape(-1, 1)))
        freedoms, free = self.mesh.freedoms, self.mesh.free(even=even)
        blocks = jnp.einsum("msi,ms,msj->mij", rows, springs, rows)
        stiffness = jnp.zeros((mass.size, mass.size)).at[freedoms[:, :, None], freedoms[:, None, :]].add(blocks)
        root = jnp.sqrt(fixed_mass[free])
        squares, vectors = _eigenpairs(stiffness[np.ix_(free, free)] / (root * root.T))
        every = jnp.zeros((mass.size, free.size)).at[free].set(vectors / root)

        kept = slice(_RIGID_MODES, _RIGID_MODES + count)
        shapes, own = every[:, kept], np.eye(free.size)[:, kept]
        # Both are zero, but carry the derivatives.
        by_mass = every.T @ ((mass.reshape(-1, 1) - fixed_mass) * shapes)
        coupling = every.T @ _only_derivative(self.forces(shapes)) - squares[None, kept] * by_mass
        gaps = squares[None, kept] - squares[:, None]
        mixing = jnp.where(own == 1.0, -0.5 * by_mass, coupling / jnp.where(gaps == 0.0, 1.0, gaps))
        elastic = every[:, _RIGID_MODES:]
        return HalfModes(
            frequencies=jnp.sqrt(squares[kept] + jnp.sum(own * coupling, axis=0)),
            shapes=shapes + every @ mixing,
            flexibility=(elastic / squares[None, _RIGID_MODES:]) @ elastic.T,
        )

    def deflection(self, modes: HalfModes, balanced: Float[Array, "freedom case"]) -> Float[Array, "freedom case"]:
        """Under balanced loads, but for a rigid motion. It has first derivatives only."""
        moves = modes.flexibility @ jax.lax.stop_gradient(balanced)
        return moves + modes.flexibility @ _only_derivative(balanced - self.forces(moves))


def _only_derivative(values: Array) -> Array:
    return values - jax.lax.stop_gradient(values)


@jax.custom_batching.sequential_vmap  # A batched LAPACK call can hang when every core is a device.
def _eigenpairs(matrix: Array) -> tuple[Array, Array]:
    squares, vectors = jnp.linalg.eigh(matrix)
    return squares, vectors
