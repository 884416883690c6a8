"""Tables 1 to 3.4: what the database and the elasticities hold."""

import pandas as pd

from analysis.health_cge.concordance import CARE, INSTRUMENTS, groups
from analysis.health_cge.database import DOMESTIC, HOUSEHOLDS, IMPORTED
from analysis.health_cge.elasticities import ARMINGTON, source_products
from analysis.health_cge.experiments import Results

HEALTH_INDUSTRIES = [
    *("Pharmaceuticals", "Medical devices", "Health trade", "Health plans", "Public health"),
    *CARE,
]
_TRADED_HEALTH_PRODUCTS = [
    *("Active ingredients", "Medicines", "Veterinary medicines", "Medical materials"),
    *(INSTRUMENTS, "Hospital care"),
]


def table_1(results: Results) -> pd.DataFrame:
    data = results.database
    value_added = data.costs.sum(axis=0)
    output = data.make.sum(axis=0)
    columns = {"Output": output, "Inputs": output - value_added, "Value added": value_added}
    industries = pd.DataFrame(columns, index=data.industries)
    health = industries.loc[HEALTH_INDUSTRIES]
    table = pd.concat([health.sum().to_frame("All health industries").T, health])
    table.loc["Other industries"] = industries.sum() - health.sum()
    table.loc["Total"] = industries.sum()
    for position, name in enumerate(columns):
        table.insert(2 * position + 1, f"{name}, %", 100 * table[name] / table.loc["Total", name])
    return table


def table_2(results: Results) -> pd.DataFrame:
    data = results.database
    columns = {"imports": data.imports(), "supply": data.purchases().sum(axis=(1, 2))}
    products = pd.DataFrame(columns, index=data.products)
    health = products.loc[[*groups()["health"], "Active ingredients", "Public health"]].sum()
    table = pd.concat(
        [health.to_frame("All health products").T, products.loc[_TRADED_HEALTH_PRODUCTS]]
    )
    return (100 * table["imports"] / table["supply"]).to_frame("Imports, % of supply")


def text_shares(results: Results) -> pd.DataFrame:
    """The shares that sections 2.1 and 5.2 quote, at basic prices as the source's seem to be."""
    data = results.database
    basic = pd.DataFrame(data.basic[:, :, HOUSEHOLDS], index=data.products)
    health = basic.sum(axis=1)[list(groups()["health"])]
    shares = {f"{name} in households' health spending": health[name] for name in CARE}
    for label, group in (
        ("Health plans", "health_plans"),
        ("Medicines", "medicines"),
        ("Devices and materials", "devices"),
    ):
        shares[f"{label} in households' health spending"] = health[list(groups()[group])].sum()
    table = pd.Series(shares) / health.sum()
    medicines = basic.loc["Medicines"]
    table["Imports in households' medicines"] = medicines[IMPORTED] / medicines.sum()
    inputs = data.basic[:, :, data.industries.index("Pharmaceuticals")].sum(axis=0)
    table["Imports in the drug industry's inputs"] = inputs[IMPORTED] / inputs.sum()
    table["Health in value added"] = table_1(results)["Value added, %"].iloc[0] / 100
    return (100 * table).to_frame("%")


def absorption_totals(results: Results) -> pd.DataFrame:
    """Figure 8 with its products and industries added up, in R$ million."""
    data = results.database
    rows = {
        "Domestic goods": data.basic[:, DOMESTIC].sum(axis=0),
        "Imported goods": data.basic[:, IMPORTED].sum(axis=0),
        "Margins": data.margins.sum(axis=(0, 1, 3)),
        "Taxes": data.taxes.sum(axis=(0, 1)),
    }
    by_user = pd.DataFrame(rows).T
    final = by_user.iloc[:, HOUSEHOLDS:]
    final.columns = pd.Index(["Households", "Government", "Exports", "Stocks"])
    table = final.assign(
        Producers=by_user.iloc[:, data.producers].sum(axis=1),
        Investors=by_user.iloc[:, data.investors].sum(axis=1),
    )
    return table[["Producers", "Investors", "Households", "Exports", "Government", "Stocks"]]


def table_3(results: Results) -> pd.DataFrame:
    elasticities = results.model.elasticities
    values = {
        "Frisch parameter (FRISCH)": elasticities.frisch,
        "Transformation among products, mean (SIGMA1OUT)": (
            elasticities.industries["transformation"].mean()
        ),
        "Products with their own export curve (IsIndivExp)": (
            (~elasticities.products["collective"]).sum()
        ),
        "Demand for collective exports (EXP_ELAST_NT)": elasticities.collective_export,
        "Mean expenditure elasticity before rescaling": results.model.calibration.mean_expenditure,
    }
    return pd.Series(values, dtype=float).to_frame("Value")


def table_3_1(results: Results) -> pd.DataFrame:
    return results.model.elasticities.industries["factor_substitution"].to_frame("SIGMA1PRIM")


def table_3_2(results: Results) -> pd.DataFrame:
    armington = results.model.elasticities.products[ARMINGTON]
    return armington.set_axis(["SIGMA1", "SIGMA2", "SIGMA3"], axis=1)


def _both_readings(results: Results, name: str) -> pd.DataFrame:
    readings = {
        "As printed": source_products(shift_rows=False)[name],
        "Moved up a row": source_products(shift_rows=True)[name],
        "Used": results.model.elasticities.products[name],
    }
    return pd.DataFrame(readings)


def table_3_3(results: Results) -> pd.DataFrame:
    return _both_readings(results, "expenditure")


def table_3_4(results: Results) -> pd.DataFrame:
    return _both_readings(results, "export")
