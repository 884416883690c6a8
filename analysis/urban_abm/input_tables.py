"""Tables 1-8, which describe the model and hold its inputs."""

import pandas as pd

from analysis.study import Cells
from analysis.urban_abm.experiments import Results
from analysis.urban_abm.network import read_input

MOST_CITIES_SHOWN = 30
_STATES = {"icu": "Intensive care"}


def largest_cities(results: Results, count: int = MOST_CITIES_SHOWN) -> pd.Index:
    """The most populous cities, in the network's own order."""
    population = results.network.cities["population"]
    return population.index[population.rank(method="first", ascending=False) <= count]


def _selection(results: Results) -> str:
    count = len(results.network.cities)
    if count <= MOST_CITIES_SHOWN:
        return ""
    return f"The {MOST_CITIES_SHOWN} largest of {count:,} cities."


def _by_city(results: Results, columns: dict[str, pd.Series]) -> Cells:
    table = pd.DataFrame(columns, dtype=float).loc[largest_cities(results)]
    return Cells(table.rename_axis("City"), note=_selection(results))


def table_1(results: Results) -> Cells:
    """The variables of each city's firm, on the first day with no virus."""
    firms = results.samples.firms
    columns = {
        "Output": firms["output"],
        "Labour (hours)": firms["hours"],
        "Capital": firms["capital"],
        "Demand (money)": firms["spending"],
        "Price": firms["price"],
    }
    return _by_city(results, columns)


def table_2(results: Results) -> Cells:
    """Technology by city."""
    return _by_city(results, {"Technology": results.network.cities["technology"]})


def table_3(results: Results) -> pd.DataFrame:
    """The agents' variables, as means by health state on the last day of one run."""
    names = {
        "agents": "Agents",
        "age": "Age",
        "circle": "Circle",
        "fear": "Fear",
        "income": "Income",
        "spending": "Spending",
        "reserves": "Reserves",
    }
    table = results.samples.agents.rename(columns=names).astype(float)
    return table.set_axis([_STATES.get(state, state.capitalize()) for state in table.index])


def table_4(results: Results) -> pd.DataFrame | None:
    """The classes of the migration efficiency index, and how many cities are in each."""
    if results.parameters.network.cities:
        return None
    classes = read_input("migration_classes")
    index = read_input("cities")["migration_index"]
    counts = [index.between(lower, upper).sum() for lower, upper in classes.to_numpy()]
    columns = {"From": classes["lower"], "To": classes["upper"], "Cities": counts}
    return pd.DataFrame(columns, dtype=float).rename_axis("Class")


def table_5(results: Results) -> Cells | None:
    """The migration efficiency index, beside the share of migrants that Quadro 1 sends there."""
    if results.parameters.network.cities:
        return None
    columns = {
        "Migration efficiency index": read_input("cities")["migration_index"],
        "Mean of its column in Quadro 1": results.network.migration.mean(),
    }
    return _by_city(results, columns)


def quadro_1(results: Results) -> Cells:
    """Where each city's migrants go. The columns are numbered as the rows are."""
    shown = largest_cities(results)
    matrix = results.network.migration.loc[shown, shown]
    numbers = [str(position) for position in range(1, len(shown) + 1)]
    rows = [f"{number}. {city}" for number, city in zip(numbers, shown, strict=True)]
    return Cells(pd.DataFrame(matrix.to_numpy(), rows, numbers), note=_selection(results))


def table_6(results: Results) -> Cells:
    """The chance that a move across the border goes through each city."""
    gateway = results.network.cities["gateway"]
    return _by_city(results, {"As given": gateway, "Rescaled to sum to 1": gateway / gateway.sum()})


def table_7(results: Results) -> Cells:
    """Daily contacts, and the infections that one case then causes."""
    parameters, cities = results.parameters, results.network.cities
    per_contact = parameters.infection_probability * parameters.disease.contagious_days
    columns = {
        "Population": cities["population"],
        "Daily contacts": cities["contacts"],
        "Infections from one mild case": cities["contacts"] * per_contact,
    }
    return _by_city(results, columns)


def table_8(results: Results) -> pd.DataFrame:
    """The chances of hospital, intensive care and death by age."""
    names = {
        "hospital": "Hospital",
        "icu": "Intensive care",
        "death": "Death",
        "share": "Share of the population",
    }
    return results.network.ages[list(names)].rename(columns=names).rename_axis("Age")
