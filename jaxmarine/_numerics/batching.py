"""Many independent runs in bounded memory, spread over the local devices."""

from collections.abc import Callable
from typing import Any

import equinox as eqx
import jax
import jax.numpy as jnp
import numpy as np
from jax.sharding import Mesh, NamedSharding, PartitionSpec

# An accelerator needs many runs at once to be busy. On a CPU, `vmap` only pushes the tables out of cache.
_ACCELERATOR_BATCH = 64


def runs_at_once(on_accelerator: int) -> int:
    """How many runs the local devices take together."""
    devices = jax.local_devices()
    return len(devices) * (1 if devices[0].platform == "cpu" else on_accelerator)


def replicated(shared: Any, runs: int) -> Any:
    """A copy on each device that so many runs use, which spares every later call the transfer."""
    return eqx.filter_shard(shared, NamedSharding(_mesh(runs), PartitionSpec()))


def _mesh(runs: int) -> Mesh:
    return Mesh(np.array(jax.local_devices()[:runs]), ("run",))


def map_members(member: Callable[[Any], Any], members: Any) -> Any:
    """Within one run of `map_runs`: in turn on a CPU, and all at once on an accelerator."""
    on_cpu = jax.local_devices()[0].platform == "cpu"
    return jax.lax.map(member, members) if on_cpu else jax.vmap(member)(members)


def map_runs(
    run: Callable[[Any, Any], Any], shared: Any, members: Any, *, on_accelerator: int = _ACCELERATOR_BATCH
) -> Any:
    """`run(shared, member)` for each member along the leading axis of `members`, stacked."""
    count = jax.tree.leaves(members)[0].shape[0]
    devices = jax.local_devices()[:count]
    batch = None if devices[0].platform == "cpu" else on_accelerator

    def in_turn(shared: Any, members: Any) -> Any:
        return jax.lax.map(lambda member: run(shared, member), members, batch_size=batch)

    if len(devices) == 1:
        return in_turn(shared, members)
    padded = jax.tree.map(lambda leaf: leaf[jnp.arange(count + -count % len(devices)) % count], members)
    spread = jax.shard_map(
        in_turn,
        mesh=_mesh(count),
        in_specs=(PartitionSpec(), PartitionSpec("run")),
        out_specs=PartitionSpec("run"),
        check_vma=False,
    )
    return jax.tree.map(lambda leaf: leaf[:count], spread(shared, padded))
