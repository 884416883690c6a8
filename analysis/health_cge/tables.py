"""Tables 4 to 10, the results that the source's prose quotes, and the tables that we add."""

import numpy as np
import pandas as pd

from analysis.health_cge.concordance import GROUPS, HEALTH_GROUPS, SIMULATIONS, groups
from analysis.health_cge.experiments import Results
from analysis.health_cge.variables import WELFARE
from analysis.study import Cells

PUBLISHED_WELFARE, FIXED_TASTES = WELFARE[0], WELFARE[2]
# Smaller changes, in %, are rounding.
NEGLIGIBLE = 1e-9
_AGGREGATES = {
    "real_gdp": "GDP",
    "real_consumption": "Consumption",
    "real_investment": "Investment",
    "real_government": "Government",
    "real_exports": "Exports",
    "real_imports": "Imports",
    "total_capital": "Capital",
    "employment": "Labour",
}
_TABLE_10 = {
    PUBLISHED_WELFARE: "welfare",
    "employment": "employment",
    "terms_of_trade": "terms of trade",
    "real_gdp": "GDP",
}
_SUMMARY = {
    "real_gdp": "GDP",
    "real_investment": "Investment",
    "real_exports": "Exports",
    "real_imports": "Imports",
    "real_wage": "Real wage",
}
_INTERVAL = {"value": "Change", "low": "Lower limit", "high": "Upper limit"}


def _cleaned(table: pd.DataFrame) -> pd.DataFrame:
    """Without the rounding errors that would print as -0.0000."""
    return table.mask(table.abs() < NEGLIGIBLE, 0.0)


def _selected(table: pd.DataFrame, columns: dict[str, str]) -> pd.DataFrame:
    return _cleaned(table[list(columns)].rename(columns=columns))


def _aggregates(results: Results, shocked: dict[str, str]) -> pd.DataFrame:
    rows = {label: results.simulations[group].economy for group, label in shocked.items()}
    return _selected(pd.DataFrame(rows).T, _AGGREGATES)


def table_4(results: Results) -> pd.DataFrame:
    return _aggregates(results, GROUPS)


def table_5(results: Results) -> pd.DataFrame:
    columns = {
        label: [results.simulations[shocked].consumption_of(group) for group in GROUPS]
        for shocked, label in GROUPS.items()
    }
    return pd.DataFrame(columns, index=list(GROUPS.values()))


def table_6(results: Results) -> pd.DataFrame:
    return _aggregates(results, HEALTH_GROUPS)


def health_consumption(results: Results) -> pd.DataFrame:
    columns = {
        label: results.simulations[group].products["consumption"][list(groups()["health"])]
        for group, label in HEALTH_GROUPS.items()
    }
    return _cleaned(pd.DataFrame(columns))


def table_7(results: Results) -> pd.DataFrame:
    signs = np.sign(health_consumption(results))
    for group, label in HEALTH_GROUPS.items():
        signs.loc[list(groups()[group]), label] = np.nan
    return signs


def _welfare(results: Results, shocked: dict[str, str]) -> pd.DataFrame:
    table = results.welfare.loc[list(shocked), list(WELFARE[:3])].rename(index=shocked)
    return table.set_axis(
        ["Equivalent variation", "Compensating variation", "At fixed tastes"], axis=1
    )


def table_8(results: Results) -> pd.DataFrame:
    return _welfare(results, GROUPS)


def table_9(results: Results) -> pd.DataFrame:
    return _welfare(results, HEALTH_GROUPS)


def table_10(results: Results) -> Cells:
    rows = {
        f"{label}: {name}": results.sensitivity.loc[group, outcome]
        for group, label in HEALTH_GROUPS.items()
        for outcome, name in _TABLE_10.items()
    }
    options = results.parameters.sensitivity
    note = f"Closure: {options.closure}. Uncertain: {', '.join(options.uncertain)}."
    return Cells(_selected(pd.DataFrame(rows).T, _INTERVAL), note=note)


def rising(results: Results, group: str, variable: str) -> pd.Index:
    """The products bought by households for which a variable rises in a simulation."""
    changes = results.simulations[group].products[variable]
    return changes.index[(changes > NEGLIGIBLE) & (results.database.household_spending() > 0)]


