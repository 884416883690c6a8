"""City and agent detail from one replication, for the exhibits that show the model's insides."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from analysis.urban_abm.model import History
from analysis.urban_abm.year import agent_table


@dataclass(frozen=True)
class Samples:
    """Detail from the first replication.

    Attributes
    ----------
    firms
        By city, on the baseline's first day: output, hours, capital, spending and price.
    agents
        By health state, on the last day at the middle level of isolation: the number of agents,
        and their mean age, circle, fear, income, spending and reserves.
    ill, isolating
        By day and city, in that same run: the share of residents ill, and whether isolating.
    """

    firms: pd.DataFrame
    agents: pd.DataFrame
    ill: pd.DataFrame
    isolating: pd.DataFrame


def take_samples(baseline: History, isolated: History) -> Samples:
    """Keep what the exhibits need from two whole histories."""
    parameters, cities = baseline.scenario.parameters, baseline.network.cities.index
    firms = {
        "output": baseline.capacity[0],
        "hours": baseline.ledger["hours"][0],
        "capital": parameters.economy.capital / parameters.people_per_agent,
        "spending": baseline.ledger["spending"][0],
        "price": baseline.price(baseline.capacity)[0],
    }
    agents = agent_table(isolated)
    agents = agents[agents["resident"] | (agents["health"] == "dead")]
    # The middle of each ten-year band.
    by_health = agents.assign(age=10.0 * agents["age_band"].cat.codes + 5).groupby(
        "health", observed=True
    )
    means = by_health[["age", "circle", "fear", "income", "spending", "reserves"]].mean()
    days = pd.RangeIndex(1, parameters.days + 1, name="day")
    residents = np.maximum(isolated.workers + isolated.ill, 1)
    return Samples(
        firms=pd.DataFrame(firms, cities),
        agents=pd.concat([by_health.size().rename("agents"), means], axis=1),
        ill=pd.DataFrame(isolated.ill / residents, days, cities),
        isolating=pd.DataFrame(isolated.ledger["isolating"] > 0, days, cities),
    )
