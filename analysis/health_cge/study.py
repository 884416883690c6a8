"""What the health CGE study offers to the book and the command line."""

from pathlib import Path

import pandas as pd

from analysis.health_cge import data_tables, diagrams, elasticities, figures, storage, tables
from analysis.health_cge.absorption import build_database
from analysis.health_cge.claims import claims, headline
from analysis.health_cge.experiments import Results, response_curves, run
from analysis.health_cge.parameters import CLOSURES, Parameters
from analysis.readers import Template
from analysis.study import Control, Figure, Panel, Study, Table

_PERCENT = "% change from the base year."
_MONEY = "R$ million at base-year prices."
_SPLIT = "R$ million and % of the total. Six of the health industries are sized by this very table."

_SOURCE_TABLES = (
    Table("table-1", "Output, inputs and value added of health", data_tables.table_1, 2, _SPLIT),
    Table(
        "table-2",
        "Imports in the supply of health products",
        data_tables.table_2,
        note="Supply is at purchasers' prices.",
    ),
    Table("table-3", "Selected parameters", data_tables.table_3, 3),
    Table("table-3.1", "Substitution between factors", data_tables.table_3_1),
    Table("table-3.2", "Armington elasticities", data_tables.table_3_2),
    Table("table-3.3", "Expenditure elasticities", data_tables.table_3_3),
    Table("table-3.4", "Export demand elasticities", data_tables.table_3_4),
    Table("table-4", "Macroeconomic results, seven groups", tables.table_4, 4, _PERCENT),
    Table(
        "table-5",
        "Consumption of each group",
        tables.table_5,
        4,
        f"{_PERCENT} Each column is a simulation.",
    ),
    Table("table-6", "Macroeconomic results, four health groups", tables.table_6, 4, _PERCENT),
    Table(
        "table-7",
        "Direction of the change in consumption of health products",
        tables.table_7,
        0,
        "1 is a rise and -1 a fall. Each column is a simulation; its own products are left empty.",
    ),
    Table("table-8", "Welfare, seven groups", tables.table_8, 2, _MONEY),
    Table("table-9", "Welfare, four health groups", tables.table_9, 2, _MONEY),
    Table(
        "table-10",
        "Systematic sensitivity analysis",
        tables.table_10,
        4,
        "Welfare in R$ million; the rest in % change. Chebyshev intervals around the mean.",
    ),
    Table(
        "text-shares",
        "Shares quoted in the text",
        data_tables.text_shares,
        note="Purchases are at basic prices.",
    ),
    Table("text-results", "Results quoted in the text", tables.text_results, 4),
)

_OUR_TABLES = (
    Table(
        "health-consumption",
        "Consumption of health products",
        tables.health_consumption,
        4,
        f"{_PERCENT} Each column is a simulation.",
    ),
    Table(
        "gdp-decomposition",
        "Real GDP from both sides",
        tables.gdp_decomposition,
        4,
        "Contributions in percentage points. Each side adds up to real GDP.",
    ),
    Table("industry-results", "Results by industry", tables.industry_results, 4, _PERCENT),
    Table(
        "product-results",
        "Results by product",
        tables.product_results,
        4,
        f"{_PERCENT} Empty where the base year has no such flow.",
    ),
    Table("welfare-parts", "What the welfare figure measures", tables.welfare_parts, 1, _MONEY),
    Table("row-shift", "Welfare under both readings of the tables", tables.row_shift, 1, _MONEY),
    Table("years", "The featured simulation in other years", tables.years, 4, _PERCENT),
    Table(
        "assumptions",
        "The featured simulation under other assumptions",
        tables.assumptions,
        4,
        _PERCENT,
    ),
    Table(
        "joint-interval",
        "The featured simulation with all elasticities uncertain",
        tables.joint_interval,
        4,
        f"{_PERCENT} Chebyshev intervals.",
    ),
    Table(
        "investment-probe",
        "Two simulations, if health plans did most of all investment",
        tables.investment_probe,
        4,
        f"{_PERCENT} Long-run closure. The share of investment is fitted to Table 6.",
    ),
    Table("closures", "The featured simulation under each closure", tables.closures, 4, _PERCENT),
    Table(
        "methods",
        "The featured simulation by each method",
        tables.methods,
        9,
        f"{_PERCENT} The error is in points, over all economy-wide variables.",
    ),
    Table(
        "checks",
        "Checks of the model",
        tables.checks,
        0,
        "The decimal place at which the largest error appears; 16 is the machine's limit.",
    ),
)

