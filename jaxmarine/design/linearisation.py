"""A chain's derivatives by the variables, in two layers: the loads', and the assessment's under modelled loads."""

from concurrent.futures import Executor, Future
from typing import Any, NamedTuple

import equinox as eqx
import jax
import jax.numpy as jnp
import numpy as np
from jaxtyping import Array, Float

from jaxmarine._numerics.arrays import Scalar
from jaxmarine._numerics.compiling import quick_jit, top_jit
from jaxmarine._numerics.packing import Layout, pack
from jaxmarine.design.chain import Chain, Loads, Samples, pool, steady_jit
from jaxmarine.design.problem import log_usage
from jaxmarine.design.space import DesignSpace


class LoadModel(eqx.Module):
    """Loads near the design `anchor`, with their logarithms linear in the variables' unit scale."""

    anchor: Float[Array, " variable"]
    loads: Loads
    slopes: Loads

    def at(self, unit: Float[Array, " variable"]) -> Loads:
        shift = unit - self.anchor
        return jax.tree.map(lambda load, slope: load * jnp.exp(slope @ shift / load), self.loads, self.slopes)


class Linearisation(eqx.Module):
    """Every run's samples at the design `anchor`, and their derivatives by the variables' unit scale."""

    anchor: Float[Array, " variable"]
    chain: Chain
    samples: Samples
    slopes: Samples

    @quick_jit
    def model(self, weights: Array | float = 1.0, *, steadied: bool = True) -> LoadModel:
        """With the slopes that the optimiser steers by, or if not `steadied`, with the chain's own."""
        loads, slopes = (pool(self.chain.runs, one, weights) for one in (self.samples, self.slopes))
        return LoadModel(self.anchor, loads, self.chain.modelled_slopes(loads, slopes) if steadied else slopes)


class Outputs(NamedTuple):
    """What the optimiser steers by, and every response by name, each in the unit that ends its name."""

    log_mass: Scalar
    log_damage: Float[Array, " spot"]
    log_usage: Float[Array, " place"]
    log_responses: dict[str, Scalar]
    responses: dict[str, Scalar]


def linearise(chain: Chain, space: DesignSpace, unit: Float[Array, " variable"]) -> Linearisation:
    """Simulate the design at `unit`, with derivatives."""
    d_steady, steady = steady_jit(chain)(_linearise_steady)(chain, space, unit)
    d_by_run, (by_run, status) = _linearise_runs(chain, space, unit)
    # On the host, results are free of the devices that the runs were spread over.
    samples, slopes = jax.device_get((Samples(by_run, steady, status), Samples(d_by_run, d_steady, status)))
    return Linearisation(unit, chain, samples, slopes)


def compile_ahead(chain: Chain, space: DesignSpace, worker: Executor) -> tuple[Future, Future]:
    """Have a worker compile `linearise`'s runs and then `outputs_and_slopes`, which takes longer than running them."""
    unit = space.to_unit(space.start)

    def outputs() -> None:
        design = space.design(space.start)
        by_run, status = eqx.filter_eval_shape(chain.sample_runs, design)
        values = Samples(by_run, eqx.filter_eval_shape(chain.sample_steady, design), status)
        slopes = jax.tree.map(lambda leaf: jax.ShapeDtypeStruct((*leaf.shape, unit.size), leaf.dtype), values)
        shapes = (values, slopes._replace(status=status))
        blank = Linearisation(unit, chain, *jax.tree.map(lambda leaf: np.zeros(leaf.shape, leaf.dtype), shapes))
        _compile(_outputs_and_slopes, chain, space, blank.model(), unit)

    return worker.submit(_compile, _linearise_runs, chain, space, unit), worker.submit(outputs)


def _compile(program: Any, *arguments: Any) -> None:
    program.lower(*arguments).compile()


def outputs_and_slopes(chain: Chain, space: DesignSpace, model: LoadModel, unit: Any) -> tuple[Outputs, Outputs]:
    """The outputs at `unit` under the modelled loads, and their derivatives along a last axis, on the host.

    At the anchor of a model that is not steadied, both are those of the whole chain.
    """
    values, slopes, layout = _outputs_and_slopes(chain, space, model, jnp.asarray(unit))
    return layout.unpack(values), layout.unpack(slopes)


@top_jit
def _outputs_and_slopes(chain: Chain, space: DesignSpace, model: LoadModel, unit: Array) -> tuple[Array, Array, Layout]:
    def outputs(unit: Array) -> tuple[Array, tuple[Array, Layout]]:
        found = chain.assess_loads(space.design(space.from_unit(unit)), model.at(unit))
        responses = {name: constraint.value for name, constraint in found.constraints.items()}
        responses |= {
            f"{spot}_equivalent_stress_mpa": 1e-6 * stress for spot, stress in found.equivalent_stress.items()
        }
        responses |= found.responses | {"structure_mass_kg": found.structure_mass}
        if found.damage:
            responses["fatigue_life_years"] = found.life_years
        log_mass, log_damage, log_responses = jax.tree.map(
            jnp.log, (found.structure_mass, found.yearly_damage, found.responses)
        )
        values, layout = pack(Outputs(log_mass, log_damage, log_usage(found.constraints), log_responses, responses))
        return values, (values, layout)

    slopes, (values, layout) = chain.jacobian(outputs)(unit)
    return values, slopes, layout


@top_jit
def _linearise_runs(chain: Chain, space: DesignSpace, unit: Array) -> tuple[Any, Any]:
    def sample(unit: Array) -> tuple[Any, Any]:
        by_run, status = chain.sample_runs(space.design(space.from_unit(unit)))
        return by_run, (by_run, status)

    return jax.jacfwd(sample, has_aux=True)(unit)


def _linearise_steady(chain: Chain, space: DesignSpace, unit: Array) -> tuple[Any, Any]:
    return jax.jacfwd(lambda unit: (chain.sample_steady(space.design(space.from_unit(unit))),) * 2, has_aux=True)(unit)
