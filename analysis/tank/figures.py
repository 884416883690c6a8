"""Figures of responses and variance shares."""

import textwrap
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from analysis import plotting
from analysis.plotting import COLOURS, new_figure, plain
from analysis.tank.bands import Bands
from analysis.tank.experiments import FISCAL_SHOCKS, Results, given_values, with_equal_shocks
from analysis.tank.observations import estimation_note
from analysis.tank.solver import solve
from analysis.tank.symbols import label
from analysis.tank.text_tables import CONSUMPTION

_PANELS = (
    "output",
    *CONSUMPTION,
    "investment",
    "hours",
    "ricardian_hours",
    "non_ricardian_hours",
    "nominal_wage",
    "inflation",
    "interest_rate",
    "debt",
)
_TAXES = ("consumption_tax", "labour_tax", "capital_tax")
_PANDEMIC_EXTRAS = ("spending", "public_investment", "real_wage", "price_level")
_SPECIFICATION_STYLES: dict[str, dict[str, Any]] = {
    "published": {"color": COLOURS["published"]},
    "minimal": {"color": plotting.GREEN, "linestyle": "--"},
    "consistent": {"color": COLOURS["ours"]},
}
_UNIT = "% from the steady state"
_SHORT_HORIZON = 20
_NOTE_WIDTH = 110


def fiscal_responses(shock: str, alternative: bool, results: Results) -> Figure | None:
    """Figures 1.1 to 1.4: our posterior's bands if there are data, else the stand-in's."""
    parameters = results.parameters
    has_data = results.posterior is not None and not results.sample.simulated
    source = "posterior" if has_data else "stand-in"
    bands = results.bands.get((shock, source, alternative))
    if bands is None:
        return None
    other, other_name = None, ""
    if alternative:
        other = results.bands[shock, source, False].mean
        other_name = f"Mean with {parameters.fiscal.non_ricardian_share:.0%} non-Ricardians"
    elif has_data:
        other = results.bands[shock, "stand-in", False].mean
        other_name = f"Around {given_values(results)}"

    variables = (*_PANELS, shock, *_TAXES)
    figure, axes = _grid(variables, columns=4, height=7.2)
    for axis, variable in zip(axes, variables, strict=True):
        _band(axis, bands, variable, parameters.horizon)
        if other is not None:
            _reference(axis, other[variable].iloc[: parameters.horizon], other_name)
    origin = (
        f"from our posterior. {estimation_note(results.sample)}"
        if has_data
        else f"around {given_values(results)}, independent of one another and as spread out as "
        "the published intervals. Not estimated on data."
    )
    return _finished(figure, axes, f"Bands: {bands.solved:,} draws {origin}")


def pandemic_responses(shock: str, alternative: bool, results: Results) -> Figure | None:
    """Figures 2.1 to 2.4."""
    parameters = results.parameters
    solution = results.by_specification(shock, alternative).get(parameters.specification)
    if solution is None:
        return None
    responses = solution.responses(shock, parameters.horizon)
    usual = results.pandemic.responses(shock, parameters.horizon)
    usual_name = f"{parameters.pandemic.non_ricardian_share:.0%} non-Ricardians"
    name = f"{parameters.alternative_share:.0%} non-Ricardians" if alternative else usual_name
    variables = (*_PANELS, *_PANDEMIC_EXTRAS)
    figure, axes = _grid(variables, columns=4, height=7.0)
    for axis, variable in zip(axes, variables, strict=True):
        axis.plot(responses[variable], color=COLOURS["ours"], label=name)
        if alternative:
            _reference(axis, usual[variable], usual_name)
    return _finished(figure, axes)


def estimated_responses(results: Results) -> Figure | None:
    """Consumption's responses under our posterior, against those at the given parameters."""
    if results.posterior is None:
        return None
    figure, axes = _consumption_grid(FISCAL_SHOCKS)
    name = "Truth" if results.sample.simulated else f"At {given_values(results)}"
    for shock, row in zip(FISCAL_SHOCKS, axes.reshape(2, -1), strict=True):
        given = results.fiscal.responses(shock, _SHORT_HORIZON)
        for axis, variable in zip(row, CONSUMPTION, strict=True):
            _band(axis, results.bands[shock, "posterior", False], variable, _SHORT_HORIZON)
            _reference(axis, given[variable], name)
    return _finished(figure, axes, estimation_note(results.sample))


