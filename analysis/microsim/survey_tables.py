"""Tables of the import tax (section 4.1) and of Bolsa Família (section 4.2)."""

import numpy as np
import pandas as pd

from analysis.microsim.benefit import (
    COVARIATES,
    DESCRIBED,
    FORMAL,
    INFORMAL,
    NOT_WORKING,
    WORKING,
    overall_change,
)
from analysis.microsim.choice_model import CONSTANT
from analysis.microsim.experiments import Results, Source
from analysis.microsim.survey import RACES
from analysis.microsim.tax import ICMS_METHODS, cost_of_tax
from analysis.study import Cells, Table

_INTRODUCTION_VALUE, _INTRODUCTION_PURCHASES = 78, 0.77  # the guide's first, rough estimate
_ICMS_WORDS = {"on-top": "added on top of the price", "inside": "levied inside the price"}
_RESPONSES = (
    ("Logit", WORKING),
    ("Probit", WORKING),
    ("Multinomial", NOT_WORKING),
    ("Multinomial", INFORMAL),
    ("Multinomial", FORMAL),
)


def _sourced(values: pd.DataFrame, source: Source, note: str = "") -> Cells:
    note = f"{note} Computed on {source.description}.".strip()
    return Cells(values, synthetic=source.synthetic, note=note, external=True)


def _burdens(results: Results, grouping: str, rows: dict[str, str]) -> Cells | None:
    if grouping not in results.tax.burdens:
        return None
    tax, burdens = results.parameters.tax, results.tax.burdens[grouping]
    (other,) = set(ICMS_METHODS) - {tax.icms_method}
    table = pd.DataFrame(
        {
            "Base rate": burdens["rate", tax.icms_method],
            "Higher rate": burdens["higher_rate", tax.icms_method],
            "Base rate, other ICMS": burdens["rate", other],
            "Higher rate, other ICMS": burdens["higher_rate", other],
        }
    )
    note = (
        f"Mean % of monthly income, at rates of {100 * tax.rate:g}% and "
        f"{100 * tax.higher_rate:g}%. "
        f"ICMS is {_ICMS_WORDS[tax.icms_method]}; in the last two columns it is "
        f"{_ICMS_WORDS[other]}."
    )
    table = table.reindex(list(rows)).rename(index=rows).rename_axis(None)
    return _sourced(table, results.tax_source, note)


def tax_arithmetic(results: Results) -> pd.DataFrame:
    tax = results.parameters.tax
    rough = tax.rate * _INTRODUCTION_VALUE
    values = {
        "Introduction: tax on a purchase of R$78 (R$)": rough,
        "Introduction: at 0.77 purchases a month (R$)": rough * _INTRODUCTION_PURCHASES,
        "Import tax on the mean purchase (R$)": tax.rate * tax.purchase_value,
        "With ICMS on top (R$)": cost_of_tax(tax.with_changes({"icms_method": "on-top"})),
        "With ICMS inside the price (R$)": cost_of_tax(tax.with_changes({"icms_method": "inside"})),
        "Rise from the base to the higher rate (%)": 100
        * (tax.higher_rate / (tax.rate or np.nan) - 1),
    }
    return pd.Series(values).to_frame("Value")


def average_burden(results: Results) -> Cells | None:
    return _burdens(results, "all", {"All": "Everyone with an income"})


def table_1(results: Results) -> Cells | None:
    classes = results.parameters.tax.classes
    ordered = sorted(classes, key=lambda name: classes[name].floor)
    return _burdens(results, "income_class", {name: f"Class {name}" for name in ordered})


def table_2(results: Results) -> Cells | None:
    return _burdens(results, "sex", {"Man": "Men", "Woman": "Women"})


def table_3(results: Results) -> Cells | None:
    return _burdens(results, "race", {race: race for race in RACES})


def purchases(results: Results) -> Cells:
    classes = results.tax.classes
    columns = {
        "People (million)": classes["People"] / 1e6,
        "Purchases a person a month": classes["Purchases"],
        "Burden (%)": classes["Burden"],
        "Burden on those who buy (%)": classes["Burden on buyers"],
    }
    table = pd.DataFrame(columns).rename(index="Class {}".format).rename_axis(None)
    return _sourced(table, results.tax_source)


def implied_purchases(results: Results) -> Cells | None:
    implied = results.tax.implied
    if implied is None:
        return None
    labels = {name: f"Class {name}, a person a month" for name in implied.index}
    labels["Country"] = "The country, million a quarter"
    table = pd.DataFrame(
        {
            "From the stated inputs": implied["Stated"],
            "Needed for Table 1": implied["Needed"],
            "Ratio": implied["Needed"] / implied["Stated"].replace(0, np.nan),
        }
    )
    return _sourced(table.rename(index=labels).rename_axis(None), results.tax_source)


def demand_response(results: Results) -> Cells:
    note = f"The price elasticity is assumed to be {results.parameters.tax.elasticity:g}."
    return _sourced(results.tax.demand, results.tax_source, note)


def static_ageing(results: Results) -> Cells | None:
    ageing = results.tax.ageing
    return None if ageing is None else _sourced(ageing, results.tax_source)


