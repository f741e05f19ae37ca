"""Size a boat's deadrise, core and frames with jax.grad and optax, by autodiff through the whole chain."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import jax
import jax.numpy as jnp
import optax

import jaxmarine as jm

# One head sea, to keep it short.
SERVICE = "service={scatter='monterey_bay_1996.csv', hours_per_year=1000, port_above_hs_m=1.0, limiting_sea=false, "
SERVICE += "periods_per_height=1, speeds=[{up_to_hs_m=1.0, speed_kn=25}], crew_x_m=5.5}"
VARIABLES = "variables={'hull.deadrise_deg'=[16, 32], 'structure.zones.*.core_mm'=[10, 60], "
VARIABLES += "'structure.zones.*.frame.height_mm'=[40, 250]}"
LIMITED = ("skin_life_years", "core_life_years", "frame_life_years", "installed_power_kw")


def problem(runs: int, **settings: Any) -> tuple[jm.design.DesignSpace, Callable]:
    """The variables, and a loss of their values on a scale from 0 to 1 between their bounds."""
    case = jm.io.load_case(Path(__file__).with_name("patrol_boat.toml"), overrides=[SERVICE, VARIABLES])
    space, craft = jm.io.build_space(case), jm.io.build_craft(case)
    chain = jm.design.PlaningChain(craft, runs=runs, key=jax.random.key(0), **settings)

    def loss(unit: jax.Array) -> tuple[jax.Array, tuple[jax.Array, jax.Array]]:
        found = chain.assess(space.design(space.from_unit(unit)))
        limits = {name: limit for name, limit in found.constraints.items() if name.endswith(LIMITED)}
        excess = jm.design.Assessment.of(found.structure_mass, constraints=limits).excess
        return jnp.log(found.structure_mass) + 50.0 * excess, (found.structure_mass, found.life_years)

    return space, jax.jit(jax.value_and_grad(loss, has_aux=True))


def descend(space: jm.design.DesignSpace, loss_and_gradient: Callable, steps: int) -> jax.Array:
    optimiser, unit = optax.adam(optax.cosine_decay_schedule(0.05, steps), b2=0.9), space.to_unit(space.start)
    state = optimiser.init(unit)
    for step in range(steps):
        (_, (mass, life)), gradient = loss_and_gradient(unit)
        print(f"step {step}: {mass:.0f} kg, and a life of {life:.3g} years")
        updates, state = optimiser.update(gradient, state)
        unit = jnp.clip(optax.apply_updates(unit, updates), 0.0, 1.0)
    return unit


if __name__ == "__main__":
    jm.runtime.use_all_cores()
    space, loss_and_gradient = problem(runs=16, gradient="pulses")
    values = space.from_unit(descend(space, loss_and_gradient, steps=60))
    print(*(f"{name} = {value:.1f}" for name, value in zip(space.names, values, strict=True)), sep="\n")
