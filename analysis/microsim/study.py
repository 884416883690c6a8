"""The microsimulation guide as the book sees it."""

import numpy as np
import pandas as pd

from analysis.microsim.chain_files import MATRIX_LAYOUT, matrix_template
from analysis.microsim.claims import claims, headline
from analysis.microsim.drug import expected_increment
from analysis.microsim.experiments import run
from analysis.microsim.figures import FIGURES
from analysis.microsim.parameters import Parameters
from analysis.microsim.pnadc import FIFTH_VISIT, QUARTER
from analysis.microsim.survey import SURVEY_LAYOUT
from analysis.microsim.synthetic import survey_template
from analysis.microsim.tables import TABLES
from analysis.readers import Template
from analysis.study import Control, Panel, Study


def value_and_cost(parameters: Parameters) -> pd.DataFrame:
    """Return the value of the drug's health gain and its cost, by the price of a QALY."""
    cost, gain = expected_increment(parameters.drug.flat())
    thresholds = pd.Index(np.arange(0, 201, 5), name="Willingness to pay (R$ thousand a QALY)")
    return pd.DataFrame(
        {"Value of the health gained": gain * thresholds, "Extra cost": cost / 1_000}, thresholds
    )


STUDY = Study(
    name="microsim",
    parameters=Parameters,
    run=run,
    tables=TABLES,
    figures=FIGURES,
    headline=headline,
    claims=claims,
    full={"synthetic_people": 331_953},
    panel=Panel(
        "When is the drug worth its cost?",
        controls=(
            Control(
                "drug.treatment_cost",
                "Price of the drug (R$ a year)",
                tuple(float(price) for price in range(2_000, 20_001, 2_000)),
            ),
            Control(
                "drug.progression_risk_ratio",
                "Risk of progression, treated to untreated",
                (0.25, 0.5, 0.6, 0.7, 0.8, 0.9, 1.0),
            ),
        ),
        curves=value_and_cost,
        y_label="R$ thousand a person",
    ),
    templates=(
        Template(
            "survey",
            "Synthetic persons, in the form of a survey extract; tax.survey takes it too",
            parameter="benefit.survey",
            layout=SURVEY_LAYOUT,
            build=lambda: survey_template().assign(synthetic="yes"),
        ),
        Template(
            "transition-matrix",
            "A Markov chain, with one matrix for each step",
            parameter="markov.matrix",
            layout=MATRIX_LAYOUT,
            build=matrix_template,
        ),
    ),
    datasets=(QUARTER.dataset(), FIFTH_VISIT.dataset()),
)
