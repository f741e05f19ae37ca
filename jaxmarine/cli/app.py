"""The commands and their options."""

import os
import threading
from pathlib import Path
from typing import Annotated, Any

import typer

from jaxmarine import __version__
from jaxmarine._vessels.output import BAD_INPUT, INTERRUPTED
from jaxmarine._vessels.registry import kind_of_case
from jaxmarine._vessels.starters import STARTERS, write_starter
from jaxmarine.cli.fatigue import fatigue
from jaxmarine.cli.slam import slam
from jaxmarine.cli.terminal import Terminal, say
from jaxmarine.io import InputError, load_case
from jaxmarine.io.runnable import require_runnable
from jaxmarine.runtime import join_cluster, use_all_cores, use_compile_cache

app = typer.Typer(
    help="Differentiable design of marine craft. Exit status: 0 done, 1 no trustworthy result, 2 bad input.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)

CasePath = Annotated[Path, typer.Argument(metavar="CASE", help="The case file, in TOML.")]
Out = Annotated[Path | None, typer.Option("--out", metavar="DIR", help="The output folder. Default: out/CASE-COMMAND.")]
Json = Annotated[bool, typer.Option("--json", help="Print result.json, and nothing else, on standard output.")]
Overrides = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="KEY=VALUE", help="Change a key, as in hull.deadrise_deg=22. Repeatable."),
]
Seed = Annotated[int | None, typer.Option("--seed", metavar="N", help="The seed of the random seas.")]


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"jaxmarine {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """Take the options that come before a command."""
    if os.environ.get("JAX_ENABLE_X64", "1").lower() in ("0", "n", "no", "f", "false", "off"):
        raise InputError("JAX_ENABLE_X64: turns off the 64-bit floats that the commands need; unset it")
    use_compile_cache()


@app.command()
def new(
    name: Annotated[str, typer.Argument(help=f"One of: {', '.join(STARTERS)}.")],
    out: Annotated[Path, typer.Option("--out", metavar="DIR", help="The folder to write into.")] = Path(),
    as_json: Annotated[bool, typer.Option("--json", help="Print the files written, as JSON.")] = False,
) -> None:
    """Write a starter case, and the files that it needs."""
    Terminal(out, as_json).announce_starter(write_starter(name, out))


@app.command()
def optimize(
    case: CasePath, out: Out = None, as_json: Json = False, overrides: Overrides = None, seed: Seed = None
) -> None:
    """Find the lightest design that meets the constraints. Ctrl-C keeps the best so far."""
    _run("optimize", case, out, as_json, overrides, seed)


@app.command()
def evaluate(
    case: CasePath, out: Out = None, as_json: Json = False, overrides: Overrides = None, seed: Seed = None
) -> None:
    """Analyse the design as written: mass, loads, margins and fatigue life."""
    _run("evaluate", case, out, as_json, overrides, seed)


@app.command()
def sensitivity(
    case: CasePath, out: Out = None, as_json: Json = False, overrides: Overrides = None, seed: Seed = None
) -> None:
    """Differentiate each response by each variable."""
    _run("sensitivity", case, out, as_json, overrides, seed)


@app.command()
def sweep(
    case: CasePath,
    out: Out = None,
    as_json: Json = False,
    overrides: Overrides = None,
    seed: Seed = None,
    restart: Annotated[bool, typer.Option("--restart", help="Give up an unfinished sweep of another case.")] = False,
    distributed: Annotated[
        bool, typer.Option("--distributed", help="Share the work among a SLURM job's tasks.")
    ] = False,
    coordinator: Annotated[
        str | None, typer.Option(metavar="HOST:PORT", help="Or share it by hand: where rank 0 is to listen.")
    ] = None,
    processes: Annotated[int | None, typer.Option(min=1, metavar="N", help="How many processes share it.")] = None,
    rank: Annotated[int | None, typer.Option(min=0, metavar="N", help="This one's number, from 0.")] = None,
) -> None:
    """Run many sea states, speeds, seeds and designs. A sweep that was stopped resumes."""
    by_hand = {"coordinator": coordinator, "processes": processes, "rank": rank}
    given = {key: value for key, value in by_hand.items() if value is not None}
    if given and not distributed and len(given) < len(by_hand):
        raise InputError(
            f"--{min(by_hand.keys() - given.keys())}: missing; give all of --coordinator, --processes and --rank"
        )
    if rank is not None and processes is not None and rank >= processes:
        raise InputError(f"--rank: is {rank}; number the processes from 0 to {processes - 1}")
    if coordinator is not None and not coordinator.rpartition(":")[2].isdecimal():
        raise InputError(f"--coordinator: is '{coordinator}'; write a host and a port, as in node1:7654")
    cluster = given if given or distributed else None
    _run("sweep", case, out, as_json, overrides, seed, cluster=cluster, restart=restart)


@app.command()
def trim(case: CasePath, out: Out = None, as_json: Json = False, overrides: Overrides = None) -> None:
    """Find calm-water trim, resistance, power and porpoising against speed."""
    _run("trim", case, out, as_json, overrides, None)


@app.command()
def motions(
    case: CasePath, out: Out = None, as_json: Json = False, overrides: Overrides = None, seed: Seed = None
) -> None:
    """Simulate a planing boat in each of the case's conditions."""
    _run("motions", case, out, as_json, overrides, seed)


@app.command()
def rao(case: CasePath, out: Out = None, as_json: Json = False, overrides: Overrides = None, seed: Seed = None) -> None:
    """Find the linear responses of a ship, a catamaran or a platform, and their statistics."""
    _run("rao", case, out, as_json, overrides, seed)


@app.command()
def whipping(
    case: CasePath, out: Out = None, as_json: Json = False, overrides: Overrides = None, seed: Seed = None
) -> None:
    """Find a ship's or a catamaran's modes and its transient response."""
    _run("whipping", case, out, as_json, overrides, seed)


app.command()(slam)
app.command()(fatigue)


def _run(
    command: str,
    path: Path,
    out: Path | None,
    as_json: bool,
    overrides: list[str] | None,
    seed: int | None,
    *,
    cluster: dict[str, Any] | None = None,
    restart: bool = False,
) -> None:
    try:
        case = load_case(path, overrides=overrides or [])
        require_runnable(case, command)
        if seed is not None and case._tables.seed is not None:
            case = case.updated({"simulation.seed": seed})
        if kind_of_case(case).spreads_runs or command == "sweep":
            use_all_cores()
        if cluster is not None:
            _join(cluster)
        from jaxmarine._analyses.commands import run_command  # Only now is JAX imported.

        status = run_command(
            command, case, Terminal(out or Path("out", f"{path.stem}-{command}"), as_json), restart=restart
        )
    except KeyboardInterrupt:
        say("Interrupted before there was a result to keep.")
        status = INTERRUPTED
    raise typer.Exit(status)


def _join(cluster: dict[str, Any]) -> None:
    try:
        join_cluster(**cluster)
    except ValueError:
        raise InputError(
            "--distributed: found no cluster; start it with srun, or give --coordinator, --processes and --rank"
        ) from None


def main() -> None:
    try:
        app(prog_name="jaxmarine")
    except InputError as error:
        say(f"error: {error}")
        raise SystemExit(BAD_INPUT) from None
    except SystemExit as stop:
        if stop.code == INTERRUPTED and any(one.name.startswith("compiler") for one in threading.enumerate()):
            os._exit(INTERRUPTED)  # Python would wait for a compilation that cannot be stopped.
        raise