def table_4(results: Results) -> Cells:
    table = results.benefit.descriptives.reindex(DESCRIBED)
    table.loc["People", "Count"] = results.benefit.people
    return _sourced(table, results.benefit_source)


def _regression(results: Results, equations: dict[str, tuple[str, str]]) -> Cells:
    """Lay out coefficients and marginal effects, each with its standard error beneath."""
    benefit = results.benefit
    rows = [name + suffix for name in (*COVARIATES, CONSTANT) for suffix in ("", " (s.e.)")]
    columns = [f"{label} {part}" for label in equations for part in ("coefficient", "AME")]
    table = pd.DataFrame(np.nan, index=[*rows, "Observations"], columns=columns)
    notes = [
        "With survey weights and robust errors."
        if results.parameters.benefit.weighted
        else "Unweighted."
    ]
    for label, (name, alternative) in equations.items():
        if name not in benefit.models:
            notes = ["The survey does not tell formal from informal work."]
            continue
        parts = {
            "coefficient": benefit.models[name].summary(),
            "AME": benefit.marginal_effects[name],
        }
        for part, estimates in parts.items():
            for variable, row in estimates.xs(alternative).iterrows():
                table.loc[[variable, f"{variable} (s.e.)"], f"{label} {part}"] = (
                    row["estimate"],
                    row["se"],
                )
        table.at["Observations", f"{label} coefficient"] = benefit.models[name].observations
    if benefit.omitted:
        notes.append(f"Left out, as absent or nearly constant: {', '.join(benefit.omitted)}.")
    return _sourced(table, results.benefit_source, " ".join(notes))


def table_5(results: Results) -> Cells:
    return _regression(results, {name: (name, WORKING) for name in ("Logit", "Probit")})


def table_6(results: Results) -> Cells:
    return _regression(results, {name: ("Multinomial", name) for name in (FORMAL, INFORMAL)})


def benefit_effects(results: Results) -> Cells:
    effects = results.benefit.marginal_effects
    values = pd.Series({"Logit: working": effects["Logit"].at[(WORKING, "Benefit"), "estimate"]})
    return _sourced(values.to_frame("AME of R$1"), results.benefit_source)


def higher_benefit(results: Results) -> Cells:
    labels = {"before": "Before (%)", "estimate": "Change", "low": "From", "high": "To"}
    rows = [f"{model}: {alternative.lower()}" for model, alternative in _RESPONSES]
    table = pd.DataFrame(np.nan, index=rows, columns=list(labels))
    for row, (model, alternative) in zip(rows, _RESPONSES, strict=True):
        if model in results.benefit.models:
            table.loc[row] = overall_change(results.benefit, model, alternative)
    note = f"The benefit changes by R${results.parameters.benefit.increase:,.0f}."
    return _sourced(table.rename(columns=labels), results.benefit_source, note)


def benefit_by_group(results: Results) -> Cells:
    changes = results.benefit.counterfactuals
    shown = [pair for pair in _RESPONSES if pair[0] in changes and pair[1] != NOT_WORKING]

    def gather(part: str) -> pd.DataFrame:
        columns = {
            f"{model}: {alternative.lower()}": changes[model][part].xs(alternative, level=1)
            for model, alternative in shown
        }
        return 100 * pd.DataFrame(columns).rename_axis(None)

    source = results.benefit_source
    note = f"Computed on {source.description}."
    return Cells(gather("estimate"), gather("se"), source.synthetic, note)


TABLES = (
    Table("text-tax-arithmetic", "What the tax adds to a purchase", tax_arithmetic),
    Table("text-average-burden", "The burden on the average Brazilian", average_burden, digits=3),
    Table("table-1", "Burden of the import tax by income class", table_1, digits=3),
    Table("table-2", "Burden of the import tax by sex", table_2, digits=3),
    Table("table-3", "Burden of the import tax by colour or race", table_3, digits=3),
    Table("purchases", "Who buys, from the stated inputs", purchases, digits=3),
    Table("implied-purchases", "The purchases that Table 1 would take", implied_purchases),
    Table("demand-response", "If buyers respond to the price", demand_response, digits=3),
    Table("static-ageing", "The tax in an older population", static_ageing, digits=3),
    Table(
        "table-4",
        "The sample of people of working age",
        table_4,
        note="Unweighted. Money is in R$ a month, and the benefit is that of recipients.",
    ),
    Table("table-5", "Logit and probit models of working", table_5, digits=4),
    Table(
        "table-6",
        "Multinomial logit of formal and informal work",
        table_6,
        digits=4,
        note="The base is not working.",
    ),
    Table(
        "text-benefit-effect", "The marginal effect quoted in the text", benefit_effects, digits=4
    ),
    Table(
        "text-higher-benefit",
        "Recipients' work when the benefit changes",
        higher_benefit,
        note="Changes are in percentage points, with 95% intervals.",
    ),
    Table(
        "benefit-by-group",
        "The same change in the benefit, by group of recipients",
        benefit_by_group,
        note="Percentage points.",
    ),
)
