"""The cities, the migration between them and their ages: the source's, or a user's own."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from analysis.paths import inputs_folder

CHAPTER = "urban-abm"
EARTH_RADIUS_KM = 6371.0
NEAREST_KM = 1.0


@dataclass(frozen=True)
class Network:
    """A region, as `load_network` builds it.

    Attributes
    ----------
    cities
        By city: population, latitude, longitude, technology (GDP over the smallest), daily
        contacts, and gateway (weight in the moves across the region's border).
    migration
        Weight of each destination (column) for the migrants of each origin (row).
    ages
        By age band: share of the population, and chances of hospital, intensive care and death.
    """

    cities: pd.DataFrame
    migration: pd.DataFrame
    ages: pd.DataFrame


def read_input(name: str) -> pd.DataFrame:
    """One of the chapter's own input tables, indexed by its first column."""
    return pd.read_csv(inputs_folder(CHAPTER) / f"{name}.csv", index_col=0, encoding="utf-8")


def complete_cities(cities: pd.DataFrame) -> pd.DataFrame:
    """Derive technology from GDP, and supply contacts and gateways where they are not given."""
    cities = cities.assign(technology=cities["gdp"] / cities["gdp"].min())
    if "contacts" not in cities:
        cities["contacts"] = typical_contacts(cities["population"].to_numpy())
    if "gateway" not in cities:
        cities["gateway"] = cities["gdp"] / cities["gdp"].sum()
    return cities[["population", "latitude", "longitude", "technology", "contacts", "gateway"]]


def typical_contacts(population: np.ndarray) -> np.ndarray:
    """Daily contacts from a line through Table 7 against log population, within its range."""
    known = read_input("cities")
    line = np.polyfit(np.log(known["population"]), known["contacts"], 1)
    contacts = np.polyval(line, np.log(population))
    return contacts.clip(known["contacts"].min(), known["contacts"].max())


def distances_km(cities: pd.DataFrame, origin: int) -> np.ndarray:
    """Great-circle distance from the city at position `origin` to each city."""
    latitude = np.radians(cities["latitude"].to_numpy())
    longitude = np.radians(cities["longitude"].to_numpy())
    north = np.sin((latitude - latitude[origin]) / 2) ** 2
    east = np.sin((longitude - longitude[origin]) / 2) ** 2
    haversine = north + np.cos(latitude) * np.cos(latitude[origin]) * east
    return 2 * EARTH_RADIUS_KM * np.arcsin(np.sqrt(haversine.clip(0, 1)))


def gravity(cities: pd.DataFrame) -> pd.DataFrame:
    """Migration weights that rise with a destination's population and fall with its distance."""
    population = cities["population"].to_numpy()
    weights = np.empty((len(cities), len(cities)))
    for origin in range(len(cities)):
        row = population / np.maximum(distances_km(cities, origin), NEAREST_KM)
        row[origin] = 0
        weights[origin] = row / (row.sum() or 1)
    return pd.DataFrame(weights, cities.index, cities.index, copy=False)
