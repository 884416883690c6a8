"""The one reader of every table that a user brings: CSV, Excel or Parquet, as really saved."""

from analysis.readers.layout import Column, Layout
from analysis.readers.names import fold
from analysis.readers.table import read_table
from analysis.readers.templates import Template

__all__ = ["Column", "Layout", "Template", "fold", "read_table"]
