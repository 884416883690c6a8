"""The numbers that the thesis's prose quotes: responses, durations and its calibration's basis."""

from collections.abc import Callable
from contextlib import suppress

import numpy as np
import pandas as pd

from analysis.errors import InputError
from analysis.paths import inputs_folder
from analysis.readers.templates import is_synthetic
from analysis.study import Cells
from analysis.tank.experiments import FISCAL_SHOCKS, PANDEMIC_SHOCKS, THESIS_HORIZON, Results
from analysis.tank.likelihood import THESIS_SAMPLE
from analysis.tank.series import sample_means
from analysis.tank.symbols import label

CONSUMPTION = ("consumption", "ricardian_consumption", "non_ricardian_consumption")
_HOURS = ("hours", "ricardian_hours", "non_ricardian_hours")
_FISCAL_ROWS = ["output", *CONSUMPTION, "investment", "inflation"]
_PANDEMIC_ROWS = ["output", *CONSUMPTION, *_HOURS, "nominal_wage", "inflation", "debt"]
_ESSAYS = {"fiscal": "Essay 1", "pandemic": "Essay 2"}
_SAMPLES = {"Essay 1": THESIS_SAMPLE, "Essay 2": (THESIS_SAMPLE[0], "2020Q1")}
_MEANS = {
    "real_rate": "Real interest rate, a quarter",
    "annual_real_rate": "Real interest rate, a year",
    "consumption": "Consumption over output",
    "consumption_taxes": "Consumption taxes over output",
    "debt": "Gross debt over annual GDP",
}
_INVESTMENT_MEANS = {
    "investment": "Private investment over output",
    "public_investment": "Public investment over output",
}
_GONE = 0.01  # of the peak: our reading of "practically dissipated"


def duration(response: pd.Series) -> int:
    """Return how many quarters a response keeps the sign of its impact, at most its length."""
    signs = np.sign(response.to_numpy())
    return int(np.append(signs != signs[0], True).argmax())


def return_quarter(response: pd.Series) -> float:
    """Return the quarter, the impact being the first, in which the impact's sign comes back."""
    first = duration(response)
    if first == len(response):
        return np.nan
    second = first + duration(response.iloc[first:])
    return second + 1 if second < len(response) else np.nan


def fading_time(response: pd.Series) -> int:
    """Return how many quarters pass before a response stays under 1% of its peak."""
    size = response.abs().to_numpy()
    return int(np.flatnonzero(size >= _GONE * size.max())[-1]) + 1


def fiscal_responses(results: Results) -> pd.DataFrame:
    cases = _fiscal_cases(results)
    table = _each(cases, _FISCAL_ROWS, lambda response: response.iloc[0])
    peak = _each(cases, ["non_ricardian_consumption"], pd.Series.max, "{}, at its peak")
    return pd.concat([table, peak])


def fiscal_durations(results: Results) -> pd.DataFrame:
    cases = _fiscal_cases(results)
    peak = _each(
        cases, ["non_ricardian_consumption"], lambda path: path.argmax() + 1, "{} peaks in quarter"
    )
    return pd.concat([_each(cases, _FISCAL_ROWS, duration), peak])


def pandemic_responses(results: Results) -> pd.DataFrame:
    return _each(_pandemic_cases(results), _PANDEMIC_ROWS, lambda response: response.iloc[0])


def pandemic_durations(results: Results) -> pd.DataFrame:
    cases = _pandemic_cases(results)
    fading = ["output", "consumption", "non_ricardian_consumption"]
    return pd.concat(
        [
            _each(cases, _PANDEMIC_ROWS, duration),
            _each(cases, ["non_ricardian_hours", "debt"], return_quarter, "{}: sign returns in"),
            _each(cases, fading, fading_time, "{}: practically gone after"),
        ]
    )


def restated(results: Results) -> pd.DataFrame:
    """Numbers that the text gives a second time, and differently."""
    impact = results.pandemic.responses("demand", 1).iloc[0]
    shares = results.pandemic.variance_decomposition([4], PANDEMIC_SHOCKS).loc[4, "ricardian_hours"]
    rows = {
        "Ricardian hours after the demand shock (Section 2.4.2)": impact["ricardian_hours"],
        "Non-Ricardian hours after the demand shock (Section 2.4.3)": impact["non_ricardian_hours"],
        "Demand's share of Ricardian hours, horizon 4 (Section 2.4.4)": shares["demand"],
        "Supply's share of Ricardian hours, horizon 4 (Section 2.4.4)": shares["supply"],
    }
    return pd.Series(rows).to_frame("Value")


def calibration_targets() -> pd.DataFrame:
    """Return the averages, in %, that the thesis quotes as the basis of each calibration."""
    return pd.read_csv(inputs_folder("tank") / "calibration_targets.csv", index_col="target")


def calibration(_: Results) -> pd.DataFrame:
    """Redo the arithmetic of equations 1.48 to 1.50 and of Section 2.3.2.6."""
    target = calibration_targets().T
    tax_base = target["consumption"] + target["investment"]
    rows = {
        "Discount factor": 1 / (1 + target["real_rate"] / 100),
        "Consumption tax rate": target["consumption_taxes"] / tax_base,
        "Labour tax rate": target["labour_taxes"] / target["wages"],
        "Capital tax rate": target["capital_taxes"] / (100 - target["wages"]),
        "Pandemic's persistence": 1 + target["forecast_error_2021"] / target["forecast_error_2020"],
    }
    return pd.DataFrame(rows).T.rename(columns=_ESSAYS)


def means(results: Results) -> Cells:
    return _means(results, _MEANS)


def investment_means(results: Results) -> Cells:
    return _means(results, _INVESTMENT_MEANS)


def _means(results: Results, rows: dict[str, str]) -> Cells:
    raw, samples = results.sample.raw, dict(_SAMPLES)
    table = pd.DataFrame(np.nan, index=list(rows), columns=list(samples))
    if raw is not None:
        used = results.sample.observations.index
        if (span := (str(used[0]), str(used[-1]))) != THESIS_SAMPLE:
            samples["Estimation sample"] = span
        for name, (first, last) in samples.items():
            with suppress(InputError):  # the series may not reach as far as the thesis's
                table[name] = sample_means(raw, first, last)
    synthetic = raw is not None and is_synthetic(raw)
    note = "These series are not installed." if table.isna().all(axis=None) else ""
    return Cells(table.rename(index=rows), synthetic=synthetic, note=note, external=True)


def _heading(shock: str, alternative: bool) -> str:
    return label(shock) + (", alternative share" if alternative else "")


def _fiscal_cases(results: Results) -> dict[str, pd.DataFrame]:
    return {
        _heading(shock, alternative): bands.mean.iloc[:THESIS_HORIZON]
        for alternative in (False, True)
        for shock in FISCAL_SHOCKS
        if (bands := results.bands.get((shock, "stand-in", alternative)))
    }


def _pandemic_cases(results: Results) -> dict[str, pd.DataFrame]:
    specification = results.parameters.specification
    return {
        _heading(shock, alternative): solution.responses(shock, THESIS_HORIZON)
        for alternative in (False, True)
        for shock in PANDEMIC_SHOCKS
        if (solution := results.solutions.get(("pandemic", specification, alternative)))
    }


def _each(
    cases: dict[str, pd.DataFrame],
    variables: list[str],
    measure: Callable[[pd.Series], float],
    row: str = "{}",
) -> pd.DataFrame:
    """Return one measure of some variables' responses, with a column for each case."""
    columns = {name: responses[variables].apply(measure) for name, responses in cases.items()}
    return pd.DataFrame(columns).rename(index=lambda variable: row.format(label(variable)))
