"""The values that the chapter's prose quotes."""

from typing import Any

import pandas as pd

from analysis.urban_abm.claims import mild_setting
from analysis.urban_abm.estimates import change, estimate, share_of_baseline
from analysis.urban_abm.experiments import NO_MEASURES, Results, middle_level
from analysis.urban_abm.extension_tables import (
    MECHANISMS,
    NET,
    NO_EPIDEMIC,
    mechanisms_of,
    policies,
)
from analysis.urban_abm.population import native_agents
from analysis.urban_abm.replications import NO_ISOLATION, isolation_name, percent


def overview(results: Results) -> dict[str, Any]:
    """The epidemic with no isolation, the strictest level, and the source's gain in output."""
    parameters, runs = results.parameters, results.main
    agents = native_agents(parameters, results.network).sum()
    strictest = isolation_name(parameters.isolation_levels[-1])
    level, sigma = mild_setting(results)
    parts = mechanisms_of(runs, level, sigma)
    _, fear, _, shift = (parts[name].value for name in MECHANISMS)
    return {
        "agents": agents,
        "replications": parameters.replications,
        "infected": estimate(runs, NO_ISOLATION, "cases").value / agents,
        "dead": estimate(runs, NO_ISOLATION, "deaths").value / agents,
        "output": share_of_baseline(runs, NO_ISOLATION, "consumption").value,
        "strictest": percent(parameters.isolation_levels[-1]),
        "deaths_change": change(runs, strictest, "deaths").value,
        "output_change": change(runs, strictest, "consumption").value,
        "mildest": percent(level),
        "sigma": sigma,
        "net": parts[NET].value,
        "fear": fear,
        "shift": shift,
    }


def out_of_sample(ledger: pd.DataFrame) -> dict[str, float]:
    """How far our ratios are from those of Quadros 2-4, in points."""
    cells = ledger[ledger["exhibit"].isin(["quadro-2", "quadro-3", "quadro-4"])]
    cells = cells.assign(error=(cells["computed"] - cells["published"].astype(float)).abs())
    isolated = cells[cells["column"] == "Isolation, % of baseline"]
    consumption = isolated["error"][isolated["row"].str.endswith(": Consumption")]
    cases = cells["error"][cells["row"].str.endswith(": Cases")]
    differing = ledger["row"][ledger["verdict"] == "differs"]
    return {
        "consumption_mean": consumption.mean(),
        "consumption_worst": consumption.max(),
        "cases_mean": cases.mean(),
        "cases_worst": cases.max(),
        "differing": len(differing),
        "prices": differing.str.contains("price").sum(),
    }


def closures(results: Results) -> dict[str, Any] | None:
    """Deaths averted by each policy that the source describes, if they were run."""
    if results.policies is None or (cells := policies(results)) is None:
        return None
    level = percent(middle_level(results.parameters))
    names = {
        "city": f"City isolation, {level}",
        "region": f"Region-wide isolation, {level}",
        "travel": "Travel closed all year",
        "late_border": "Border closed on the trigger",
        "border": "Border closed all year",
    }
    values: dict[str, Any] = {
        key: change(results.policies, name, "deaths", since=NO_MEASURES) * -1
        for key, name in names.items()
    }
    return values | {"fizzled": cells.values.at[names["border"], NO_EPIDEMIC]}


def scales(results: Results) -> dict[str, Any] | None:
    """The strictest level at the run's scale and at full scale, if that was run."""
    if results.full_scale is None:
        return None
    name = isolation_name(results.parameters.isolation_levels[-1])
    values: dict[str, Any] = {"level": name.lower()}
    for suffix, runs in (("", results.main), ("_full", results.full_scale)):
        values["deaths" + suffix] = change(runs, name, "deaths")
        values["output" + suffix] = change(runs, name, "consumption")
        values["days" + suffix] = estimate(runs, name, "days_isolating").value
    return values
