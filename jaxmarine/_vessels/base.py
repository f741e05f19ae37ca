"""What the commands need of one kind of vessel: its builders, its results, its pages and its sweep."""

import abc
from collections.abc import Callable, Mapping
from typing import Any, Generic, NamedTuple, TypeVar

import numpy as np

from jaxmarine._vessels.output import Files, Output
from jaxmarine.design import Evaluation
from jaxmarine.design.chain import Chain
from jaxmarine.design.optimiser.rounding import Stock
from jaxmarine.design.sweep.model import SeaModel
from jaxmarine.io.case.loading import Case
from jaxmarine.io.case.schema import CaseSchema
from jaxmarine.io.results.design import Estimator, EvaluationResult, ScantlingColumns
from jaxmarine.io.results.hull import HullView
from jaxmarine.report.document import Section

Schema = TypeVar("Schema", bound=CaseSchema)
Craft = TypeVar("Craft")
OwnChain = TypeVar("OwnChain", bound=Chain)
OwnResult = TypeVar("OwnResult", bound=EvaluationResult)
Command = Callable[[Case[Schema], Output], int]  # It returns its exit status.


class CaseStock(Stock):
    """Stock sizes, with the case that any of them make."""

    @abc.abstractmethod
    def case(self, values: Mapping[str, float]) -> Case:
        """The case of the craft that is built at rounded values."""


class SweepSpan(NamedTuple, Generic[Schema]):
    """The seas of a sweep: the least and most of Hs, Tp and speed, and the headings in degrees.

    `corners` are the case with every swept number at its least, and at its most.
    """

    hs: list[float]
    tp: list[float]
    speed: list[float]
    headings: list[float]
    gamma: float
    corners: list[Case[Schema]]


class SweepSubject(NamedTuple, Generic[Schema]):
    """A case as a sweep sees it.

    `build` gives the design for a case's tables, unchecked, and `check` raises `InputError` for an impossible case.
    The craft can work while its responses keep within `limits`. `range_warnings` says where a model is out of range
    at the ends of the span, and is called only if the warnings will be shown.
    """

    model: SeaModel
    build: Callable[[Schema], Any]
    check: Callable[[Case[Schema]], object]
    limits: dict[str, float]
    assumption: str
    range_warnings: Callable[[], list[str]] = list


class Judgement(NamedTuple):
    """What a finer model's verdict adds to a report's summary and its sections, and the model as files by name."""

    remarks: list[str]
    sections: list[Section]
    files: Files


class Vessel(abc.ABC, Generic[Schema, Craft, OwnChain, OwnResult]):
    """One case of one kind. A craft is all that the case describes, as one pytree in SI units."""

    def __init__(self, case: Case[Schema]) -> None:
        self.case = case

    # From the case to the physics.

    @abc.abstractmethod
    def build_craft(self) -> Craft:
        """It raises `InputError` for a craft that cannot exist."""

    @abc.abstractmethod
    def vary(self, craft: Craft, tables: Schema) -> Craft:
        """That craft with the numbers of other tables, unchecked."""

    @abc.abstractmethod
    def build_chain(self, *, search: bool) -> OwnChain:
        """The chain that checks a design, or with `search` the one that steers the optimiser."""

    def judges_evaluation(self) -> bool:
        """Whether `evaluate` runs the chain's finer model, as `optimize` always does on a buildable design."""
        return False

    def stock(self) -> CaseStock | None:
        """The sizes that an optimum is rounded to, for a kind that has a buildable design."""
        return None

    # From the physics to the result.

    @abc.abstractmethod
    def result(self, common: EvaluationResult, evaluation: Evaluation, craft: Craft) -> OwnResult:
        """The keys that every evaluation has, with the kind's own added."""

    @abc.abstractmethod
    def assumptions(self, chain: OwnChain) -> list[str]:
        """What the models assume, for the report."""

    def settings(self, chain: OwnChain) -> Mapping[str, object]:
        """Keys of the result that say how the chain was run."""
        return {}

    def estimator(self, chain: OwnChain) -> Estimator:
        """How the chain's derivatives are found."""
        return Estimator("exact")

    def range_warnings(self, chain: OwnChain, craft: Craft) -> list[str]:
        """Where a model is outside its range. These are shown before the wait."""
        return []

    def failures(self, status: np.ndarray, chain: OwnChain, craft: Craft) -> list[str]:
        """What went wrong in the runs whose status is not zero."""
        return []

    def warnings(self, evaluation: Evaluation, chain: OwnChain, craft: Craft) -> list[str]:
        """Every other reason to distrust an evaluation."""
        return []

    def shape_files(self, craft: Craft) -> Files:
        """The hull's surface and offsets by file name, for a kind that has a shape."""
        return {}

    def result_files(self, design: OwnResult) -> Files:
        """Any parts of an evaluation's result that are also written as tables, by file name."""
        return {}

    def hull_view(self) -> HullView | None:
        """How the hull's file was understood, if there is anything to say of that. Every report shows it."""
        return None

    def scantlings(self) -> ScantlingColumns:
        """The case's scantling table, if it has one."""
        return {}

    # From the result to the page.

    @abc.abstractmethod
    def sections(self, design: OwnResult, craft: Craft) -> list[Section]:
        """The kind's own parts of the report. The first shows the vessel."""

    def remarks(self, design: OwnResult, craft: Craft) -> list[str]:
        """What explains an evaluation's result, in a few sentences for its summary."""
        return []

    def judgement(self, evaluation: Evaluation) -> Judgement:
        """It is empty for an evaluation with no verdict."""
        return Judgement([], [], {})

    # Sweeps, and the kind's own commands.

    @abc.abstractmethod
    def sweep_subject(self, span: SweepSpan[Schema]) -> SweepSubject[Schema]:
        """It raises `InputError` if the case cannot be swept over this span."""

    def sweep_course(self) -> dict[str, list[float]]:
        """The speeds and headings of a sweep that gives none. There may be no default speed."""
        return {"heading_deg": [180.0]}

    def sweep_gamma(self) -> float:
        """The peak enhancement of a sweep that gives none."""
        return 1.0

    def seakeeping_case(self) -> Mapping[str, Any] | None:
        """The vessel as a floating body, in the keys of a case for `rao`, if it leaves that command to one."""
        return None

    def commands(self) -> Mapping[str, Command[Schema]]:
        """Those of the schema's `COMMANDS` that only this kind has."""
        return {}


AnyVessel = Vessel[Any, Any, Any, Any]
