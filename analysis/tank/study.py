"""The study as the book and the commands see it."""

from functools import partial

import pandas as pd

from analysis.study import Control, Figure, Panel, Study, Table
from analysis.tank import added_tables, estimation_figures, figures, tables, text_tables
from analysis.tank.claims import claims, headline
from analysis.tank.dataset import DATASET, TEMPLATE
from analysis.tank.equations import SPECIFICATIONS
from analysis.tank.experiments import FISCAL_SHOCKS, PANDEMIC_SHOCKS, run
from analysis.tank.outputs import OUTPUTS
from analysis.tank.parameters import Parameters
from analysis.tank.solver import solve
from analysis.tank.symbols import label

_INPUTS = "Inputs, so they earn no verdict."
_ASSUMED = "The thesis prints no size for the demand and supply shocks."
_WAGE = "The thesis labels the wage rows real wages; they are nominal."
_EQUAL = (
    f"In %, with every shock at a size of 0.01, which is what gives the thesis's table. {_WAGE}"
)
_TWO_SHOCKS = f"In % of the variance due to the two pandemic shocks. {_WAGE}"
_IMPACT = "On impact of one standard deviation, in % of the steady state."
_DURATION = "Quarters before the response first changes sign; 40 is never."
_STAND_IN = "Means over draws around the parameters, as spread out as Table 1.2's intervals."


def consumption_after_spending(parameters: Parameters) -> pd.DataFrame:
    """Total, Ricardian and non-Ricardian consumption after a shock to government spending."""
    responses = solve(parameters.fiscal, parameters.specification).responses("spending", 21)
    chosen = responses[list(text_tables.CONSUMPTION)]
    return chosen.rename(columns=label).rename_axis("Quarters after the shock")


SOURCE_TABLES = (
    Table("table-1.1", "Calibrated parameters", tables.table_1_1, 4, _INPUTS),
    Table(
        "table-1.2",
        "Estimated parameters",
        tables.table_1_2,
        digits=4,
        note="HPD is the 90% interval of highest density. R-hat is rank-normalised, and ESS is "
        "the bulk effective sample size.",
    ),
    Table(
        "table-1.3",
        "Variance decomposition in the short run",
        partial(tables.fiscal_decomposition, (1, 4)),
        note=_EQUAL,
    ),
    Table(
        "table-1.4",
        "Variance decomposition in the medium and long run",
        partial(tables.fiscal_decomposition, (10, 100)),
        note=_EQUAL,
    ),
    Table("table-2.1", "Structural parameters", tables.table_2_1, 4, _INPUTS),
    Table("table-2.2", "Behavioural parameters", tables.table_2_2, 3, _INPUTS),
    Table("table-2.3", "Tax rates", tables.table_2_3, 4, _INPUTS),
    Table("table-2.4", "Fiscal rules", tables.table_2_4, 2, _INPUTS),
    Table("table-2.5", "The Taylor rule", tables.table_2_5, 2, _INPUTS),
    Table("table-2.6", "Shocks", tables.table_2_6, 2, f"{_INPUTS} {_ASSUMED}"),
    *(
        Table(
            name,
            f"The pandemic's variance decomposition in the {term} run",
            partial(tables.pandemic_decomposition, horizons),
            note=_TWO_SHOCKS,
        )
        for name, term, horizons in (
            ("table-2.7", "short", (1, 4)),
            ("table-2.8", "medium", (8, 12)),
            ("table-2.9", "long", (40,)),
        )
    ),
)

TEXT_TABLES = (
    Table(
        "text-fiscal-responses",
        "Responses that essay 1 quotes",
        text_tables.fiscal_responses,
        digits=4,
        note=f"{_IMPACT} {_STAND_IN}",
    ),
    Table(
        "text-fiscal-durations",
        "Durations that essay 1 quotes",
        text_tables.fiscal_durations,
        digits=0,
        note=f"{_DURATION} The impact is quarter 1. {_STAND_IN}",
    ),
    Table(
        "text-pandemic-responses",
        "Responses that essay 2 quotes",
        text_tables.pandemic_responses,
        digits=4,
        note=_IMPACT,
    ),
    Table(
        "text-pandemic-durations",
        "Durations that essay 2 quotes",
        text_tables.pandemic_durations,
        digits=0,
        note=f"{_DURATION} The impact is quarter 1. The thesis does not define practically gone; "
        "we take it as under 1% of the peak from then on.",
    ),
    Table("text-restated", "Numbers that essay 2 quotes a second time", text_tables.restated, 4),
    Table(
        "text-calibration",
        "Parameters that the thesis derives from its averages",
        text_tables.calibration,
        digits=4,
        note="Computed from the averages as the thesis prints them.",
    ),
    Table(
        "text-sample-means",
        "Sample means behind the calibration",
        text_tables.means,
        note="In %, from 2002Q2 to 2019Q4 (essay 1) or 2020Q1 (essay 2). Output is the sum of "
        "consumption, investment and government spending.",
    ),
    Table(
        "text-investment-shares",
        "Sample means that need quarterly public investment",
        text_tables.investment_means,
        note="In %. The download has no such series, so these need your own table.",
    ),
)

