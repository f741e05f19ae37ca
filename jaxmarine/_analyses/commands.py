"""The commands that run a case, by name."""

from collections.abc import Mapping
from typing import Any, cast

from jaxmarine._analyses import design, sweep
from jaxmarine._analyses.hull_output import OutputWithHull
from jaxmarine._vessels.floater.commands import rao
from jaxmarine._vessels.floater.schema.case import FloaterCase
from jaxmarine._vessels.output import Output
from jaxmarine._vessels.registry import vessel_of
from jaxmarine.io.case import in_memory
from jaxmarine.io.case.loading import Case, load_case
from jaxmarine.io.errors import InputError

DESIGN_COMMANDS = {"evaluate": design.evaluate, "optimize": design.optimize, "sensitivity": design.sensitivity}


def run_command(
    command: str, case: Case, output: Output, *, restart: bool = False, additions: design.Additions | None = None
) -> int:
    """Run one of the commands that suit the case, and return its exit status. `restart` is the sweep's."""
    if command == "sweep":
        return sweep.sweep(case, output, restart=restart)
    output = OutputWithHull(output, vessel_of(case))
    if command in DESIGN_COMMANDS:
        return DESIGN_COMMANDS[command](case, output, additions or design.Additions())
    if command == "rao" and (hull := vessel_of(case).seakeeping_case()) is not None:
        return _rao(case, hull, output)
    return vessel_of(case).commands()[command](case, output)


def _rao(case: Case, hull: Mapping[str, Any], output: Output) -> int:
    """`rao` on the hull and the loading of a vessel with a structure."""
    try:
        return rao(cast(FloaterCase, load_case(hull)), output, given=case)
    except InputError as error:
        fault = str(error).removeprefix(f"{in_memory.PATH}: ")
        raise InputError(
            f"{case.path}: {fault if fault.startswith('rao') else f'as a floating body, {fault}'}"
        ) from None
