"""Ex-ante policy evaluation by microsimulation, after the FGV CLEAR guide by Souza and Lima."""

from analysis.microsim.benefit import BenefitResults
from analysis.microsim.chain_files import read_chain
from analysis.microsim.choice import fit_choice
from analysis.microsim.choice_model import ChoiceModel
from analysis.microsim.drug import Comparison, DrugResults, break_even_price, compare
from analysis.microsim.experiments import Results, Source, run
from analysis.microsim.markov import MarkovChain, probability_to_rate, rate_to_probability
from analysis.microsim.model import Strategy, drug_strategies
from analysis.microsim.multinomial_probit import multinomial_probit_probabilities
from analysis.microsim.parameters import (
    Benefit,
    Drug,
    IncomeClass,
    Markov,
    Parameters,
    Sensitivity,
    Tax,
)
from analysis.microsim.reweighting import reweight
from analysis.microsim.sensitivity import acceptability, probabilistic_sensitivity, tornado
from analysis.microsim.solver import Expectation, Simulation, expect, simulate
from analysis.microsim.survey import read_survey
from analysis.microsim.synthetic import synthetic_population
from analysis.microsim.tax import TaxResults, tax_incidence

__all__ = [
    "Benefit",
    "BenefitResults",
    "ChoiceModel",
    "Comparison",
    "Drug",
    "DrugResults",
    "Expectation",
    "IncomeClass",
    "Markov",
    "MarkovChain",
    "Parameters",
    "Results",
    "Sensitivity",
    "Simulation",
    "Source",
    "Strategy",
    "Tax",
    "TaxResults",
    "acceptability",
    "break_even_price",
    "compare",
    "drug_strategies",
    "expect",
    "fit_choice",
    "multinomial_probit_probabilities",
    "probabilistic_sensitivity",
    "probability_to_rate",
    "rate_to_probability",
    "read_chain",
    "read_survey",
    "reweight",
    "run",
    "simulate",
    "synthetic_population",
    "tax_incidence",
    "tornado",
]
