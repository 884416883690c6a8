"""The thesis's numbered tables."""

from collections.abc import Sequence

import pandas as pd

from analysis.study import Cells
from analysis.tank.experiments import PANDEMIC_SHOCKS, Results, with_equal_shocks
from analysis.tank.observations import estimation_note
from analysis.tank.parameters import Economy
from analysis.tank.priors import priors
from analysis.tank.solver import Solution, solve
from analysis.tank.symbols import INSTRUMENTS, SHOCKS, label

FISCAL_ROWS = (
    "output",
    "consumption",
    "ricardian_consumption",
    "non_ricardian_consumption",
    "investment",
    "public_investment",
    "spending",
    "inflation",
    "nominal_wage",
    "hours",
    "ricardian_hours",
    "non_ricardian_hours",
    "interest_rate",
)
PANDEMIC_ROWS = tuple(row for row in FISCAL_ROWS if row not in ("public_investment", "spending"))

# The calibrated parameters of each table, by the thesis's symbols.
_TECHNOLOGY = {
    "α1": "capital_share",
    "α3": "public_capital_elasticity",
    "δ": "depreciation",
    "δ_G": "public_depreciation",
    "φ_Y": "fixed_cost_ratio",
    "ψ2": "utilisation_cost",
    "χ": "investment_cost",
    "φ_IG,ss": "public_investment_share",
    "φ_B,ss": "debt_ratio",
}
_PREFERENCES = {
    "β": "discount_factor",
    "σ": "risk_aversion",
    "φ": "inverse_frisch",
    "Ω_NR": "non_ricardian_share",
}
_TAXES = {"τ_c": "consumption_tax.rate", "τ_n": "labour_tax.rate", "τ_k": "capital_tax.rate"}
_RIGIDITIES = {"θ": "price_stickiness", "θ_w": "wage_stickiness", "ψ": "goods_elasticity"}
_TAYLOR_RULE = {
    "γ_R": "monetary.smoothing",
    "γ_Y": "monetary.output_response",
    "γ_π": "monetary.inflation_response",
}

_POSTERIOR_COLUMNS = {
    "mode": "Mode",
    "mean": "Mean",
    "sd": "S.d.",
    "low": "HPD low",
    "high": "HPD high",
    "r_hat": "R-hat",
}


def table_1_1(results: Results) -> pd.DataFrame:
    return _listed(results.parameters.fiscal, _TECHNOLOGY | _PREFERENCES | _TAXES)


def table_1_2(results: Results) -> Cells | None:
    posterior, table = results.posterior, priors().table
    if posterior is None:
        return None
    values = posterior.summary[list(_POSTERIOR_COLUMNS)].rename(columns=_POSTERIOR_COLUMNS)
    values.insert(0, "Prior mean", table["mean"])
    values["ESS"] = posterior.summary["ess"].round()
    rows = {name: f"{label(name)} ({symbol})" for name, symbol in table["symbol"].items()}
    sample = results.sample
    return Cells(
        values.rename(index=rows), synthetic=sample.simulated, note=estimation_note(sample)
    )


def fiscal_decomposition(horizons: Sequence[int], results: Results) -> pd.DataFrame:
    """Tables 1.3 and 1.4."""
    parameters = results.parameters
    solution = solve(with_equal_shocks(parameters.fiscal), parameters.specification)
    return decomposition(solution, horizons, FISCAL_ROWS)


def pandemic_decomposition(horizons: Sequence[int], results: Results) -> pd.DataFrame:
    """Tables 2.7 to 2.9."""
    return decomposition(results.pandemic, horizons, PANDEMIC_ROWS, PANDEMIC_SHOCKS)


def decomposition(
    solution: Solution,
    horizons: Sequence[int],
    variables: Sequence[str],
    shocks: Sequence[str] | None = None,
) -> pd.DataFrame:
    """Lay out a variance decomposition as the thesis does."""
    shares = solution.variance_decomposition(horizons, shocks)
    rows = {
        f"{label(variable)}, horizon {horizon}": shares.loc[horizon, variable]
        for horizon in horizons
        for variable in variables
    }
    return pd.DataFrame(rows).T.rename(columns=label)


def table_2_1(results: Results) -> pd.DataFrame:
    names = _TECHNOLOGY | _RIGIDITIES | {"φ_TRANS,ss": "transfer_share"}
    return _listed(results.parameters.pandemic, names)


def table_2_2(results: Results) -> pd.DataFrame:
    return _listed(results.parameters.pandemic, _PREFERENCES | {"φ_c": "habit"})


def table_2_3(results: Results) -> pd.DataFrame:
    return _listed(results.parameters.pandemic, _TAXES)


def table_2_4(results: Results) -> pd.DataFrame:
    columns = {"Smoothing, γ": "smoothing", "Response to debt, φ": "debt_response"}
    return _by_group(results, [SHOCKS[z] for z in INSTRUMENTS], columns)


def table_2_5(results: Results) -> pd.DataFrame:
    return _listed(results.parameters.pandemic, _TAYLOR_RULE)


def table_2_6(results: Results) -> pd.DataFrame:
    columns = {"Persistence, ρ": "persistence", "Size, σ": "shock_size"}
    return _by_group(results, list(SHOCKS.values()), columns)


def _listed(economy: Economy, names: dict[str, str]) -> pd.DataFrame:
    values = economy.flat()
    rows = {f"{name} ({symbol})": values[name] for symbol, name in names.items()}
    return pd.Series(rows).to_frame("Value")


def _by_group(results: Results, groups: list[str], columns: dict[str, str]) -> pd.DataFrame:
    values = results.parameters.pandemic.flat()
    return pd.DataFrame(
        {
            heading: {name: values[f"{name}.{member}"] for name in groups}
            for heading, member in columns.items()
        }
    )
