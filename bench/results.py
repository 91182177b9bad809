"""The outcomes of race.py as Markdown tables and as a work-precision figure."""

from __future__ import annotations

import statistics
from pathlib import Path

import matplotlib
from contest import Outcome, Ratio, ratio
from matplotlib.figure import Figure

# A heading, the peer, and our entry.
AGAINST_HEYOKA = [
    ("Compiled", "heyoka batch", "compiled"),
    ("Interpreted", "heyoka batch", "interpreted"),
    ("One run", "heyoka scalar", "scalar"),
]
AGAINST_OTHERS = [(peer, peer, "compiled") for peer in ["odeint", "GSL", "CVODE", "SciPy"]]

CURVES = {
    "compiled": ("episeries, compiled", "#D55E00", "o-"),
    "interpreted": ("episeries, interpreted", "#E69F00", "s-"),
    "scalar": ("episeries, one run", "#D55E00", "o:"),
    "heyoka batch": ("heyoka, batch", "#0072B2", "^-"),
    "heyoka scalar": ("heyoka, scalar", "#0072B2", "^:"),
    "odeint": ("odeint RKF78", "#009E73", "D:"),
    "GSL": ("GSL rk8pd", "#56B4E9", "v:"),
    "CVODE": ("CVODE", "#CC79A7", "P:"),
    "SciPy": ("SciPy", "#000000", "x:"),
}


def speed_up(o: Outcome, peer: str, ours: str) -> Ratio | None:
    return ratio(o.seconds[peer], o.seconds[ours]) if peer in o.seconds else None


def cell(r: Ratio | None) -> str:
    return "not reached" if r is None else f"**{r}, a loss**" if r.median < 1 else str(r)


def print_row(cells: list[str]) -> None:
    print("| " + " | ".join(cells) + " |")


def print_table(outcomes: list[Outcome], columns: list[tuple[str, str, str]], own: bool) -> None:
    """With `own`, also the time of our compiled tier and its share of the peak rate."""
    more = ["µs a run", "Of peak"] if own else []
    print_row(["Model", "Error", *(heading for heading, _, _ in columns), *more])
    print("|---" * (2 + len(columns) + len(more)) + "|")
    ratios = [[speed_up(o, peer, ours) for _, peer, ours in columns] for o in outcomes]
    for o, row in zip(outcomes, ratios):
        time = 1e6 * statistics.median(o.seconds["compiled"])
        figures = [f"{time:.3g}", f"{statistics.median(o.peak_shares):.0%}"] if own else []
        print_row([o.model, f"{o.target:.0e}".replace("-0", "-"), *map(cell, row), *figures])
    means = [statistics.geometric_mean(r.median for r in column if r) for column in zip(*ratios)]
    figures = [f"{mean:.2f}" if mean < 10 else f"{mean:.0f}" for mean in means]
    print_row(["Geometric mean", "", *figures, *("" for _ in more)])


def print_tables(outcomes: list[Outcome]) -> None:
    for peers, columns in [("heyoka", AGAINST_HEYOKA), ("the others", AGAINST_OTHERS)]:
        for daily in [False, True]:
            print(f"\nTimes as fast as {peers}, {'daily' if daily else 'final'} values\n")
            print_table([o for o in outcomes if o.daily == daily], columns, peers == "heyoka")


def draw(outcomes: list[Outcome], path: Path) -> None:
    models = list(dict.fromkeys(o.model for o in outcomes))
    figure = Figure(figsize=(2 + 2 * len(models), 6.5), layout="constrained")
    panels = figure.subplots(2, len(models), sharex=True, sharey=True, squeeze=False)
    for daily, row in enumerate(panels):
        for model, panel in zip(models, row):
            shown = [o for o in outcomes if o.model == model and o.daily == daily]
            for name, (label, colour, style) in CURVES.items():
                errors = [o.errors[name] for o in shown if name in o.errors]
                times = [
                    1e6 * statistics.median(o.seconds[name]) for o in shown if name in o.errors
                ]
                panel.loglog(errors, times, style, color=colour, label=label, markersize=4)
            panel.set_title(f"{model}, {'daily' if daily else 'final'}", fontsize=10)
            panel.set_xticks([1e-12, 1e-9, 1e-6])
            panel.minorticks_off()
            panel.grid(color="0.9")
        row[0].set_ylabel("Microseconds a run")
    figure.supxlabel("Achieved error", fontsize=10)
    figure.legend(*panels[0][0].get_legend_handles_labels(), loc="outside upper center", ncols=5)
    with matplotlib.rc_context({"svg.fonttype": "none"}):
        figure.savefig(path, metadata={"Date": None, "Creator": None})
    print(f"\nThe figure is in {path}")
