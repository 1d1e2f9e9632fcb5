"""The reports of `ekeland bench`, side by side. See docs/bench.md."""

import json
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from .drawing import new_figure
from .errors import InputError, reading
from .fields import literal

NEWEST_FORMAT = 1
# The kernels of each chart, with their titles.
CHARTS = {
    "bench-networks": {
        "mlp_evaluation": "MLP evaluation",
        "loss_and_gradient": "loss and gradient",
    },
    "bench-algebra": {"fma_peak": "FMA peak", "gemm": "GEMM", "gauss_newton": "Gauss–Newton"},
    "bench-sampling": {"uniform_sampling": "uniform points", "sobol_sampling": "Sobol points"},
    "bench-trains": {
        "tensor_contraction": "contraction",
        "tensor_rounding": "rounding",
        "tensor_evaluation": "evaluation",
        "cross_approximation": "cross approximation",
    },
    "bench-solves": {"mlp_solve": "whole solve, MLP", "tensor_solve": "whole solve, Tensor"},
}
# For the kernels that count no operations. More is always better.
POINTS_A_SECOND = {"uniform_sampling", "sobol_sampling", "tensor_evaluation"}
CALLS_A_MINUTE = {"tensor_rounding", "cross_approximation", "mlp_solve", "tensor_solve"}


@dataclass(frozen=True)
class Report:
    label: str
    # By kernel and case; None where the result was wrong.
    rates: dict[str, dict[str, float | None]]


def read_report(path: Path, label: str | None) -> Report:
    with reading(path):
        report = json.loads(path.read_bytes())
        if report["format"] > NEWEST_FORMAT:
            raise InputError(f"{path} has format {report['format']}; use a newer postprocess/")
        rates: dict[str, dict[str, float | None]] = {}
        for entry in report["measurements"]:
            sizes = {"d": entry["dimension"], "width": entry["width"], "points": entry["points"]}
            # That of a solve is a result, and can differ between back ends.
            sizes["rank"] = None if entry["kernel"].endswith("solve") else entry.get("rank")
            case = [entry["precision"], *(f"{key} {n:,}" for key, n in sizes.items() if n)]
            rate = entry["gflops"]
            if entry["correct"] and entry["kernel"] in CALLS_A_MINUTE:
                rate = 60 / entry["best_seconds"]
            elif entry["correct"] and rate is None:
                rate = entry["points"] / entry["best_seconds"] / 1e6
            rates.setdefault(entry["kernel"], {})[", ".join(case)] = rate
        name = f"{path.stem}: {report['backend']}, {report['threads']} threads"
        return Report((label or name) + (" (quick)" if report["quick"] else ""), rates)


def draw_bars(panel: Axes, reports: Sequence[Report], kernel: str) -> None:
    cases = list(dict.fromkeys(case for each in reports for case in each.rates.get(kernel, {})))
    height = 0.8 / len(reports)
    for index, report in enumerate(reports):
        rates = report.rates.get(kernel, {})
        places = [cases.index(case) - 0.4 + (index + 0.5) * height for case in rates]
        lengths = [rate or 0 for rate in rates.values()]
        bars = panel.barh(places, lengths, height, color=f"C{index}")
        texts = ["wrong" if rate is None else f"{rate:.4g}" for rate in rates.values()]
        panel.bar_label(bars, texts, padding=2, fontsize="x-small")
    panel.set_yticks(range(len(cases)), cases, fontsize="x-small")
    panel.invert_yaxis()
    panel.margins(x=0.15)
    unit = "million points / s" if kernel in POINTS_A_SECOND else "GFLOP/s"
    panel.set_xlabel("calls / min" if kernel in CALLS_A_MINUTE else unit)


def bench_figures(paths: Sequence[Path], labels: Sequence[str] | None) -> dict[str, Figure]:
    if labels and len(labels) != len(paths):
        raise InputError(f"there are {len(paths)} files; give --label for each, or for none")
    reports = [read_report(path, labels[i] if labels else None) for i, path in enumerate(paths)]
    figures = {}
    for name, kernels in CHARTS.items():
        # Reports of earlier versions have no trains and no solves.
        if not any(kernel in report.rates for report in reports for kernel in kernels):
            continue
        figure, panels = new_figure("ekeland bench", len(kernels))
        figure.set_figheight(3 + 1.2 * len(reports))
        for panel, (kernel, title) in zip(panels, kernels.items(), strict=True):
            draw_bars(panel, reports, kernel)
            panel.set_title(title)
        names = [literal(report.label) for report in reports]
        below = {"loc": "upper right", "bbox_to_anchor": (1, -0.12), "fontsize": "x-small"}
        panels[0].legend(panels[0].containers, names, **below)
        figures[name] = figure
    return figures
