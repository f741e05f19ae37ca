"""The sizes at which a metal vessel's variables can be built."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from jaxmarine._vessels.base import CaseStock
from jaxmarine.io.case.framing import MetalStockTable
from jaxmarine.io.case.loading import Case, with_numbers

_PLATE_MM = np.concatenate([np.arange(2.0, 8.0, 0.5), np.arange(8, 30), np.arange(30, 60, 2), np.arange(60, 301, 5)])
_FREE_STEPS = 200


class MetalStock(CaseStock):
    """Main dimensions and spacings are rounded first. `build` gives the craft of a case's tables."""

    def __init__(self, case: Case, table: MetalStockTable, build: Callable[[Any], Any]) -> None:
        self._case, self._table, self._build, self._bounds = case, table, build, case._tables.bounds()
        self.stages = [[name for name in self._bounds if name.endswith(end)] for end in ("_m", "spacing_mm")]
        self.coupled = []

    def choices(self, name: str, values: Mapping[str, float]) -> np.ndarray:
        (lower, _, upper), table = self._bounds[name], self._table
        steps = {
            "spacing_mm": table.spacing_step_mm,
            "height_mm": table.size_step_mm,
            "width_mm": table.size_step_mm,
            "_m": 1e-3 * table.spacing_step_mm,
        }
        if step := next((step for end, step in steps.items() if name.endswith(end)), None):
            sizes = np.round(step * np.arange(np.floor(lower / step), np.ceil(upper / step) + 1), 6)
        elif name.endswith("_mm"):
            sizes = np.unique(table.plate_mm or _PLATE_MM)
        else:
            sizes = np.array([float(f"{value:.5g}") for value in np.linspace(lower, upper, _FREE_STEPS + 1)])
        within = sizes[(sizes >= lower) & (sizes <= upper)]
        return within if within.size else np.array([upper])

    def rounded(self, values: Mapping[str, float]) -> dict[str, float]:
        def safe(name: str, value: float) -> float:
            sizes = self.choices(name, values)
            return float(sizes[min(int(np.searchsorted(sizes, value * (1.0 - 1e-4))), sizes.size - 1)])

        return {name: safe(name, value) for name, value in values.items()}

    def craft(self, values: Mapping[str, float]) -> Any:
        return self._build(with_numbers(self._case._tables, values))

    def case(self, values: Mapping[str, float]) -> Case:
        return self._case.updated({"variables": None, **values})
