"""Every table of the chapter, in the order of the guide."""

from analysis.microsim import drug_tables, markov_tables, survey_tables

TABLES = (*markov_tables.TABLES, *survey_tables.TABLES, *drug_tables.TABLES)
