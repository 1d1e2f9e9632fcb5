"""The command line of figures.py. A new subcommand is a function from its arguments to jobs."""

from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Callable, Container
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import NoReturn

from .accuracy import error_figure
from .bench import bench_figures
from .compare import comparison_table, error_comparison, training_comparison, with_names
from .errors import InputError, Unavailable, report
from .landscape import Sweep, find_program, landscape_figure
from .probes import probe_figure
from .publish import Job, Products, publish
from .run import Run, read_run
from .slices import slice_figure
from .tables import Table, error_table
from .training import functional_figure, mse_figure

Jobs = dict[str, Job]
Plan = Callable[[Namespace], Jobs]


def plan_all(args: Namespace) -> Jobs:
    run = read_run(args.folder)
    if args.program:
        find_program(args.program)
    jobs: Jobs = {
        "table": partial(error_table, run),
        "error": partial(error_figure, run),
        "functional": partial(functional_figure, run),
        "mse": partial(mse_figure, run),
        "probes": partial(probe_figure, run),
        **slice_jobs(run),
        "landscape": partial(landscape_figure, run, Sweep(), args.program),
    }
    if run.method == "Minimax":
        for kind, sweep in (("--frozen", Sweep(frozen="dual")), ("--network", Sweep("dual"))):
            jobs[f"landscape {kind} dual"] = partial(landscape_figure, run, sweep, args.program)
    return jobs


def slice_jobs(run: Run, name: str | None = None, time: float | None = None) -> Jobs:
    names = [name] if name is not None else run.slice_names()
    jobs: Jobs = {f"slice {each}": partial(slice_figure, run, each, time) for each in names}
    return jobs or {"slices": partial(slice_figure, run, None)}


def plan_slices(args: Namespace) -> Jobs:
    return slice_jobs(read_run(args.folder), args.slice, args.time)


def plan_landscape(args: Namespace) -> Jobs:
    given = {key: vars(args)[key] for key in ("from", "to", "count")}
    further = [f"--{key}={value}" for key, value in given.items() if value is not None]
    further += [f"--weight={weight}" for weight in args.weight]
    sweep = Sweep(args.network, args.step, args.frozen, further)
    return {"landscape": partial(landscape_figure, read_run(args.folder), sweep, args.program)}


def plan_compare(args: Namespace) -> Jobs:
    runs = with_names([read_run(folder) for folder in (args.folder, *args.others)], args.label)
    return {
        "table": partial(comparison_table, runs),
        "error": partial(error_comparison, runs),
        "training": partial(training_comparison, runs, args.step),
    }


def plan_bench(args: Namespace) -> Jobs:
    return {"bench": partial(bench_figures, args.files, args.label)}


def plan_one(make: Callable[..., Products], *options: str) -> Plan:
    """For a figure that is a function of a run and of the named options."""
    return lambda args: {
        args.command: partial(make, read_run(args.folder), *map(vars(args).get, options))
    }


def step_number(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise ArgumentTypeError(f"'{text}' is not a time step; they are counted from 1")
    return int(text)


def add_landscape_options(command: ArgumentParser) -> None:
    add = command.add_argument
    add("--network", choices=("primal", "dual"), default="primal", help="default: primal")
    add("--step", type=step_number, default=1, metavar="N", help="the time step (default: 1)")
    add("--frozen", choices=("p", "dual"), help="what the primal loss holds fixed (default: p)")
    add("--weight", action="append", default=[], help="such as W3[46,60] or b1[60]; repeatable")
    add("--from", type=float, metavar="VALUE", help="the first value of a weight (default: -1)")
    add("--to", type=float, metavar="VALUE", help="the last value (default: 1)")
    add("--count", type=int, metavar="N", help="the number of values (default: 101)")


class RaisingParser(ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(message)


def parse(arguments: list[str], parser_type: type[ArgumentParser] = ArgumentParser) -> Namespace:
    parser = parser_type(
        description="Draws figures and tables from the output folders of ekeland.",
        epilog="`%(prog)s DIR` is short for `%(prog)s all DIR`.",
    )
    subparsers = parser.add_subparsers(dest="command", metavar="KIND", required=True)

    def add(name: str, plan: Plan, text: str, *, may_skip: bool = False) -> ArgumentParser:
        command = subparsers.add_parser(name, help=text, description=f"Draws {text}.")
        command.set_defaults(plan=plan, may_skip=may_skip)
        if plan is plan_bench:
            command.set_defaults(folder=Path())
        else:
            command.add_argument("folder", type=Path, metavar="DIR", help="a run's output folder")
        command.add_argument("--output", type=Path, help="where to write (default: DIR/figures)")
        command.add_argument("--format", choices=("png", "pdf", "svg"), default="png")
        return command

    everything = add("all", plan_all, "all that apply to a run", may_skip=True)
    add("table", plan_one(error_table), "the error table, as Markdown, CSV and LaTeX")
    add("error", plan_one(error_figure), "the error and its bound against time")
    functional = add("functional", plan_one(functional_figure, "step"), "the functional's terms")
    mse = add("mse", plan_one(mse_figure, "step"), "the MSE within a step and across steps")
    add("probes", plan_one(probe_figure), "the solution at the probes against time")
    slices = add("slices", plan_slices, "the solution beside its error")
    landscape = add("landscape", plan_landscape, "the loss of Minimax against single weights")
    compare = add("compare", plan_compare, "several runs together", may_skip=True)
    bench = add("bench", plan_bench, "reports of `ekeland bench` together")

    bench.add_argument("files", type=Path, nargs="+", metavar="FILE.json")
    bench.add_argument("--label", action="append", help="a name for each file, in their order")
    slices.add_argument("--slice", metavar="NAME", help="default: all")
    slices.add_argument("--time", type=float, help="an output time (default: the last)")
    add_landscape_options(landscape)
    compare.add_argument("others", type=Path, nargs="+", metavar="DIR", help="further runs")
    compare.add_argument("--label", action="append", help="a name for each run, in their order")
    for command in (functional, mse, compare):
        command.add_argument("--step", type=step_number, metavar="N", help="default: the last")
    for command in (everything, landscape):
        command.add_argument("--program", type=Path, help="the program ekeland")
    return parser.parse_args(with_kind(arguments, subparsers.choices))


def with_kind(arguments: list[str], kinds: Container[str]) -> list[str]:
    if not arguments or arguments[0] in kinds or arguments[0] in ("-h", "--help"):
        return arguments
    # Of two leading words the first is a misspelt KIND, which argparse will say.
    words = [argument for argument in arguments[:2] if not argument.startswith("-")]
    return arguments if len(words) == 2 else ["all", *arguments]


def draw(arguments: list[str]) -> dict[str, object]:
    """For the Python module: the figures themselves, and the texts of the tables."""
    products: dict[str, object] = {}
    try:
        args = parse(arguments, RaisingParser)
        for job in args.plan(args).values():
            with suppress(*([Unavailable] if args.may_skip else [])):
                for name, product in job().items():
                    products[name] = product.as_text() if isinstance(product, Table) else product
    except InputError as error:
        raise ValueError(str(error)) from None
    return products


def main(arguments: list[str]) -> int:
    args = parse(arguments)
    try:
        folder = args.output or args.folder / "figures"
        return publish(args.plan(args), folder, args.format, may_skip=args.may_skip)
    except (InputError, OSError) as error:
        return report(error)
