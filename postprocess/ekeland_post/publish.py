"""Makes figures and tables, and writes them to files."""

from collections.abc import Callable, Mapping
from pathlib import Path

from matplotlib.figure import Figure

from .errors import Failure, InputError, Unavailable, report, say
from .tables import Table

Products = Mapping[str, Figure | Table]  # by file name without the suffix
Job = Callable[[], Products]


def publish(jobs: Mapping[str, Job], folder: Path, picture_format: str, *, may_skip: bool) -> int:
    """Prints the path of each file. A job that fails sets the exit status, but stops no other."""
    if any(path.exists() and not path.is_dir() for path in (folder, *folder.parents)):
        raise InputError(f"{folder} cannot be a folder, as a file is in the way; choose --output")
    status = 0
    for kind, job in jobs.items():
        try:
            for name, product in job().items():
                write(product, folder / name, picture_format)
        except (InputError, Failure, OSError) as error:
            if may_skip and isinstance(error, Unavailable):
                say(f"skipped {kind}: {error}")
            else:
                status = max(status, report(error))
    return status


def write(product: Figure | Table, stem: Path, picture_format: str) -> None:
    stem.parent.mkdir(parents=True, exist_ok=True)
    if isinstance(product, Table):
        for suffix, text in product.as_text().items():
            Path(f"{stem}.{suffix}").write_text(text, encoding="utf-8")
            print(f"{stem}.{suffix}")
    else:
        product.savefig(f"{stem}.{picture_format}", dpi=150)
        print(f"{stem}.{picture_format}")
