"""The reports of `evaluate` and `optimize`."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import Final

import numpy as np

from jaxmarine.io.results.design import BuildableResult, Context, EvaluationResult, OptimumResult
from jaxmarine.report import design_plots as plots
from jaxmarine.report.document import Document, Plot, Section, Table, number
from jaxmarine.report.sensitivity_pages import sensitivity_section

_TOTALS: Final = ("structure_mass_kg", "fatigue_life_years")
_VERDICTS = {
    "converged": "The search converged, and the design meets every constraint in seas that the search never saw.",
    "feasible": (
        "The design meets every constraint in unseen seas, but may not be the best: the search had not "
        "settled, or a limit left no room for its sampling margin."
    ),
    "infeasible": "No design within the bounds meets every constraint. This is the nearest that the search came.",
    "unconfirmed": (
        "The design still failed in unseen seas after tightening. Raise simulation.check_runs and search_runs."
    ),
    "failed_runs": "Some runs failed, so the loads are not known. Do not use this design.",
    "interrupted": "The search was interrupted. This is the best design so far; evaluate it before use.",
}
_DIRECT_VERDICTS = {
    "converged": "The search converged, and the design meets every constraint.",
    "feasible": "The design meets every constraint, but may not be the best: the search had not settled.",
    "unconfirmed": "The design still failed after tightening. Raise optimize.max_simulations.",
    "failed_runs": "The analysis gave no number for some response. Do not use this design.",
}


def evaluation_page(context: Context, result: EvaluationResult, own: list[Section], remarks: list[str]) -> Document:
    failing = sum(not check["met"] for check in result["constraints"])
    responses = [[name, number(value)] for name, value in result["responses"].items()]
    summary: list[str | Table] = [
        *filter(None, [f"{_mass_sentence(result)} {life_sentence(result)}".strip()]),
        *remarks,
        f"It fails {failing} of {len(result['constraints'])} constraints." if failing else "Every constraint is met.",
        *([Table("Responses", ["", "value"], responses)] if responses else []),
        _constraints("The most used constraints", {"value": result}, _most_used(result, 10)),
    ]
    return Document(
        context["name"],
        summary,
        [*_with_margins(result, own, [], None), Section("Assumptions", [context["assumptions"]])],
    )


def optimum_page(
    context: Context,
    result: OptimumResult,
    own: list[Section],
    remarks: list[str],
    *,
    built_sections: Sequence[Section] = (),
    built_remarks: Sequence[str] = (),
) -> Document:
    before, after, binding = result["baseline"], result["optimum"], result["binding_constraints"]
    designs, blocking = {"before": before, "after": after}, result["blocking_constraints"]
    totals = [
        [key, *(number(design[key]) for design in designs.values())] for key in _TOTALS if before[key] or after[key]
    ]
    totals += [[name, *(number(d["responses"][name]) for d in designs.values())] for name in after["responses"]]
    variables = [
        [name, number(before["variables"][name], 4), number(value, 4)] for name, value in after["variables"].items()
    ]
    verdict = (_VERDICTS if context["random_seas"] else _VERDICTS | _DIRECT_VERDICTS)[result["status"]]
    failing = sum(not check["met"] for check in before["constraints"])
    summary: list[str | Table] = [Table("Before and after", ["", *designs], totals + variables)]
    if blocking:
        summary.append(_constraints("Constraints that are not met", designs, blocking))
    elif binding:
        summary.append(_constraints("Constraints that bind, the most costly first", designs, binding))
    outcome = [verdict, _mass_sentence(after, before), life_sentence(after)]
    if failing:
        outcome.append(f"The starting design fails {failing} of its constraints.")
    summary.append(" ".join(filter(None, outcome)))
    summary += [*remarks, *_bound_sentences(result["variables_on_bounds"])]
    sections = _with_margins(after, own, binding, before)
    if built := result["buildable"]:
        summary.append(" ".join([_rounding_sentence(built), *built_remarks]))
        sections[1:1] = [_buildable(built), *built_sections]
    if points := result["trade_off"]:
        caption = (
            "The least mass for each target life. Each design keeps the optimum's margin for sampling, so its "
            "estimated life is longer than its target. Only the filled point was confirmed afresh."
        )
        lost = ", ".join(number(point["life_years"]) for point in points if point["structure_mass_kg"] is None)
        if lost:
            caption += f" No design within the bounds meets a target of {lost} years with that margin."
        sections.insert(
            -1, Section("Mass against life", [Plot(caption, partial(plots.plot_trade_off, points=points), 2.8)])
        )
    search = "The design each time that the loads were worked out."
    if context["random_seas"]:
        search += " The search keeps a margin for sampling error, so its usage settles below 1."
    sections.insert(
        1,
        Section(
            "Convergence",
            [
                Plot(
                    search,
                    partial(plots.plot_convergence, history=result["history"], objective=result["objective"]),
                    2.8,
                )
            ],
        ),
    )
    if result["sensitivities"]:
        sections.append(
            sensitivity_section(
                result["sensitivities"], context, "These are from the search's last simulation, close to the optimum."
            )
        )
    return Document(context["name"], summary, [*sections, Section("Assumptions", [context["assumptions"]])])


def _with_margins(
    design: EvaluationResult, own: list[Section], binding: list[str], baseline: EvaluationResult | None
) -> list[Section]:
    """A vessel's own sections, with the margins after the first and every constraint at the end."""
    every = _constraints("Every constraint", {"value": design}, [check["name"] for check in design["constraints"]])
    count = min(sum(check["usage"] is not None for check in design["constraints"]), plots.SHOWN_MARGINS)
    margins = partial(plots.plot_margins, design=design, binding=binding, baseline=baseline, shown=count)
    caption = "The most used constraints." + (" Those in orange bind, with any margin for sampling." if binding else "")
    shown = [Section("Margins", [Plot(caption, margins, 1.1 + 0.18 * count)])] if count else []
    return [*own[:1], *shown, *own[1:], Section("Constraints", [every])]


