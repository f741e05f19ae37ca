"""From a ship's case to the event that `whipping` follows."""

import math

import jax
import jax.numpy as jnp
import numpy as np

from jaxmarine._numerics.arrays import as_float
from jaxmarine._vessels.metal.build import froude_numbers
from jaxmarine._vessels.ship.build.craft import SAMPLES_PER_PULSE, build_bubble
from jaxmarine._vessels.ship.build.hull import stations_and_lines
from jaxmarine._vessels.ship.schema.case import ShipCase
from jaxmarine.design.seagoing.seas import Courses
from jaxmarine.design.ship.event import Event, Waves
from jaxmarine.io.case.girder_waves import GirderWaveTable
from jaxmarine.io.case.limits import MOST_GIRDER_VALUES
from jaxmarine.io.formats.record_units import to_newtons
from jaxmarine.io.formats.records import read_record
from jaxmarine.loads.bubble import similitude_period
from jaxmarine.seakeeping import Seaway, WaveGrid, random_waves
from jaxmarine.seakeeping.strip.model import least_theory

_RING_DOWN = 3.0
_COMPONENTS = 400


def build_event(case: ShipCase, x: np.ndarray) -> Event:
    """Every load of the case on stations at `x`, sampled finely enough for the shortest and long enough for all."""
    tables = case._tables
    places = {
        f"{name}.{i}.x_m": load.x_m for name in ("slams", "loads") for i, load in enumerate(getattr(tables, name))
    }
    ends = (1.5 * x[0] - 0.5 * x[1], 1.5 * x[-1] - 0.5 * x[-2])
    for key, place in (places | {"girder.gauge_x_m": tables.girder.gauge_x_m}).items():
        if place is not None and not ends[0] - 1e-6 <= place <= ends[1] + 1e-6:
            raise case.error(key, f"is {place:g}, off the hull; put it between {x[0]:g} and {x[-1]:g}")
    records = [_history(case, index) for index in range(len(tables.loads))]
    # Each load's start, the end of its response, and the longest step that resolves it.
    spans = [(s.start_s, s.start_s + s.duration_s + _RING_DOWN, min(s.duration_s / 40.0, 0.005)) for s in tables.slams]
    spans += [(t[0], t[-1] + _RING_DOWN, min(float(np.median(np.diff(t))), 0.005)) for t, _ in records]
    if bubble := tables.bubble:
        pulse = float(similitude_period(bubble.tnt_equivalent_kg, bubble.depth_m))
        spans.append((0.0, bubble.duration_s, 0.5 * pulse / SAMPLES_PER_PULSE))
    if wave := tables.wave:
        period = wave.period_s or wave.tp_s or 0.0
        spans.append((0.0, period * (10.0 if wave.period_s else 100.0), min(period / 200.0, 0.05)))
    step, samples = _timing(case, spans or [(0.0, 0.01, 0.005)], x.size)
    time, forces = step * np.arange(samples), np.zeros((samples, x.size))
    for slam in tables.slams:
        phase = np.clip((time - slam.start_s) / slam.duration_s, 0.0, 1.0)
        forces += np.outer(1e3 * slam.peak_force_kn * np.sin(np.pi * phase), _shares(slam.x_m, x))
    for load, (times, values) in zip(tables.loads, records, strict=True):
        forces[1:] += np.outer(np.interp(time[1:], times, values, left=0.0, right=0.0), _shares(load.x_m, x))
    return Event(
        forces=as_float(forces),
        bubble=build_bubble(bubble) if bubble else None,
        waves=_waves(case, wave) if wave else None,
        step=as_float(step),
        damping_ratio=as_float(tables.girder.damping_ratio),
        water_density=as_float(tables.water.density_kg_m3),
    )


def _timing(case: ShipCase, spans: list[tuple[float, float, float]], stations: int) -> tuple[float, int]:
    given, (starts, ends, steps) = case._tables.simulation, zip(*spans, strict=True)
    duration, step = given.duration_s or max(ends), given.step_s or min(steps)
    if max(starts) >= duration:
        raise case.error("simulation.duration_s", f"ends before the load at {max(starts):g} s begins; lengthen it")
    if step > 4.0 * min(steps):
        raise case.error("simulation.step_s", f"is too long for the shortest load; use {4.0 * min(steps):.2g} or less")
    # Whole hundreds, so that similar cases share a compiled program.
    intervals = max(round(duration / step), 2) if given.step_s else 100 * math.ceil(duration / step / 100)
    if intervals * stations > MOST_GIRDER_VALUES:
        longest = step * MOST_GIRDER_VALUES / stations
        raise case.error(
            "simulation.duration_s", f"{duration:g} s is too long at steps of {step:.2g} s; use under {longest:.3g}"
        )
    return given.step_s or duration / intervals, intervals + 1


def _history(case: ShipCase, index: int) -> tuple[np.ndarray, np.ndarray]:
    load = case._tables.loads[index]
    record = read_record(case.path.parent / load.file, column=load.column, quantity="force")
    if record.time is None or record.time.size < 2 or record.time[0] < 0.0:
        raise case.error(f"loads.{index}.file", "needs a time_s column that starts at 0 or later, and two rows or more")
    factor, doubts = to_newtons(record)
    if warnings := record.warnings + doubts:
        case.warn(f"loads.{index}.file", " ".join(warnings))
    return record.time, factor * record.values


def _shares(at: float, x: np.ndarray) -> np.ndarray:
    """A unit force shared between the two nearest stations, with its moment kept."""
    left, shares = int(np.clip(np.searchsorted(x, at) - 1, 0, x.size - 2)), np.zeros(x.size)
    beyond = (at - x[left]) / (x[left + 1] - x[left])
    shares[left : left + 2] = 1.0 - beyond, beyond
    return shares


def _waves(case: ShipCase, table: GirderWaveTable) -> Waves:
    if table.period_s and table.height_m:
        frequencies, amplitudes = as_float([math.tau / table.period_s]), jnp.full(1, 0.5 * table.height_m + 0j)
    else:
        assert table.hs_m is not None and table.tp_s is not None
        # In even ratios the components have no common period, so the record does not repeat.
        frequencies = as_float(math.tau / table.tp_s * np.geomspace(0.55, 4.0, _COMPONENTS))
        seaway = Seaway(as_float(table.hs_m), as_float(table.tp_s), gamma=as_float(table.gamma))
        key = jax.random.key(case._tables.simulation.seed)
        amplitudes = jax.jit(random_waves)(seaway, WaveGrid(frequencies=frequencies), key)[0, 0]
    lines = stations_and_lines(case)[1]
    course = Courses(as_float([table.speed]), as_float([[math.radians(table.heading_deg)]]), frequencies[None])
    return Waves(lines, course, amplitudes, least_theory(1, froude_numbers([table.speed], float(lines.hull.length))))
