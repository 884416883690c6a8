"""BR-Saúde (Motta 2011): health consumption in a general equilibrium model of Brazil."""

from analysis.health_cge.absorption import build_database
from analysis.health_cge.data_parameters import DataOptions, HealthSplit
from analysis.health_cge.database import Database
from analysis.health_cge.elasticities import Elasticities, load_elasticities
from analysis.health_cge.experiments import Results, run
from analysis.health_cge.model import Model, build_model
from analysis.health_cge.parameters import ElasticityOptions, Parameters, Sensitivity
from analysis.health_cge.sensitivity import systematic_sensitivity
from analysis.health_cge.simulation import Simulation, simulate
from analysis.health_cge.storage import read_database, write_database

__all__ = [
    "DataOptions",
    "Database",
    "Elasticities",
    "ElasticityOptions",
    "HealthSplit",
    "Model",
    "Parameters",
    "Results",
    "Sensitivity",
    "Simulation",
    "build_database",
    "build_model",
    "load_elasticities",
    "read_database",
    "run",
    "simulate",
    "systematic_sensitivity",
    "write_database",
]