def _bound_sentences(on_bounds: Mapping[str, str]) -> list[str]:
    return [
        f"On their {side} bounds, which a better design may lie beyond: {', '.join(names)}."
        for side in ("lower", "upper")
        if (names := [name for name, bound in on_bounds.items() if bound == side])
    ]


def _rounding_sentence(built: BuildableResult) -> str:
    verdict = "It meets every constraint in a new analysis" if built["confirmed"] else "It FAILS a constraint"
    return (
        f"In the sizes that a yard can build, the structure weighs {number(built['structure_mass_kg'])} kg: "
        f"rounding costs {number(built['rounding_cost_kg'])} kg. {verdict}. See buildable.toml and scantlings.csv."
    )


def _buildable(built: BuildableResult) -> Section:
    columns = built["scantlings"]
    rows = [
        ["" if cell is None else cell if isinstance(cell, str) else f"{cell:.4g}" for cell in row]
        for row in zip(*columns.values(), strict=True)
    ]
    table = Table("Scantlings", [name.replace("_mm", ", mm") for name in columns], rows)
    used = _constraints("Its most used constraints", {"value": built}, _most_used(built, 8))
    note = "Sections that do not say otherwise show the continuous optimum."
    if built["corrections"]:
        name = max(built["corrections"], key=lambda name: built["corrections"][name])
        note = (
            f"It took {built['rounds']} rounds, since the finer model raised {len(built['corrections'])} usages, "
            f"and {name} most, by a factor of {number(built['corrections'][name])}. {note}"
        )
    return Section("The buildable design", [f"{_rounding_sentence(built)} {life_sentence(built)} {note}", table, used])


def _constraints(title: str, designs: dict[str, EvaluationResult], names: Sequence[str]) -> Table:
    checks = [{check["name"]: check for check in design["constraints"]} for design in designs.values()]
    rows = [
        [
            name,
            *(number(by_name[name]["value"]) for by_name in checks),
            number(checks[-1][name]["limit"]),
            "yes" if checks[-1][name]["met"] else "NO",
        ]
        for name in names
    ]
    return Table(title, ["constraint", *designs, "limit", "met"], rows)


def _most_used(design: EvaluationResult, count: int) -> list[str]:
    return [
        check["name"] for check in sorted(design["constraints"], key=lambda c: (c["met"], -(c["usage"] or 0.0)))[:count]
    ]


def _mass_sentence(design: EvaluationResult, baseline: EvaluationResult | None = None) -> str:
    start = f", against {number(baseline['structure_mass_kg'])} kg at the start" if baseline else ""
    return f"The structure weighs {number(mass)} kg{start}." if (mass := design["structure_mass_kg"]) else ""


def life_sentence(design: EvaluationResult) -> str:
    if design["fatigue_life_years"] is None:
        return "The fatigue life is not known." if design["hot_spots"] else ""
    low, high = design["fatigue_life_interval_years"]
    interval = f" (90 % sampling interval {number(low)} to {number(high)})" if low != high else ""
    return f"The shortest fatigue life is {number(design['fatigue_life_years'])} years{interval}."


def life_without_slams(design: EvaluationResult, linear_life: float | None) -> str:
    if (design["fatigue_life_years"] or 0.0) < 0.999 * (linear_life or 0.0):
        return f"Without slams it would be {number(linear_life)} years."
    return (
        "That is linear theory's life, which is kept: the slams take more from the motions than they add in whipping."
    )


def worst_sea(design: EvaluationResult, seas: list[str]) -> list[str]:
    """A sentence on the sea, of those named, that does the shortest-lived hot spot the most damage."""
    if design["fatigue_life_years"] is None:
        return []
    spot = plots.shortest_lived(design)[0]
    damage = np.array(spot["yearly_damage_by_sea_state"], dtype=float)
    sea, share = seas[damage.argmax()].replace("\n", ", "), damage.max() / damage.sum()
    return [f"The shortest life is at {spot['name']}, which takes {100 * share:.0f} % of its damage in {sea}."]
