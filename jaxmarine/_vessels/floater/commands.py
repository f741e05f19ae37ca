"""The command that finds linear responses and their statistics. It returns its exit status."""

import re
from collections.abc import Mapping

import numpy as np

from jaxmarine._vessels.floater.build.bodies import particulars
from jaxmarine._vessels.floater.build.craft import build_craft, require_upright
from jaxmarine._vessels.floater.build.seaways import build_grid, build_history
from jaxmarine._vessels.floater.pages.rao import rao_page
from jaxmarine._vessels.floater.results import rao as results
from jaxmarine._vessels.floater.results.assumptions import model_assumptions
from jaxmarine._vessels.floater.results.keys import HistorySummary, RaoResult
from jaxmarine._vessels.floater.results.statistics import sea_rao, sea_results, sea_warnings, statistics_columns
from jaxmarine._vessels.floater.schema.case import FloaterCase
from jaxmarine._vessels.output import DONE, NO_RESULT, Output
from jaxmarine.io.case.loading import Case
from jaxmarine.io.results.content import as_rows, make_result, to_csv

_MOST_STATION_ROWS = 500_000


def rao(case: FloaterCase, output: Output, *, given: Case | None = None) -> int:
    """`given` is the user's own case, if this one was made from it."""
    tables, craft = case._tables, build_craft(case)
    body, sizes, record = craft.body, particulars(craft.body), tables.simulation
    require_upright(case, sizes)
    grid = build_grid(case, body)
    record_waves = build_history(case, record, body) if record else None
    output.begin(warned := case.warnings + _one_of_a_kind(body.warnings(grid) + sea_warnings(craft)))
    failures, history = [], None
    with output.progress() as progress:
        progress("Solving for the RAOs", 0.05)
        curves = results.curves_of(results.solve(body, grid), craft.points)
        solved = [curves.rao]
        files: dict[str, Mapping[str, object]] = {"rao.csv": results.rao_columns(curves)}
        result = RaoResult(
            name=case.name,
            method=tables.method,
            particulars=sizes,
            natural_periods_s=curves.periods,
            rows=as_rows(files["rao.csv"]),
            assumptions=[*tables.assumptions, *model_assumptions(tables)],
            warnings=list(warned),
        )
        if cancelling := results.cancellations(body):
            result["cancellation_wave_lengths_m"] = cancelling
        if (stations := curves.rao.stations) is not None:
            if len(result["rows"]) * stations.size <= _MOST_STATION_ROWS:
                files["loads.csv"] = results.station_columns(curves.rao)
            else:
                result["warnings"].append(
                    f"loads.csv would pass {_MOST_STATION_ROWS} rows, and is left out; ask for fewer waves."
                )
        if craft.seas:
            progress("Summing over the seas", 0.4)
            solved.append(sea_rao(craft))
            in_seas, warnings = sea_results(craft, solved[-1])
            result = {**result, **in_seas, "warnings": result["warnings"] + warnings}
            if "statistics" in result:
                files["statistics.csv"] = statistics_columns(result["statistics"])
        if record and record_waves:
            progress("Integrating the time history", 0.7)
            record_grid, seaway = record_waves
            solved.append(results.solve(body, record_grid))
            history = results.history_columns(
                solved[-1],
                craft.points,
                seaway,
                height=record.height_m or 0.0,
                period=record.period_s or record.tp_s or 0.0,
                duration=record.duration_s,
                seed=record.seed,
            )
            if history is None:
                failures.append("The time history needs over two million steps; shorten simulation.duration_s.")
            else:
                files["history.csv"] = history
                result["history"] = {name: _summary(column) for name, column in history.items() if name != "time_s"}
    if not all(np.isfinite(each.motions).all() for each in solved):
        failures.append("The equation of motion has no solution in some waves; check the mass, stiffness and damping.")
    result["warnings"] += failures
    page = rao_page(result, craft, curves, history, against=tables.plot_axis, mirror=tables.mirrored)
    texts = {name: to_csv(columns) for name, columns in files.items()}
    status = NO_RESULT if failures else DONE
    return output.finish(make_result("rao", given or case, result), page, warned=warned, files=texts, status=status)


def _summary(history: np.ndarray) -> HistorySummary:
    return HistorySummary(rms=float(np.sqrt(np.mean(history**2))), largest=float(np.abs(history).max()))


def _one_of_a_kind(warnings: list[str]) -> list[str]:
    """The first of any warnings that differ only in their numbers."""
    kinds = [re.sub(r"[\d.]+", "", warning) for warning in warnings]
    return [warning for index, warning in enumerate(warnings) if kinds[index] not in kinds[:index]]
