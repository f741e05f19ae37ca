"""From a planing design case's tables to the craft and its chain."""

import dataclasses

import numpy as np

from jaxmarine._vessels.planing.build.boat import bare_boat, build_closure, check_loading, check_step, random_key
from jaxmarine._vessels.planing.build.limits import build_limits
from jaxmarine._vessels.planing.build.rules import build_rules, service_without_seas
from jaxmarine._vessels.planing.build.scantlings import build_structure
from jaxmarine._vessels.planing.build.service import build_service
from jaxmarine._vessels.planing.schema.case import PlaningCase, PlaningSchema
from jaxmarine.design import PlaningChain, PlaningCraft
from jaxmarine.design.planing.scantlings import with_structure
from jaxmarine.io.case.limits import MOST_DESIGN_STEPS, MOST_PLANING_RUN_STEPS, MOST_STRIP_STEPS
from jaxmarine.planing import Boat

_SEARCH_STREAM, _CHECK_STREAM = 2**20, 2**20 + 1


def build_boat(case: PlaningCase) -> Boat:
    """The case's boat, with the mass of its structure if it has one."""
    boat = bare_boat(case, case._tables)
    if case._tables.structure is not None:
        boat = with_structure(boat, build_structure(case._tables))
    check_loading(case, boat)
    return boat


def build_craft(case: PlaningCase) -> PlaningCraft:
    """The boat, structure, service and limits of a design case."""
    build_boat(case)
    craft = PlaningCraft(
        bare_boat(case, case._tables),
        build_structure(case._tables),
        service_without_seas(case._tables) if case._tables.by_rules_alone else build_service(case),
        build_limits(case._tables),
        closure=build_closure(case),
        rules=build_rules(case._tables),
    )
    strips, edges = case._tables.simulation.strips, np.asarray(craft.structure.edges)
    if np.diff(edges).min() * strips < 1.5 and not case._tables.by_rules_alone:
        raise case.error(
            "structure.zones",
            f"has a zone under 1.5 strips long; lengthen it, or raise simulation.strips from {strips}",
        )
    return craft


def vary(case: PlaningCase, craft: PlaningCraft, tables: PlaningSchema) -> PlaningCraft:
    return dataclasses.replace(craft, boat=bare_boat(case, tables), structure=build_structure(tables))


def build_chain(case: PlaningCase, *, search: bool = False) -> PlaningChain:
    """The chain with the case's seed and `check_runs`, or with `search` its `search_runs` in other seas.

    It has no survey yet.
    """
    settings, craft = case._tables.simulation, build_craft(case)
    check_step(case, craft.boat, speed=float(np.max(np.asarray(craft.service.speed))))
    chain = PlaningChain(
        craft,
        runs=settings.search_runs if search else settings.check_runs,
        key=random_key(case, _SEARCH_STREAM if search else _CHECK_STREAM),
        run_length=settings.run_s,
        step=settings.step_s,
        strips=settings.strips,
        gradient=settings.gradient or "pulses",
        surveyed=False,
    )
    steps, runs = chain.episodes * chain.timing.samples + chain.timing.lead, chain.runs.state.size
    if steps > (most := min(MOST_PLANING_RUN_STEPS, MOST_STRIP_STEPS // settings.strips)):
        fix = "lengthen simulation.step_s, or use more, shorter runs"
        raise case.error("simulation.run_s", f"needs {steps} steps, over the limit of {most}; {fix}")
    if steps * runs > MOST_DESIGN_STEPS:
        fix = f"use {MOST_DESIGN_STEPS // steps} or fewer"
        raise case.error(
            f"simulation.{'search' if search else 'check'}_runs",
            f"makes {steps * runs:.3g} steps, over the limit of {MOST_DESIGN_STEPS:g}; {fix}",
        )
    return chain
