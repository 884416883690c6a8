"""Contagion, containment and the economy of Goiânia's urban network (Vasconcelos, 2022)."""

from analysis.urban_abm.experiments import Results, run
from analysis.urban_abm.loading import load_network
from analysis.urban_abm.mechanisms import Disease, Economy, Movement, Policy
from analysis.urban_abm.network import Network
from analysis.urban_abm.parameters import NetworkFiles, Parameters, Validation
from analysis.urban_abm.replications import Runs
from analysis.urban_abm.samples import Samples
from analysis.urban_abm.year import Year, simulate

__all__ = [
    "Disease",
    "Economy",
    "Movement",
    "Network",
    "NetworkFiles",
    "Parameters",
    "Policy",
    "Results",
    "Runs",
    "Samples",
    "Validation",
    "Year",
    "load_network",
    "run",
    "simulate",
]