_FIGURES = (
    Figure(
        "figure-1",
        "Growth in households' consumption of health and of everything else",
        figures.figure_1,
        alt="Paired bars of yearly growth in volume from 2001 to 2005, for health and other goods.",
    ),
    Figure(
        "figure-3",
        "Growth in value added, in health and in total",
        figures.figure_3,
        alt="Paired bars of yearly growth in value added from 2001 to 2005, health and total.",
    ),
    Figure(
        "figure-8",
        "The absorption matrix, with our totals",
        diagrams.figure_8,
        alt="A grid with six users as columns, and goods, margins, taxes and factors as rows.",
    ),
    Figure(
        "figure-9",
        "The nests of production",
        diagrams.figure_9,
        alt="A tree in which inputs and factors combine into an activity that makes products.",
    ),
    Figure(
        "figure-10",
        "The nests of investment",
        diagrams.figure_10,
        alt="A tree in which domestic and imported products combine into a unit of capital.",
    ),
    Figure(
        "figure-11",
        "The nests of household demand",
        diagrams.figure_11,
        alt="A tree in which domestic and imported products combine into utility.",
    ),
    Figure(
        "figure-12",
        "How a shift in consumption reaches GDP in the long run",
        diagrams.figure_12,
        alt="A flow chart from the shift, through supply and prices, to investment, trade and GDP.",
    ),
    Figure(
        "winners-and-losers",
        "The industries whose output changes most, up and down",
        figures.winners_and_losers,
        alt="Bars of the change in output, investment and jobs for fourteen industries.",
    ),
    Figure(
        "consumption-vector",
        "The products whose consumption changes most, up and down",
        figures.consumption_vector,
        alt="Bars of the change in consumption and in price for fourteen products.",
    ),
    Figure(
        "stability",
        "Real GDP in the featured simulation, by year and by assumption",
        figures.stability,
        alt="Bars of the change in GDP for each year of data and for each changed assumption.",
    ),
    Figure(
        "welfare-measures",
        "The published measure of welfare, and its two possible causes",
        figures.welfare_measures,
        alt="For each simulation, a bar of the published measure with marks for the taste shift "
        "alone and for welfare at fixed tastes.",
    ),
)


def _product_template() -> pd.DataFrame:
    products = elasticities.load_elasticities(Parameters()).products
    return products.drop(columns="collective").reset_index()


def _industry_template() -> pd.DataFrame:
    return elasticities.load_elasticities(Parameters()).industries.reset_index()


def _database_template() -> pd.DataFrame:
    return storage.database_table(build_database(Parameters()))


def _export_database(results: Results, path: Path) -> None:
    storage.write_database(results.database, path)


STUDY = Study(
    name="health-cge",
    parameters=Parameters,
    run=run,
    tables=_SOURCE_TABLES + _OUR_TABLES,
    figures=_FIGURES,
    headline=headline,
    claims=claims,
    panel=Panel(
        "Shift consumption towards a group, or away from it",
        controls=(
            Control(
                "shocked_group",
                "Group",
                ("health", "health_services", "medicines", "durables", "services"),
            ),
            Control("closure", "Closure", CLOSURES),
        ),
        curves=response_curves,
        y_label="Change from the base year (%)",
    ),
    outputs={"database.csv": _export_database},
    templates=(
        Template(
            "product-elasticities",
            "Armington, expenditure and export elasticities by product",
            parameter="elasticities.products",
            layout=elasticities.PRODUCT_LAYOUT,
            build=_product_template,
        ),
        Template(
            "industry-elasticities",
            "Elasticities of substitution and transformation by industry",
            parameter="elasticities.industries",
            layout=elasticities.INDUSTRY_LAYOUT,
            build=_industry_template,
        ),
        Template(
            "cge-database",
            "The CGE model's flows for 2005, one to a row",
            parameter="data.database",
            layout=storage.LAYOUT,
            build=_database_template,
        ),
    ),
)
