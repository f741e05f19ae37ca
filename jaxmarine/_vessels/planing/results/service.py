"""How a planing craft is driven through its service: its speeds, its hours, its crew's dose, and their warnings."""

import math
from typing import TypedDict

import jax
import numpy as np

from jaxmarine._numerics.constants import HOUR, KNOT
from jaxmarine._vessels.planing.schema.service import ServiceTable
from jaxmarine.design import Evaluation, PlaningCraft, Service
from jaxmarine.io.results.values import finite
from jaxmarine.planing import RunStatus
from jaxmarine.planing.dose import CrewDose, DoseRates, crew_dose
from jaxmarine.planing.validity import slowest_planing_speed
from jaxmarine.sea import peak_period

# In g rms: half as much again as the 0.275 that NORDFORSK (1987) allows on the bridge of a fast small craft.
_UNBEARABLE = 0.41
_MOST_HOURS_LOST = 0.5  # Of those planned.
_NAMED_FAILURES = 6
_WORKING_DAYS = 220.0


class SeaStateRow(TypedDict):
    """`speed_m_s` is the speed really held, and zero where the boat stays in port.

    With a crew's limit, `crew_acceleration_rms_g` is that of the speed trials, which the load runs repeat with
    more scatter. Where hours are lost, `highest_hs_m` is the highest sea of this period and heading that it can bear.
    `airborne_runs` is how many of the `runs` would hold a flight if their seas were ordinary ones.
    """

    hs_m: float
    tz_s: float
    heading_deg: float
    ordered_speed_m_s: float
    speed_m_s: float
    hours_per_year: float
    hours_lost_per_year: float
    highest_hs_m: float | None
    crew_acceleration_rms_g: float
    load_runs_acceleration_rms_g: float
    vibration_dose_m_s1_75: float | None
    runs: int | None
    airborne_runs: int | None
    flights_per_hour: float | None


class EnvelopeLine(TypedDict):
    """At one heading, the speed that is held against wave height and period."""

    heading_deg: float
    hs_m: list[float]
    tz_s: list[float]
    speed_m_s: list[float]


class Dose(TypedDict):
    """By ISO 2631-1 and ISO 2631-5:2018, at the helm, in an average day under way and in a career of such days."""

    hours_per_day: float
    days_per_year: float
    eight_hour_rms_m_s2: float
    vibration_dose_m_s1_75: float
    spinal_stress_mpa: float
    risk_factor: float


class ServiceResult(TypedDict):
    """`damage_share_below_planing` is the shortest-lived hot spot's, in seas that are taken below planing speed."""

    mean_speed_m_s: float
    hours_at_sea_per_year: float
    hours_lost_per_year: float
    damage_share_below_planing: float | None
    sea_states: list[SeaStateRow]
    speed_envelope: list[EnvelopeLine]
    crew_dose: Dose | None


def service_result(evaluation: Evaluation, craft: PlaningCraft, table: ServiceTable) -> ServiceResult:
    states, details = _sea_states(evaluation, craft.service, table), evaluation.assessment.details
    below_planing = np.asarray(details["held_speed_m_s"]) < slowest_planing_speed(craft.boat)
    return {
        "mean_speed_m_s": float(np.average(details["held_speed_m_s"], weights=details["hours_at_sea"])),
        "hours_at_sea_per_year": sum(state["hours_per_year"] for state in states),
        "hours_lost_per_year": sum(state["hours_lost_per_year"] for state in states),
        "damage_share_below_planing": finite(_damage_shares(evaluation)[below_planing].sum()),
        "sea_states": states,
        "speed_envelope": _envelope(states),
        "crew_dose": _dose(evaluation, table),
    }


def service_warnings(evaluation: Evaluation, service: Service) -> list[str]:
    details, messages = evaluation.assessment.details, []
    hours, acceleration = np.asarray(details["hours_at_sea"]), np.nan_to_num(details["crew_acceleration_rms_g"])
    if (too_hard := acceleration > _UNBEARABLE).any():
        worst = int(np.argmax(acceleration))
        remedy = (
            "Lower service.crew_limit_rms_g" if service.crew_limit_rms is not None else "Set service.crew_limit_rms_g"
        )
        messages.append(
            f"No crew could bear this profile: the helm's rms acceleration is over {_UNBEARABLE:g} g for "
            f"{hours[too_hard].sum():.3g} hours a year, and {acceleration[worst]:.2f} g in {sea_name(service, worst)}. "
            f"The structure is judged for a ride that the boat would not be given. {remedy}; 0.275 is usual."
        )
    planned = float(np.sum(service.exposure)) / HOUR
    if (lost := planned - hours.sum()) > _MOST_HOURS_LOST * planned:
        messages.append(
            f"The crew's limit keeps the boat in port for {lost:.0f} of its {planned:.0f} hours a year, which load "
            "nothing. Check the limit, or lower service.port_above_hs_m so that the hours go to seas that it can bear."
        )
    return messages


