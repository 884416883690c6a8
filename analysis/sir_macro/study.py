"""The study as the book and the commands see it."""

from functools import partial

import pandas as pd

from analysis.sir_macro import added_tables, figures, own_path, regions, tables
from analysis.sir_macro.claims import claims, headline
from analysis.sir_macro.experiments import calibrate_all, optimise_all, run
from analysis.sir_macro.parameters import CHAPTER, Parameters
from analysis.study import Control, Figure, Panel, Study, Table

PANEL_STATES = 5
STATE_FIGURES = {
    "figure-5": ("SP", "São Paulo"),
    "figure-6": ("RJ", "Rio de Janeiro"),
    "figure-7": ("PE", "Pernambuco"),
    "figure-8": ("CE", "Ceará"),
    "figure-9": ("AM", "Amazonas"),
}
EIGHT_PANELS = (
    "Eight line charts over the course of the epidemic: infected, susceptible, recovered, dead, "
    "mortality, containment, consumption and hours"
)
LOSS_UNIT = "Welfare losses are in % of one year's consumption, against the state's own optimum."
DIFFERENCE = "Uncoordinated less coordinated"


def optimal_paths(parameters: Parameters) -> pd.DataFrame:
    """The optimal containment rates (%) of the first few states and of the nation, by week."""
    # With a likely vaccine, subsidies would swamp the chart; the chapter explains why.
    parameters = parameters.with_changes({"minimum_containment": 0.0})
    chosen = regions.chosen_regions(parameters)
    *states, nation = chosen
    shown = {code: chosen[code] for code in (*states[:PANEL_STATES], nation)}
    optima = optimise_all(calibrate_all(shown, parameters), parameters)
    paths = pd.DataFrame({code: optimum.paths["containment"] for code, optimum in optima.items()})
    return 100 * paths.iloc[: parameters.reported_weeks].rename_axis("Week")


SOURCE_TABLES = (
    Table(
        "table-1",
        "Inputs of each region",
        tables.table_1,
        note="Inputs, so they earn no verdict. Housework, household size and the journey to work "
        "are shown for completeness: the model does not use them.",
    ),
    Table(
        "table-2",
        "Calibrated parameters",
        tables.table_2,
        note="α1 is backed out of the printed π1, and α3 is the remainder, so all three are "
        "fitted. The printed κ is an input; we test it by solving for κ ourselves. We read the "
        "study's unlabelled or shifted rows by their values: A = C/N and θ = 1/N².",
    ),
    Table("table-3", "Peak containment rates, and the error of the national path", tables.table_3),
    Table("table-4", "When containment peaks, and the error of the national path", tables.table_4),
    Table(
        "table-5",
        "Distance of the national path from each state's own",
        tables.table_5,
        note="100 times the mean over the reported weeks, with rates as fractions.",
    ),
    Table(
        "table-6",
        "Peaks, troughs and totals in the two scenarios",
        tables.table_6,
        note="People are in % of the initial population, mortality in % of cases, and consumption "
        "and hours in % from their pre-epidemic level. Totals are those of the last reported week.",
    ),
    Table(
        "table-7",
        "When the peaks and troughs occur",
        tables.table_7,
        note="In % of the epidemic's progress.",
    ),
    Table(
        "table-8",
        "Effects of non-coordination on levels",
        tables.table_8,
        note=f"{DIFFERENCE}, in percentage points. A positive effect on the trough is a shallower "
        "recession.",
    ),
    Table(
        "table-9",
        "Effects of non-coordination on dates",
        tables.table_9,
        note=f"{DIFFERENCE}, in points of the epidemic's progress. Positive is later.",
    ),
    Table(
        "table-10",
        "The same effects in days, for two lengths of the epidemic",
        tables.table_10,
        digits=0,
        note="Table 9 applied to 365 and to 547 days.",
    ),
    Table(
        "table-11",
        "Differences between states in the effects of non-coordination",
        tables.table_11,
        note="The row state's effect in Table 8 less the column state's, in percentage points.",
    ),
    Table(
        "text-peak-delay",
        "Delay of the containment peak, as section 4.3 quotes it",
        tables.text_peak_delay,
        note="In points of the epidemic's progress.",
    ),
)

