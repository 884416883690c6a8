"""Fiscal and pandemic shocks in a two-agent New Keynesian model of Brazil (Linhares 2023)."""

from analysis.tank.dynare import export_dynare

__all__ = ["export_dynare"]
