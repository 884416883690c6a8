"""What the agent-based chapter offers to the book."""

from functools import partial

from analysis.study import Control, Figure, Panel, Study, Table
from analysis.urban_abm import (
    diagrams,
    extension_tables,
    figures,
    input_tables,
    panel,
    tables,
    text_tables,
)
from analysis.urban_abm.claims import claims, headline
from analysis.urban_abm.experiments import READING_FACTOR, READING_REPLICATIONS, run
from analysis.urban_abm.loading import TEMPLATES
from analysis.urban_abm.network import CHAPTER
from analysis.urban_abm.parameters import Parameters

_INPUT = "An input, so it has no verdict."
_IN_AGENTS = "Totals are over agents, not people, as in the source."

_DESCRIPTIONS = (
    Table(
        "table-1",
        "The variables of each city's firm",
        input_tables.table_1,
        note="The source only defines them. These are their values on the first day with no virus.",
    ),
    Table("table-2", "Technology by city", input_tables.table_2, note=_INPUT),
    Table(
        "table-3",
        "The variables of an agent",
        input_tables.table_3,
        note="The source only defines them. These are their means on the last day of one run at "
        "the middle level of isolation.",
    ),
    Table("table-4", "Classes of migration efficiency", input_tables.table_4, note=_INPUT),
    Table("table-5", "Migration efficiency by city", input_tables.table_5, 3, _INPUT),
    Table("quadro-1", "Where the migrants of each city go", input_tables.quadro_1, note=_INPUT),
    Table("table-6", "Gateways to the region", input_tables.table_6, 3, _INPUT),
    Table("table-7", "Daily contacts by city", input_tables.table_7, note=_INPUT),
    Table("table-8", "Chances of severe illness by age", input_tables.table_8, 3, _INPUT),
)

_RESULTS = (
    Table("table-9", "Reported and simulated cases, at full scale", tables.table_9),
    Table("table-10", "The baseline, with no virus", tables.table_10, note=_IN_AGENTS),
    Table("quadro-2", "The first level of isolation", partial(tables.one_level, position=0)),
    Table("quadro-3", "The second level of isolation", partial(tables.one_level, position=1)),
    Table("quadro-4", "The third level of isolation", partial(tables.one_level, position=2)),
    Table("quadro-5", "Totals for the first σ", partial(tables.levels, position=0), 2, _IN_AGENTS),
    Table("quadro-6", "Ratios for the first σ (%)", partial(tables.ratios, position=0)),
    Table(
        "quadro-7",
        "Change for each point of isolation, for the first σ (%)",
        partial(tables.slopes, position=0),
    ),
    Table("quadro-8", "Totals for the second σ", partial(tables.levels, position=1), 2, _IN_AGENTS),
    Table("quadro-9", "Ratios for the second σ (%)", partial(tables.ratios, position=1)),
    Table(
        "quadro-10",
        "Change for each point of isolation, for the second σ (%)",
        partial(tables.slopes, position=1),
    ),
    Table("quadro-11", "Transfers, for the first σ", partial(tables.transfers, position=0)),
    Table("quadro-12", "Transfers, for the second σ", partial(tables.transfers, position=1)),
    Table(
        "intervals",
        "The 95% intervals of Table 10 and Quadros 5, 8, 11 and 12",
        tables.intervals,
        note="By Student's t. Only consumption and prices depend on σ.",
    ),
    Table("text-gaps", "Numbers quoted in sections 4.2 to 4.4", text_tables.gaps),
    Table(
        "text-slopes",
        "Changes for each point of isolation quoted in section 4.5 (%)",
        text_tables.quoted_slopes,
    ),
    Table(
        "text-costs",
        "Change in output for each case and death averted, quoted in section 4.5",
        text_tables.cost_of_health,
        digits=0,
    ),
)

_ADDITIONS = (
    Table("as-printed", "The disease as printed, and as fitted", extension_tables.as_printed, 1),
    Table(
        "readings",
        "Cases and output under other readings of the source (% of no isolation)",
        extension_tables.readings,
        digits=1,
        note=f"Each row changes one choice and fits nothing again. Fewer and more are by a factor "
        f"of {READING_FACTOR}. These rows have at most {READING_REPLICATIONS} replications.",
    ),
    Table(
        "mechanisms",
        "Why isolation changes output (% of output with no isolation)",
        extension_tables.mechanisms,
    ),
    Table("lives-and-output", "Lives and output", extension_tables.lives_and_output, 1),
    Table("every-level", "Lives and output at more levels", extension_tables.frontier, 1),
    Table(
        "policies",
        "Region-wide isolation and closures",
        extension_tables.policies,
        digits=1,
        note=f"A year has no epidemic if under {extension_tables.FIZZLE:.0%} of agents fall ill.",
    ),
    Table("scale", "The findings at two scales", extension_tables.scale, 1),
    Table(
        "pairing", "Standard errors of the change from no isolation", extension_tables.pairing, 1
    ),
)

_FIGURES = (
    Figure(
        "figure-1",
        "An agent's states of health",
        diagrams.health_states,
        "A diagram in which arrows lead from susceptible to sick, from sick to hospital or "
        "intensive care, and from each of those three to recovered or dead, with their chances.",
    ),
    Figure(
        "network-map",
        "The cities, with each one's three likeliest destinations",
        diagrams.network_map,
        "A map of the cities as circles, sized by population and shaded by the share infected "
        "with no isolation. Arrows lead from each city to where its migrants most often go.",
    ),
    Figure(
        "epidemic-curves",
        "The year at each level of isolation, as a mean of the replications",
        figures.epidemic_curves,
        "Four charts by day: the share ill, the share dead, the share under isolation, and output. "
        "Each has a line for no isolation and one for each level.",
    ),
    Figure(
        "isolation-periods",
        "Illness and periods of isolation in the largest cities, in the first replication",
        figures.isolation_periods,
        "A chart for each of the largest cities of the share ill by day, shaded on the days "
        "when that city isolates.",
    ),
    Figure(
        "output-mechanisms",
        "The parts of the change in output",
        figures.output_mechanisms,
        "Stacked bars that split the change in output into fewer ill and dead, lower fear, fewer "
        "contacts, and sigma above rho, with a mark at the net change.",
    ),
    Figure(
        "frontier",
        "The frontier between lives and output, with 95% intervals",
        figures.frontier,
        "Output lost against deaths averted as isolation tightens, with a line for each value of "
        "sigma and one for sigma equal to rho.",
    ),
    Figure(
        "two-scales",
        "Deaths and isolation at two scales",
        figures.two_scales,
        "Cumulative deaths and days under isolation by day, dashed at the run's scale and solid "
        "with one agent a person, for each level of isolation.",
    ),
)

STUDY = Study(
    name=CHAPTER,
    parameters=Parameters,
    run=run,
    tables=_DESCRIPTIONS + _RESULTS + _ADDITIONS,
    figures=_FIGURES,
    headline=headline,
    claims=claims,
    panel=Panel(
        "Lives and output by level of isolation",
        (
            Control(
                "infection_probability",
                "Chance of infection in a contact",
                (0.02, 0.025, 0.03, 0.04),
            ),
            Control("sigma", "Economic share of contacts under isolation", (0.5, 0.6, 0.7, 0.8)),
        ),
        panel.trade_off,
        "% of the deaths, or the output, with no isolation",
    ),
    full={"validation.replications": 50, "full_scale_replications": 30},
    templates=TEMPLATES,
)