ADDED_TABLES = (
    Table("no-containment", "The epidemic with no containment", added_tables.no_containment),
    Table(
        "rio-runs",
        "Rio de Janeiro with Ceará's transmission shares and with its own",
        added_tables.rio_runs,
        digits=3,
        note=f"Effects of the national path are in points, as in Tables 5 and 8. {LOSS_UNIT}",
    ),
    Table(
        "rio-ranking",
        "Rio de Janeiro's place among the states",
        added_tables.rio_ranking,
        digits=0,
        note="1 is the state most affected by the national path.",
    ),
    Table(
        "loss-decomposition",
        "Each characteristic's part in the welfare loss",
        added_tables.loss_decomposition,
        digits=3,
        note=f"Shapley values. {LOSS_UNIT}",
    ),
    Table(
        "death-decomposition",
        "Each characteristic's part in the extra deaths",
        added_tables.death_decomposition,
        digits=1,
        note="Shapley values, in deaths per 100,000 people.",
    ),
    Table(
        "same-start",
        "Effects of the national path under two ways to start the epidemic",
        added_tables.same_start,
        note="The study starts every region from the same number of cases. In the other rows, each "
        f"state starts from the nation's share of cases and keeps its κ. {LOSS_UNIT}",
    ),
    Table(
        "best-single-path",
        "The national path against the best single path",
        added_tables.best_single_path,
        note=f"{LOSS_UNIT} The last column weights states by population.",
    ),
    Table(
        "lives-and-output",
        "Lives against output in the nation as a whole",
        added_tables.lives_and_output,
        note="Both are relative to no containment: output over the reported weeks, and deaths to "
        "the horizon. Scaled rates are kept within the planner's bounds.",
    ),
    Table("own-path", "Your containment path", added_tables.own_path, digits=3, note=LOSS_UNIT),
)

FIGURES = (
    Figure(
        "figure-1",
        "Optimal containment in each state and in the nation",
        figures.figure_1,
        alt="Containment rates over the epidemic: one line a state, and the nation's, dashed.",
    ),
    Figure(
        "figure-2",
        "All states, coordinated (solid) and uncoordinated (dashed)",
        figures.figure_2,
        alt=f"{EIGHT_PANELS}, for every state in both scenarios.",
    ),
    Figure(
        "figure-3",
        "All states, coordinated",
        figures.figure_3,
        alt=f"{EIGHT_PANELS}, for every state under its own optimal path.",
    ),
    Figure(
        "figure-4",
        "All states, uncoordinated",
        figures.figure_4,
        alt=f"{EIGHT_PANELS}, for every state under the national path.",
    ),
    *(
        Figure(
            name,
            f"{state}, coordinated and uncoordinated",
            partial(figures.one_state, code),
            alt=f"{EIGHT_PANELS}, for {state} under its own path and under the nation's.",
        )
        for name, (code, state) in STATE_FIGURES.items()
    ),
    Figure(
        "rio-paths",
        "Rio de Janeiro's optimal path in each run",
        figures.rio_paths,
        alt="Rio's optimal containment under each set of shares, and the national path.",
    ),
    Figure(
        "loss-parts",
        "What makes the national path costly to each state",
        figures.loss_decomposition,
        alt="One stacked bar a state, splitting its welfare loss among five characteristics.",
    ),
    Figure(
        "single-paths",
        "The best single path, the national path and the states' own",
        figures.best_single_path,
        alt="Containment rates over the epidemic, with the best single path drawn in bold.",
    ),
    Figure(
        "trade-off",
        "Deaths averted and output lost as the national path is scaled",
        figures.lives_and_output,
        alt="Deaths averted against output lost, one point for each multiple of the optimal path.",
    ),
    Figure(
        "own-path-effects",
        "All states under your containment path",
        figures.own_path,
        alt=f"{EIGHT_PANELS}, for every state under the path that you gave.",
    ),
)

STUDY = Study(
    name=CHAPTER,
    parameters=Parameters,
    run=run,
    tables=SOURCE_TABLES + ADDED_TABLES,
    figures=FIGURES,
    headline=headline,
    claims=claims,
    panel=Panel(
        "Optimal containment, with no subsidies",
        controls=(
            Control(
                "vaccine_probability",
                "Weekly chance of a vaccine",
                (0.0, 1 / 208, 1 / 104, 1 / 52, 1 / 26, 1 / 13),
            ),
            Control("annual_discount_factor", "Annual discount factor", (0.9, 0.94, 0.966, 0.98)),
        ),
        curves=optimal_paths,
        y_label="Containment rate (%)",
    ),
    templates=(regions.TEMPLATE, own_path.TEMPLATE),
)
