"""The shortest epochs of all contestants, as bars."""

from pathlib import Path

from matplotlib.figure import Figure

from .compare import PEERS, Result, of_kind, shortest


def draw(results: list[Result], processor: str, path: Path) -> None:
    figure = Figure(figsize=(2.2 * len(results), 3.2), constrained_layout=True)
    figure.suptitle(f"Milliseconds for an epoch of Minimax; {processor}")
    contestants = [(peer, by_hand) for by_hand in (False, True) for peer in PEERS]
    names = ["ekeland", *(peer + ", by hand" * by_hand for peer, by_hand in contestants)]
    colours = ["C3", *("C9" if by_hand else "C0" for _, by_hand in contestants)]
    panels = figure.subplots(1, len(results), sharey=True, squeeze=False)[0]
    for panel, result in zip(panels, results, strict=True):
        theirs = [shortest(of_kind(result.entries, *contestant)) for contestant in contestants]
        times = [1e3 * seconds for seconds in (min(result.our_seconds), *theirs)]
        panel.bar_label(panel.barh(names, times, color=colours), fmt="%.0f", padding=2)
        panel.set_title(str(result.size), fontsize="small")
        panel.set_xticks([])
        panel.margins(x=0.3)
        panel.spines[["top", "right", "bottom"]].set_visible(False)
    panels[0].invert_yaxis()
    figure.savefig(path)
