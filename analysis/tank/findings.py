"""The computed numbers and words with which the chapter fills its prose."""

from typing import Any

from analysis.tank import added_tables
from analysis.tank.experiments import Results
from analysis.tank.posterior import FEWEST_EFFECTIVE_DRAWS, HIGHEST_R_HAT, Posterior
from analysis.tank.symbols import label
from analysis.tank.text_tables import duration

_UNMOVED = 1e-8


def overview(results: Results) -> dict[str, Any]:
    spending = results.fiscal.responses("spending")
    return {
        "specification": results.parameters.specification,
        "spending": spending.iloc[0],
        "quarters": duration(spending["consumption"]),
        "demand": results.pandemic.responses("demand").iloc[0],
        "supply": results.pandemic.responses("supply").iloc[0],
    }


def diagnostics(posterior: Posterior) -> dict[str, Any]:
    draws, chains = posterior.log_posterior.shape
    return {
        "chains": chains,
        "draws": draws,
        "acceptance": posterior.acceptance,
        "r_hat": posterior.summary["r_hat"].max(),
        "ess": posterior.summary["ess"].min(),
        "outcome": "meet" if posterior.converged else "fall short of",
        "highest_r_hat": HIGHEST_R_HAT,
        "fewest_draws": FEWEST_EFFECTIVE_DRAWS,
    }


def recovery(results: Results) -> dict[str, Any] | None:
    cells = added_tables.recovery(results)
    if cells is None:
        return None
    table = cells.values.astype(float)
    truth = table["Truth"][table["Truth"] != 0]
    errors = table.sub(truth, axis=0).div(truth, axis=0).abs().median()
    return {
        "inside": int(table["Inside the HPD"].sum()),
        "count": len(table),
        "prior_error": errors["Prior mean"],
        "error": errors["Posterior mean"],
        "long_error": errors["Mode on ten times the data"],
    }


def largest_source(results: Results) -> dict[str, Any]:
    shares = results.fiscal.variance_decomposition([4]).loc[4, "output"]
    return {
        "shock": label(shares.idxmax()).lower(),
        "share": shares.max(),
        "monetary": shares["monetary"],
    }


def moved_by_share(results: Results) -> list[dict[str, Any]]:
    """For each specification, how many responses the alternative share moves."""
    table = added_tables.robustness(results)
    if table is None:
        return []
    return [
        {"name": str(name).lower(), "moved": int((changes > _UNMOVED).sum()), "count": len(changes)}
        for name, changes in table.items()
    ]