def specifications(shocks: Sequence[str], results: Results) -> Figure:
    """Consumption's responses to two shocks under each specification."""
    figure, axes = _consumption_grid(shocks)
    for shock, row in zip(shocks, axes.reshape(2, -1), strict=True):
        for name, solution in results.by_specification(shock).items():
            responses = solution.responses(shock, _SHORT_HORIZON)
            for axis, variable in zip(row, CONSUMPTION, strict=True):
                axis.plot(responses[variable], label=label(name), **_SPECIFICATION_STYLES[name])
    return _finished(figure, axes)


def shock_sizes(results: Results) -> Figure:
    """Output's variance decomposition with equal shocks, and with their estimated sizes."""
    parameters, horizons = results.parameters, range(1, 41)
    solutions = {
        "Every shock of size 0.01, as in the thesis": solve(
            with_equal_shocks(parameters.fiscal), parameters.specification
        ),
        "Each shock at its own size": results.fiscal,
    }
    figure, axes = new_figure(1, 2, height=3.6, sharey=True)
    for axis, (title, solution) in zip(axes, solutions.items(), strict=True):
        shares = solution.variance_decomposition(horizons).xs("output", level="variable")
        axis.stackplot(shares.index, shares.fillna(0).T, labels=map(label, shares), linewidth=0)
        axis.set(title=title, xlabel="Horizon (quarters)", xlim=(1, 40), ylim=(0, 100))
    axes[0].set_ylabel("Share of output's variance (%)")
    figure.legend(*axes[0].get_legend_handles_labels(), loc="outside upper center", ncols=4)
    return figure


def _grid(variables: Sequence[str], columns: int, height: float) -> tuple[Figure, np.ndarray]:
    figure, axes = new_figure(len(variables) // columns, columns, height=height, sharex=True)
    for axis, variable in zip(axes.flat, variables, strict=True):
        axis.axhline(0, color=plotting.BLACK, linewidth=0.6)
        axis.set_title(textwrap.fill(label(variable), 90 // columns), fontsize=8)
        axis.tick_params(labelsize=7.5)
        axis.xaxis.set_major_locator(MaxNLocator(4, integer=True, steps=[1, 2, 5, 10]))
        axis.yaxis.set_major_locator(MaxNLocator(4, steps=[1, 2, 5, 10]))
    return figure, axes.ravel()


def _consumption_grid(shocks: Sequence[str]) -> tuple[Figure, np.ndarray]:
    figure, axes = _grid(CONSUMPTION * len(shocks), columns=len(CONSUMPTION), height=4.6)
    for shock, axis in zip(shocks, axes[:: len(CONSUMPTION)], strict=True):
        axis.set_ylabel(label(shock), fontweight="bold")
    return figure, axes


def _band(axis: Any, bands: Bands, variable: str, horizon: int) -> None:
    mean, low, high = (f[variable].iloc[:horizon] for f in (bands.mean, bands.low, bands.high))
    colour = COLOURS["ours"]
    axis.plot(mean, color=colour, label="Mean")
    axis.fill_between(mean.index, low, high, color=colour, alpha=0.2, linewidth=0, label="90% band")


def _reference(axis: Any, response: pd.Series, name: str) -> None:
    axis.plot(response, color=COLOURS["published"], linestyle="--", linewidth=1.3, label=name)


def _finished(figure: Figure, axes: np.ndarray, note: str = "") -> Figure:
    caption = plain(textwrap.fill(note, _NOTE_WIDTH))
    figure.supxlabel(f"Quarters after the shock\n{caption}".strip(), fontsize=8.5)
    figure.supylabel(_UNIT, fontsize=9)
    handles, names = axes[0].get_legend_handles_labels()
    if len(handles) > 1:
        figure.legend(handles, names, loc="outside upper center", ncols=len(handles))
    return figure
