"""Runs the chosen comparisons, prints their tables and writes every measurement as JSON."""

import argparse
import json
import os
import platform
import sys
from dataclasses import asdict
from datetime import UTC, datetime
from importlib.metadata import version
from pathlib import Path
from typing import Any

from .accuracy import compare as accuracy
from .accuracy.problems import PROBLEMS
from .common import CORES, ROOT, BenchmarkError, run_ours, say
from .epochs import chart
from .epochs import compare as epochs

PACKAGES = ["torch", "jax", "jaxlib", "deepxde", "tensorflow-cpu", "scipy", "numpy"]

# The children inherit these. Without the first two, glibc returns each large temporary array to
# the kernel, and PyTorch spends much of its time in page faults.
PEER_ENVIRONMENT = {
    "MALLOC_MMAP_THRESHOLD_": str(2**32),
    "MALLOC_TRIM_THRESHOLD_": str(2**32),
    "CUDA_VISIBLE_DEVICES": "",
    "JAX_PLATFORMS": "cpu",
    "DDE_BACKEND": "tensorflow.compat.v1",
    "TF_CPP_MIN_LOG_LEVEL": "2",
    # Idle threads of SciPy's BLAS would spin on the cores that TensorFlow needs.
    "OPENBLAS_NUM_THREADS": "1",
    "PYTHONWARNINGS": "ignore:CUDA initialization",
}


def count(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"'{text}' is not a whole number of at least 1")
    return int(text)


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="scripts/peers", add_help=False, allow_abbrev=False)
    parser.add_argument("part", nargs="?", choices=["epochs", "accuracy"])
    parser.add_argument("--build", type=Path, default=ROOT / "build")
    parser.add_argument("--json", type=Path, default=Path("output/peers.json"))
    parser.add_argument("--rounds", type=count, default=3)
    parser.add_argument("--points", type=count, default=100_000)
    parser.add_argument("--processes", type=count, default=len(CORES))
    parser.add_argument("--decks", nargs="+", choices=list(PROBLEMS), default=list(PROBLEMS))
    parser.add_argument("--limit", type=count, default=600)
    parser.add_argument("--seeds", type=count, default=1)
    arguments = parser.parse_args()
    if len(CORES) % arguments.processes != 0:
        parser.error(f"--processes must divide the number of cores, which is {len(CORES)}")
    return arguments


def describe_machine(program: Path) -> dict[str, Any]:
    lines = Path("/proc/cpuinfo").read_text().splitlines()
    models = [line.partition(":")[2].strip() for line in lines if line.startswith("model name")]
    return {
        "date": datetime.now(UTC).isoformat(timespec="seconds"),
        "command": ["scripts/peers", *sys.argv[1:]],
        "hardware": {
            "processor": models[0] if models else platform.machine(),
            "cores": len(CORES),
            "system": platform.platform(),
            "load_at_start": os.getloadavg()[0],
        },
        "versions": {
            "ekeland": run_ours(program, "--version").removeprefix("ekeland ").strip(),
            "python": platform.python_version(),
            **{name: version(name) for name in PACKAGES},
        },
    }


def main() -> None:
    arguments = parse_arguments()
    program = arguments.build.resolve() / "ekeland"
    report = describe_machine(program)
    print(f"{report['hardware']['processor']}, cores: {len(CORES)}")
    print("; ".join(f"{name} {text}" for name, text in report["versions"].items()), end="\n\n")
    os.environ.update(PEER_ENVIRONMENT)

    def save() -> None:
        arguments.json.parent.mkdir(parents=True, exist_ok=True)
        arguments.json.write_text(json.dumps(report, indent=1, default=asdict) + "\n")

    # An unwritable file shows before the long work, and a failure keeps the part before it.
    save()
    if arguments.part != "accuracy":
        report["epochs"] = epochs.compare(
            program.parent / "benchmarks" / "peer_epoch",
            arguments.points,
            arguments.rounds,
            arguments.processes,
        )
        save()
        epochs.print_tables(report["epochs"])
        hardware = "{cores} cores of {processor}".format(**report["hardware"])
        chart.draw(report["epochs"], hardware, arguments.json.with_suffix(".png"))
    if arguments.part != "epochs":
        report["accuracy"] = []
        for deck in arguments.decks:
            for seed in range(1, arguments.seeds + 1):
                report["accuracy"].append(accuracy.compare(program, deck, seed, arguments.limit))
                save()
        accuracy.print_results(report["accuracy"])
    say(f"Wrote {arguments.json}")


if __name__ == "__main__":
    try:
        main()
    except (BenchmarkError, OSError) as error:
        sys.exit(f"error: {error}")
