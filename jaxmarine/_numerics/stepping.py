"""Integration in diffrax, for equations whose forcing is tabulated on the step grid."""

from collections.abc import Callable
from typing import Any, ClassVar, NamedTuple

import diffrax
import jax
import jax.numpy as jnp
from jaxtyping import Array


class Tolerance(NamedTuple):
    """What an adaptive solver is held to, unless the caller gives a controller. Steps are counted in samples."""

    relative: float
    absolute: float
    longest_step: float
    most_steps_per_sample: int = 16


class GridSolver(diffrax.AbstractSolver):
    """A solver that evaluates the right-hand side once a step, and only on the grid.

    A table of forcing then needs no interpolation, and what the right-hand side works out on the way is a
    result in its own right. So `y` is a pair of the state and those outputs; the vector field is a pair of
    the state's rate and the outputs, which are passed on rather than integrated.
    """

    term_structure: ClassVar = diffrax.AbstractTerm
    interpolation_cls: ClassVar = diffrax.LocalLinearInterpolation

    def func(self, terms: Any, t0: Any, y0: Any, args: Any) -> Any:
        return terms.vf(t0, y0, args)


class AdamsBashforth3(GridSolver):
    """The third-order Adams-Bashforth method. Its history starts at zero, as for a system in equilibrium."""

    def order(self, terms: Any) -> int:
        return 3

    def init(self, terms: Any, t0: Any, t1: Any, y0: Any, args: Any) -> Array:
        return jnp.zeros((2, *y0[0].shape), y0[0].dtype)

    def step(self, terms: Any, t0: Any, t1: Any, y0: Any, args: Any, solver_state: Array, made_jump: Any) -> Any:
        now, outputs = terms.vf(t0, y0, args)
        last, before_last = solver_state
        y1 = (y0[0] + (23.0 * now - 16.0 * last + 5.0 * before_last) / 12.0, outputs)
        return y1, None, {"y0": y0, "y1": y1}, jnp.stack([now, last]), diffrax.RESULTS.successful


class WholeSteps(GridSolver):
    """Adds a vector field that is already the exact change over a step."""

    def init(self, terms: Any, t0: Any, t1: Any, y0: Any, args: Any) -> None:
        return None

    def step(self, terms: Any, t0: Any, t1: Any, y0: Any, args: Any, solver_state: None, made_jump: Any) -> Any:
        change, outputs = terms.vf(t0, y0, args)
        y1 = (y0[0] + change, outputs)
        return y1, None, {"y0": y0, "y1": y1}, None, diffrax.RESULTS.successful


class _ScanAdjoint(diffrax.AbstractAdjoint):
    """Differentiates a solve with a known number of steps in either mode, by running it as one `lax.scan`.

    Diffrax's `DirectAdjoint` also serves both modes, but its nested loops can take minutes to compile.
    """

    def loop(self, *, throw: Any, passed_solver_state: Any, passed_controller_state: Any, **solve: Any) -> Any:
        def every_step(_: Any, step: Callable, start: Any, *, max_steps: int, **__: Any) -> Any:
            return jax.lax.scan(
                lambda state, _: (jax.checkpoint(step, prevent_cse=False)(state), None), start, length=max_steps
            )[0]

        return self._loop(inner_while_loop=every_step, outer_while_loop=every_step, **solve)


def march(
    rate: Callable[[Array, Array], tuple[Array, Any]],
    start: Array,
    *,
    samples: int,
    solver: GridSolver,
    adjoint: diffrax.AbstractAdjoint | None,
) -> Any:
    """The outputs at each sample, given `rate(sample, state) -> (the state's change per step, outputs)`.

    Time is counted in steps. The end time is then a constant and the step an ordinary differentiable
    number, and the compiled program has no host callback. The default adjoint serves both `grad` and `jvp`.
    """
    rate = jax.jit(rate)  # Diffrax traces the right-hand side several times; this makes it once.
    blank = jax.tree.map(jnp.zeros_like, jax.eval_shape(rate, jnp.int32(0), start)[1])
    solution = diffrax.diffeqsolve(
        diffrax.ODETerm(lambda t, y, _: rate(jnp.round(t).astype(jnp.int32), y[0])),
        solver,
        t0=0.0,
        t1=float(samples),
        dt0=1.0,
        y0=(start, blank),
        saveat=diffrax.SaveAt(steps=True, fn=lambda t, y, _: y[1]),
        max_steps=samples,
        adjoint=_ScanAdjoint() if adjoint is None else adjoint,
        throw=False,
    )
    return solution.ys


def solve_between_samples(
    rate: Callable[[Array, Array], tuple[Array, Any]],
    start: Array,
    *,
    samples: int,
    solver: diffrax.AbstractSolver,
    controller: diffrax.AbstractStepSizeController | None,
    tolerance: Tolerance,
    adjoint: diffrax.AbstractAdjoint | None,
) -> Any:
    """`march` with any of diffrax's solvers, for a `rate` that also takes fractions of a sample.

    If the solver gives up, the outputs from there on are not finite.
    """
    rate = jax.jit(rate)
    grid = jnp.arange(samples, dtype=start.dtype)
    solution = diffrax.diffeqsolve(
        diffrax.ODETerm(lambda t, y, _: rate(jnp.asarray(t, start.dtype), y)[0]),
        solver,
        t0=0.0,
        t1=samples - 1.0,
        dt0=1.0,
        y0=start,
        saveat=diffrax.SaveAt(ts=grid),
        stepsize_controller=controller or _controller(solver, tolerance),
        max_steps=tolerance.most_steps_per_sample * samples,
        adjoint=diffrax.RecursiveCheckpointAdjoint() if adjoint is None else adjoint,
        throw=False,
    )
    return jax.vmap(rate)(grid, solution.ys)[1]


def refuse_lone_controller(
    solver: diffrax.AbstractSolver | None, controller: diffrax.AbstractStepSizeController | None
) -> None:
    if solver is None and controller is not None:
        raise ValueError("the default solver takes fixed steps; give a solver too, as in solver=diffrax.Tsit5()")


def between_rows(table: Array, time: Array) -> Array:
    """The row at a fractional index, by linear interpolation."""
    row = jnp.clip(jnp.floor(time), 0, table.shape[0] - 2).astype(jnp.int32)
    return table[row] + (time - row) * (table[row + 1] - table[row])


def _controller(solver: diffrax.AbstractSolver, tolerance: Tolerance) -> diffrax.AbstractStepSizeController:
    if not isinstance(solver, diffrax.AbstractAdaptiveSolver):
        return diffrax.ConstantStepSize()
    return diffrax.PIDController(rtol=tolerance.relative, atol=tolerance.absolute, dtmax=tolerance.longest_step)
