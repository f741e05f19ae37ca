"""The report of `sensitivity`, and the section that it shares with that of `optimize`."""

from functools import partial
from typing import Literal

import numpy as np
from matplotlib.figure import Figure

from jaxmarine.design.differences import RELATIVE_STEP
from jaxmarine.io.results.design import Context, SensitivityResult
from jaxmarine.report.document import BLUE, GREEN, Document, Plot, Section, Table, number

_SHOWN_VARIABLES = 12


def sensitivity_page(context: Context, result: SensitivityResult) -> Document:
    def strongest(response: str) -> list[str]:
        slopes = _elasticities(result, response)
        name = max(slopes, key=lambda name: abs(slopes[name]))
        return [response, number(result["responses"][response]), name, number(slopes[name])]

    shown = result["main_responses"][:3]
    rows = [
        [name, number(value, 4), *(_with_error(result, response, name) for response in shown)]
        for name, value in result["variables"].items()
    ]
    summary: list[str | Table] = [
        Table("Derivatives per unit of the variable", ["variable", "value", *shown], rows),
        *filter(None, [_estimator(result, context)]),
    ]
    every = Table(
        "The strongest variable of each response",
        ["response", "value", "variable", "% per %"],
        [*map(strongest, result["responses"])],
    )
    sections = [
        sensitivity_section(
            result, context, "The black lines show one standard error." if context["random_seas"] else ""
        ),
        Section("Every response", [every]),
        Section("Assumptions", [context["assumptions"]]),
    ]
    return Document(context["name"], summary, sections)


def _with_error(result: SensitivityResult, response: str, variable: str) -> str:
    slope, error = result["derivatives"][response][variable], result["standard_errors"][response][variable]
    return number(slope) + (f" +/- {number(error, 2)}" if slope and error and error > 1e-6 * abs(slope) else "")


def _estimator(result: SensitivityResult, context: Context) -> str:
    if not context["random_seas"]:
        return ""
    if result["estimator"] == "pulses":
        return "Derivatives are by autodiff through short episodes of sea, with the shape of each load's pulses held."
    if result["estimator"] == "exact":
        return "Derivatives through the motions are exact. Hard slams make them scatter; check their standard errors."
    if result["estimator"] == "differences":
        return (
            f"Derivatives through the motions are central differences over {RELATIVE_STEP:.0%} each way, in the same "
            "seas. All others are exact."
        )
    return (
        "Derivatives through the motions use the damped-tangent estimator, at "
        f"{number(result['tangent_damping_per_s'])} /s."
    )


def sensitivity_section(result: SensitivityResult, context: Context, note: str) -> Section:
    life = "Life is that of the shortest-lived hot spot alone." if "fatigue_life_years" in result["responses"] else ""
    caption = " ".join(filter(None, ["The strongest variables.", life, note, _estimator(result, context)]))
    return Section("Sensitivities", [Plot(caption, partial(_plot, result=result), 5.8)])


def _plot(figure: Figure, result: SensitivityResult) -> None:
    shown = result["main_responses"][:2]
    for view, response, colour in zip(
        figure.subplots(len(shown), squeeze=False).flat, shown, (BLUE, GREEN), strict=False
    ):
        title = {"structure_mass_kg": "Mass", "fatigue_life_years": "Shortest life"}.get(response, response)
        slopes, errors = _elasticities(result, response), _elasticities(result, response, "standard_errors")
        names = sorted(slopes, key=lambda name: abs(slopes[name]))[-_SHOWN_VARIABLES:]
        view.barh(
            names,
            [slopes[name] for name in names],
            xerr=[abs(errors[name]) for name in names],
            color=colour,
            height=0.65,
        )
        view.set(title=title, xlabel="% for 1 % more of the variable", ymargin=0.02)


def _elasticities(
    result: SensitivityResult, response: str, key: Literal["derivatives", "standard_errors"] = "derivatives"
) -> dict[str, float]:
    """The relative change of a response for a relative change of each variable."""
    value = result["responses"][response] or np.nan
    return {name: (slope or 0.0) * result["variables"][name] / value for name, slope in result[key][response].items()}
