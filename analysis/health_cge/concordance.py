"""The model's products, industries and groups, and how they map to IBGE's and the source's."""

import functools

import pandas as pd

from analysis.paths import inputs_folder

GROUPS = {
    "health": "Health",
    "farm": "Farm goods",
    "non_durables": "Non-durables",
    "semi_durables": "Semi-durables",
    "durables": "Durables",
    "services": "Services",
    "utilities": "Utilities",
}
HEALTH_GROUPS = {
    "health_services": "Health services",
    "health_plans": "Health plans",
    "medicines": "Medicines",
    "devices": "Devices and materials",
}
SIMULATIONS = GROUPS | HEALTH_GROUPS
CARE = ["Hospital care", "Other health care", "Private social care"]
FARMS = ["Crops and forestry", "Livestock and fishing"]
INSTRUMENTS = "Medical and optical instruments"


@functools.cache
def read_input(name: str) -> pd.DataFrame:
    """One of the study's input tables, indexed by its first column. Callers must not change it."""
    path = inputs_folder("health-cge") / f"{name}.csv"
    return pd.read_csv(path, index_col=0, keep_default_na=False, dtype={"printed_rows": str})


def products() -> tuple[str, ...]:
    return tuple(read_input("products").index)


def industries() -> tuple[str, ...]:
    return tuple(read_input("industries").index)


def ibge_names(table: str) -> pd.Series:
    """IBGE's labels in IBGE's order, indexed by our names for them before health is split out."""
    return read_input(table).drop_duplicates("parent").set_index("parent")["ibge_name"]


@functools.cache
def groups() -> dict[str, tuple[str, ...]]:
    """The products in each group of Annex 8 and of section 5.2."""
    table = read_input("products")
    return {
        name: tuple(table.index[(table["group"] == name) | (table["health_group"] == name)])
        for name in SIMULATIONS
    }