def text_results(results: Results) -> pd.DataFrame:
    solved, gdp = results.simulations, results.database.gdp()
    values = {
        f"{SIMULATIONS[group]}: GDP, R$ million": solved[group].economy["real_gdp"] * gdp / 100
        for group in ("health", "health_services", "health_plans")
    }
    plans = solved["health_plans"]
    values |= {
        "Health services: investment, %": solved["health_services"].economy["real_investment"],
        "Devices and materials: GDP, %": solved["devices"].economy["real_gdp"],
        "Health plans: real wage, %": plans.economy["real_wage"],
        "Health plans: output of medical materials, %": plans.products["output"][
            "Medical materials"
        ],
        "Health plans: products consumed more": len(rising(results, "health_plans", "consumption")),
        "Health: products that cost more": len(rising(results, "health", "consumer_price")),
    }
    return pd.Series(values, dtype=float).to_frame("Value")


def gdp_decomposition(results: Results) -> pd.DataFrame:
    shown = {"Featured": results.featured}
    shown |= {label: results.simulations[group] for group, label in HEALTH_GROUPS.items()}
    columns = {
        label: pd.concat(
            [
                simulation.gdp_by_spending.add_prefix("Spending: "),
                pd.Series({"Real GDP": simulation.economy["real_gdp"]}),
                simulation.gdp_by_income.add_prefix("Incomes: "),
            ]
        )
        for label, simulation in shown.items()
    }
    return _cleaned(pd.DataFrame(columns))


def industry_results(results: Results) -> pd.DataFrame:
    changes = results.featured.industries
    names = {"activity": "Output", "jobs": "Jobs", "investment": "Investment"}
    table = _selected(changes, names | {"output_price": "Price"})
    table.loc[results.model.calibration.investment == 0, "Investment"] = np.nan
    return table.assign(**{"Thousands of jobs": changes["jobs"] * results.database.jobs / 1e5})


def product_results(results: Results) -> pd.DataFrame:
    base = results.model.calibration
    shown = {
        "consumption": ("Consumption", base.spending),
        "consumer_price": ("Consumer price", base.spending),
        "output": ("Output", base.output),
        "imports": ("Imports", base.imports),
        "exports": ("Exports", base.exported.value),
    }
    changes = results.featured.products
    columns = {label: changes[name].where(flow > 0) for name, (label, flow) in shown.items()}
    return _cleaned(pd.DataFrame(columns))


def welfare_parts(results: Results) -> pd.DataFrame:
    columns = {
        PUBLISHED_WELFARE: "Published measure",
        "taste effect": "Taste shift alone",
        FIXED_TASTES: "EV at fixed tastes",
        WELFARE[3]: "CV at fixed tastes",
    }
    return _selected(results.welfare.rename(index=SIMULATIONS), columns)


def row_shift(results: Results) -> pd.DataFrame:
    used, other = results.welfare[PUBLISHED_WELFARE], results.welfare["other reading"]
    printed, moved = (other, used) if results.parameters.elasticities.shift_rows else (used, other)
    return pd.DataFrame({"As printed": printed, "Moved up a row": moved}).rename(index=SIMULATIONS)


def _with_gaps_noted(table: pd.DataFrame) -> Cells:
    has_gaps = table.isna().any(axis=None)
    return Cells(table, note="Empty cells have no solution." if has_gaps else "")


def years(results: Results) -> Cells | None:
    if results.years.empty:
        return None
    return _with_gaps_noted(_selected(results.years, _SUMMARY).rename(index=str))


def assumptions(results: Results) -> Cells:
    return _with_gaps_noted(_selected(results.assumptions, _SUMMARY))


def joint_interval(results: Results) -> pd.DataFrame | None:
    if results.joint_interval is None:
        return None
    return _selected(results.joint_interval.loc[list(_SUMMARY)].rename(index=_SUMMARY), _INTERVAL)


def investment_probe(results: Results) -> Cells | None:
    if results.investment_probe is None:
        return None
    table = _selected(results.investment_probe, _AGGREGATES).rename(index=SIMULATIONS)
    return _with_gaps_noted(table.drop(columns=["Consumption", "Government", "Labour"]))


def closures(results: Results) -> Cells:
    rows = _AGGREGATES | {
        "real_wage": "Real wage",
        "trade_balance": "Trade balance, points of GDP",
        PUBLISHED_WELFARE: "Published measure of welfare, R$ million",
        FIXED_TASTES: "EV at fixed tastes, R$ million",
    }
    return _with_gaps_noted(_selected(results.closures, rows).T)


def methods(results: Results) -> Cells:
    percents = results.methods.drop(columns=list(WELFARE))
    errors = (percents - percents.loc["Exact"]).abs().max(axis=1)
    table = results.methods[["real_gdp", "real_imports"]].set_axis(["GDP", "Imports"], axis=1)
    return _with_gaps_noted(table.assign(**{"Largest error": errors}))


def checks(results: Results) -> pd.DataFrame:
    return -np.log10(results.checks.clip(lower=1e-16)).to_frame("Correct digits")
