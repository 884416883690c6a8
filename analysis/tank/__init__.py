"""Fiscal and pandemic shocks in a two-agent New Keynesian model of Brazil (Linhares 2023)."""

from analysis.tank.bands import Bands, bayesian_responses
from analysis.tank.dynare import export_dynare
from analysis.tank.estimation import estimate
from analysis.tank.experiments import Results, run
from analysis.tank.likelihood import log_likelihood, simulate_observations
from analysis.tank.observations import Sample
from analysis.tank.parameters import Fiscal, Pandemic, Parameters
from analysis.tank.policy import FiscalRule, PandemicShock, Shock, TaxRule, TaylorRule
from analysis.tank.posterior import Posterior
from analysis.tank.series import prepare_observations, read_series, sample_means
from analysis.tank.solver import Indeterminate, NoStableSolution, Solution, solve

__all__ = [
    "Bands",
    "Fiscal",
    "FiscalRule",
    "Indeterminate",
    "NoStableSolution",
    "Pandemic",
    "PandemicShock",
    "Parameters",
    "Posterior",
    "Results",
    "Sample",
    "Shock",
    "Solution",
    "TaxRule",
    "TaylorRule",
    "bayesian_responses",
    "estimate",
    "export_dynare",
    "log_likelihood",
    "prepare_observations",
    "read_series",
    "run",
    "sample_means",
    "simulate_observations",
    "solve",
]