ADDED_TABLES = (
    Table(
        "stability",
        "Stable roots less predetermined variables, for four readings of the appendix",
        added_tables.stability,
        digits=0,
        note="Zero gives one stable solution, less gives none, and more gives infinitely many.",
    ),
    Table(
        "steady-state",
        "Essay 1's steady state against the thesis's own averages",
        added_tables.steady_state,
        digits=1,
        note="In % of output.",
    ),
    Table(
        "account-gaps",
        "Largest gap in each account, along the four studied responses",
        added_tables.account_gaps,
        digits=4,
        note="In % of a quarter's output; the last row is in points of inflation.",
    ),
    Table(
        "estimated-sizes",
        "Variance decomposition with each shock at its own size",
        added_tables.estimated_sizes,
        note="In %. The sizes are Table 1.2's unless you change them.",
    ),
    Table(
        "robustness",
        "The most that the alternative share of non-Ricardians moves each response",
        added_tables.robustness,
        digits=4,
        note="In points, over 40 quarters and the four studied shocks.",
    ),
    Table("crowding-in", "Crowding-in by specification", added_tables.crowding_in, 4, _IMPACT),
    Table(
        "who-loses",
        "Consumption in the pandemic by specification",
        added_tables.who_loses,
        digits=4,
        note="In % of each household's steady state; the first year is a mean of four quarters.",
    ),
    Table(
        "multipliers",
        "Fiscal multipliers",
        added_tables.multipliers,
        note="Reais gained for each real spent, as a ratio of present values.",
    ),
    Table(
        "recovery",
        "What the estimation recovers of the truth",
        added_tables.recovery,
        digits=3,
        note="HPD is the 90% interval of highest density.",
    ),
    Table(
        "estimated-impacts",
        "Crowding-in under our posterior",
        added_tables.estimated_responses,
        digits=4,
        note=_IMPACT,
    ),
    Table(
        "estimated-decomposition",
        "Output's variance decomposition at our posterior means",
        added_tables.estimated_decomposition,
        note="In %.",
    ),
)

_ALTERNATIVE = ", with the alternative share of non-Ricardians"
_SIXTEEN = "Sixteen line charts of output, consumption, hours, prices and fiscal variables after"
_CONSUMPTION = "Six line charts of total, Ricardian and non-Ricardian consumption after"

FIGURES = (
    *(
        Figure(
            f"figure-1.{1 + position + 2 * alternative}",
            f"Bayesian responses to {label(shock).lower()}{_ALTERNATIVE * alternative}",
            partial(figures.fiscal_responses, shock, alternative),
            alt=f"{_SIXTEEN} a rise in {label(shock).lower()}, each with a 90% band.",
        )
        for alternative in (False, True)
        for position, shock in enumerate(FISCAL_SHOCKS)
    ),
    Figure(
        "figure-b.1",
        "Convergence of the chains",
        estimation_figures.convergence,
        alt="Three measures of the log posterior's spread, within and across chains, by draw.",
    ),
    *(
        Figure(
            f"figure-2.{1 + position + 2 * alternative}",
            f"Responses to the pandemic's {shock} shock{_ALTERNATIVE * alternative}",
            partial(figures.pandemic_responses, shock, alternative),
            alt=f"{_SIXTEEN} the pandemic's {shock} shock.",
        )
        for alternative in (False, True)
        for position, shock in enumerate(PANDEMIC_SHOCKS)
    ),
    Figure(
        "shock-sizes",
        "What moves output depends on the sizes of the shocks",
        figures.shock_sizes,
        alt="Two stacked area charts of each shock's share of output's variance, by horizon.",
    ),
    Figure(
        "fiscal-specifications",
        "Consumption after the fiscal shocks, in each specification",
        partial(figures.specifications, FISCAL_SHOCKS),
        alt=f"{_CONSUMPTION} the two fiscal shocks, with a line for each specification.",
    ),
    Figure(
        "pandemic-specifications",
        "Consumption after the pandemic's shocks, in each specification",
        partial(figures.specifications, PANDEMIC_SHOCKS),
        alt=f"{_CONSUMPTION} the two pandemic shocks, with a line for each specification.",
    ),
    Figure(
        "priors-and-posteriors",
        "Priors and posteriors",
        estimation_figures.priors_and_posteriors,
        alt="Thirty-one histograms of posterior draws, each with its prior and a reference value.",
    ),
    Figure(
        "estimated-responses",
        "Consumption's responses under our posterior",
        figures.estimated_responses,
        alt=f"{_CONSUMPTION} the two fiscal shocks, with the posterior's 90% bands.",
    ),
)

STUDY = Study(
    name="tank",
    parameters=Parameters,
    run=run,
    tables=SOURCE_TABLES + TEXT_TABLES + ADDED_TABLES,
    figures=FIGURES,
    headline=headline,
    claims=claims,
    panel=Panel(
        "Consumption after a rise in government spending",
        controls=(
            Control(
                "fiscal.non_ricardian_share",
                "Share of non-Ricardians",
                (0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8),
            ),
            Control("specification", "Specification", tuple(SPECIFICATIONS)),
        ),
        curves=consumption_after_spending,
        y_label="% from the steady state",
    ),
    full={"fiscal.draws": 200_000},
    outputs=OUTPUTS,
    templates=(TEMPLATE,),
    datasets=(DATASET,),
)
