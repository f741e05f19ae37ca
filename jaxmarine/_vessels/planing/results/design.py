"""A planing craft's own keys of a design's result, and the reasons to distrust it."""

from typing import TypedDict

import numpy as np

from jaxmarine._numerics.constants import GRAVITY
from jaxmarine._vessels.planing.results.comparison import Comparison, comparison_warnings, rule_comparison
from jaxmarine._vessels.planing.results.construction import STRUCTURE_ASSUMPTIONS
from jaxmarine._vessels.planing.results.rare_events import RareEvents, rare_event_warnings, rare_events
from jaxmarine._vessels.planing.results.rules import RuleResult, failed_check_warnings, rule_result
from jaxmarine._vessels.planing.results.service import ServiceResult, service_result, service_warnings
from jaxmarine._vessels.planing.results.whole_hull import WholeHullResult, whole_hull_result, whole_hull_warnings
from jaxmarine._vessels.planing.schema.service import ServiceTable
from jaxmarine.design import Evaluation, PlaningChain, PlaningCraft, loaded_boat
from jaxmarine.design.planing.scantlings import mass_breakdown
from jaxmarine.io.results.design import EvaluationResult
from jaxmarine.io.results.values import finite, floats, named_floats
from jaxmarine.planing import RunStatus

MODEL_ASSUMPTIONS = [
    "The seas are long-crested, in deep water, and are head seas unless the service gives headings. Speed and "
    "heading are constant in each sea state: the crew does not throttle for single waves, and the boat never broaches.",
    "Motions come from a strip theory fitted to Fridsma's towing tests, all in head seas. Its own error, about 15 % "
    "in mean peak acceleration, is not in the sampling interval.",
    "Rare slams are simulated, in short episodes that are drawn about steep wave groups and weighted by their "
    "chance. The waves are linear, and never break. No cycle counts as larger than the extreme load.",
    "Cycles are counted on three panels and a frame at each of about 16 stations, and each zone is judged by its "
    "worst. No zone is designed for less than a set share of the worst zone's pressure.",
    *STRUCTURE_ASSUMPTIONS,
    "Strength is first-ply failure by Tsai-Wu, with the extreme pressure and the extreme moment "
    "acting together. Fatigue ignores mean stress unless an S-N table asks for it.",
    "The centre of gravity and the gyradius stay as given when the structure's mass changes.",
]


class ZoneLoads(TypedDict):
    """Each interval covers 90 % of the sampling error."""

    zone: str
    panel_pressure_pa: float
    frame_pressure_pa: float
    sagging_moment_nm: float
    hogging_moment_nm: float
    slam_factor: float
    panel_pressure_interval_pa: list[float | None]
    frame_pressure_interval_pa: list[float | None]
    sagging_moment_interval_nm: list[float | None]
    hogging_moment_interval_nm: list[float | None]


class GirderLoads(TypedDict):
    """The extreme bending moments at stations along the hull. Where two zones meet, the station is listed twice."""

    x_m: list[float]
    sagging_moment_nm: list[float]
    hogging_moment_nm: list[float]


class HullResult(EvaluationResult, RuleResult):
    """What a planing craft's result holds on either basis."""

    total_mass_kg: float
    mass_by_part_kg: dict[str, float]


class PlaningResult(HullResult, ServiceResult, RareEvents):
    extreme_loads: list[ZoneLoads]
    girder_loads: GirderLoads
    extreme_cg_acceleration_g: float
    whole_hull: WholeHullResult | None
    rule_comparison: Comparison | None


class Sampling(TypedDict):
    """`run_s` is the record of all of a run's episodes together."""

    runs: int
    run_s: float
    episodes_per_run: int
    step_s: float
    strips: int


def hull_result(common: EvaluationResult, evaluation: Evaluation, craft: PlaningCraft) -> HullResult:
    return {
        **common,
        "total_mass_kg": float(loaded_boat(craft).mass),
        "mass_by_part_kg": named_floats(mass_breakdown(craft.boat.hull, craft.structure)),
        **rule_result(evaluation, craft),
    }


def design_result(
    common: EvaluationResult, evaluation: Evaluation, craft: PlaningCraft, service: ServiceTable
) -> PlaningResult:
    return {
        **hull_result(common, evaluation, craft),
        "extreme_loads": _extreme_loads(evaluation, craft),
        "girder_loads": _girder_loads(evaluation),
        "extreme_cg_acceleration_g": float(evaluation.assessment.details["cg_acceleration_m_s2"]) / GRAVITY,
        **service_result(evaluation, craft, service),
        "whole_hull": whole_hull_result(evaluation),
        **rare_events(evaluation, craft),
        "rule_comparison": rule_comparison(evaluation, craft),
    }


def _extreme_loads(evaluation: Evaluation, craft: PlaningCraft) -> list[ZoneLoads]:
    details = evaluation.assessment.details

    def interval(name: str, index: int) -> list[float | None]:
        return [finite(end[index]) for end in evaluation.detail_intervals[name]]

    return [
        ZoneLoads(
            zone=zone.name,
            panel_pressure_pa=float(details["panel_pressure_pa"][index]),
            frame_pressure_pa=float(details["frame_pressure_pa"][index]),
            sagging_moment_nm=float(details["sagging_moment_nm"][index]),
            hogging_moment_nm=float(details["hogging_moment_nm"][index]),
            slam_factor=float(details["slam_factor"][index]),
            panel_pressure_interval_pa=interval("panel_pressure_pa", index),
            frame_pressure_interval_pa=interval("frame_pressure_pa", index),
            sagging_moment_interval_nm=interval("sagging_moment_nm", index),
            hogging_moment_interval_nm=interval("hogging_moment_nm", index),
        )
        for index, zone in enumerate(craft.structure.zones)
    ]


def _girder_loads(evaluation: Evaluation) -> GirderLoads:
    details = evaluation.assessment.details
    return GirderLoads(
        x_m=floats(details["station_x_m"].ravel()),
        sagging_moment_nm=floats(details["sagging_along_nm"].ravel()),
        hogging_moment_nm=floats(details["hogging_along_nm"].ravel()),
    )


def sampling(chain: PlaningChain) -> Sampling:
    return {
        "runs": chain.runs.state.size,
        "run_s": chain.episodes * float(chain.timing.duration),
        "episodes_per_run": chain.episodes,
        "step_s": float(chain.timing.step),
        "strips": chain.strips,
    }


def warnings(evaluation: Evaluation, chain: PlaningChain, craft: PlaningCraft) -> list[str]:
    """Every reason but failed runs to distrust an evaluation."""
    messages = service_warnings(evaluation, craft.service) + rare_event_warnings(evaluation, craft)
    messages += comparison_warnings(rule_comparison(evaluation, craft), craft)
    messages += whole_hull_warnings(evaluation)
    messages += failed_check_warnings(evaluation, craft)
    if not np.isfinite(evaluation.assessment.details["power_w"]):
        messages.append(f"At the top speed the boat {RunStatus.NO_EQUILIBRIUM.message}.")
    return messages