def failures(status: np.ndarray, states: np.ndarray, service: Service) -> list[str]:
    """What went wrong in which sea state, for each kind of failed run."""
    pairs, counts = np.unique(np.stack([states, status], axis=1)[status != 0], axis=0, return_counts=True)
    messages = [
        f"{count} of {np.sum(states == state)} runs in {sea_name(service, state)}, "
        f"with {service.speed[state] / KNOT:.3g} kn ordered, failed, and were left out: "
        f"the boat {RunStatus(code).message}."
        for (state, code), count in zip(pairs, counts, strict=True)
    ]
    if len(messages) > _NAMED_FAILURES:
        return [*messages[:_NAMED_FAILURES], f"{counts[_NAMED_FAILURES:].sum()} more runs failed in other sea states."]
    return messages


def _damage_shares(evaluation: Evaluation) -> np.ndarray:
    """Each sea state's share in the damage of the shortest-lived hot spot."""
    by_state = np.asarray(max(evaluation.assessment.damage.values(), key=np.sum))
    return by_state / by_state.sum()


def sea_name(service: Service, state: int) -> str:
    tz = float(service.tp[state] / peak_period(1.0, gamma=service.gamma))
    heading = "" if service.heading is None else f", heading {math.degrees(service.heading[state]):.4g} degrees"
    return f"Hs {float(service.hs[state]):g} m, Tz {tz:.1f} s{heading}"


def _sea_states(evaluation: Evaluation, service: Service, table: ServiceTable) -> list[SeaStateRow]:
    service, details, record = jax.device_get(service), evaluation.assessment.details, evaluation.record
    tp_per_tz = float(peak_period(1.0, gamma=service.gamma))
    daily_dose = _doses(record["dose_rates"], table).vibration_dose if "dose_rates" in record else None

    def row(state: int) -> SeaStateRow:
        planned = float(service.exposure[state]) / HOUR
        in_port = details["hours_at_sea"][state] < 1e-6 * planned
        hours = 0.0 if in_port else float(details["hours_at_sea"][state])
        lost = round(max(planned - hours, 0.0), 6)
        return SeaStateRow(
            hs_m=float(service.hs[state]),
            tz_s=float(service.tp[state]) / tp_per_tz,
            heading_deg=180.0 if service.heading is None else round(math.degrees(service.heading[state]), 6),
            ordered_speed_m_s=float(service.speed[state]),
            speed_m_s=0.0 if in_port else float(details["held_speed_m_s"][state]),
            hours_per_year=hours,
            hours_lost_per_year=lost,
            highest_hs_m=finite(details["highest_hs_m"][state]) if lost else None,
            crew_acceleration_rms_g=0.0 if in_port else float(details["crew_acceleration_rms_g"][state]),
            load_runs_acceleration_rms_g=0.0 if in_port else float(details["load_runs_acceleration_rms_g"][state]),
            vibration_dose_m_s1_75=None if daily_dose is None or in_port else finite(daily_dose[state]),
            runs=int(record["runs"][state]) if "runs" in record else None,
            airborne_runs=int(record["airborne_runs"][state]) if "airborne_runs" in record else None,
            flights_per_hour=HOUR * float(record["flights_per_s"][state]) if "flights_per_s" in record else None,
        )

    return [row(state) for state in range(service.hs.size)]


def _envelope(states: list[SeaStateRow]) -> list[EnvelopeLine]:
    by_heading: dict[float, EnvelopeLine] = {}
    for state in states:
        heading = state["heading_deg"]
        line = by_heading.setdefault(heading, EnvelopeLine(heading_deg=heading, hs_m=[], tz_s=[], speed_m_s=[]))
        line["hs_m"].append(state["hs_m"])
        line["tz_s"].append(state["tz_s"])
        line["speed_m_s"].append(state["speed_m_s"])
    return list(by_heading.values())


def _dose(evaluation: Evaluation, table: ServiceTable) -> Dose | None:
    if "dose_rates" not in evaluation.record:
        return None
    hours = np.asarray(evaluation.assessment.details["hours_at_sea"])
    mean = DoseRates(*(hours @ by_state / hours.sum() for by_state in evaluation.record["dose_rates"]))
    dose = _doses(mean, table)
    return Dose(
        hours_per_day=table.crew_hours_per_day,
        days_per_year=_days_per_year(table),
        eight_hour_rms_m_s2=float(dose.eight_hour_rms),
        vibration_dose_m_s1_75=float(dose.vibration_dose),
        spinal_stress_mpa=1e-6 * float(dose.spinal_stress),
        risk_factor=float(dose.risk_factor),
    )


def _doses(rates: DoseRates, table: ServiceTable) -> CrewDose:
    dose = jax.jit(crew_dose)(rates, daily_time=table.crew_hours_per_day * HOUR, days_per_year=_days_per_year(table))
    return jax.device_get(dose)


def _days_per_year(table: ServiceTable) -> float:
    """One helmsman's: all the boat's hours, up to a working year. Beyond that, crews take turns."""
    return min(table.hours_per_year / table.crew_hours_per_day, _WORKING_DAYS)
