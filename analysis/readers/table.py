"""Read a user's table into a checked frame."""

from pathlib import Path

import numpy as np
import pandas as pd

from analysis.parameters import FileOptions
from analysis.readers.cells import Cells, RawTable, matches
from analysis.readers.containers import open_source
from analysis.readers.delimited import read_delimited
from analysis.readers.layout import Layout
from analysis.readers.names import fold
from analysis.readers.numbers import inspect_numerals, parse_numbers, settle_marks
from analysis.readers.parquet import read_parquet
from analysis.readers.quarters import parse_quarters
from analysis.readers.text import parse_text
from analysis.readers.workbook import read_workbook

_TOTAL = r"(?i)(sub|grand )?tota(l|is)( geral)?:?|soma:?|sum:?"


def read_table(
    path: str | Path, layout: Layout, options: FileOptions | None = None
) -> pd.DataFrame:
    """Read a CSV, Excel or Parquet table, however it was saved.

    Parameters
    ----------
    path
        The file, which may be compressed by gzip or zip.
    layout
        The columns to read, and their rules.
    options
        The decimal mark, encoding and sheet, for a file that does not settle them itself.

    Returns
    -------
    pandas.DataFrame
        The file's rows in order, numbered from 0. The layout's columns come first, in its order
        and under its names, less any optional ones that the file lacks.

    Raises
    ------
    InputError
        If anything is wrong or ambiguous. The message names the file, row and column.
    """
    options = options or FileOptions()
    table = _read_cells(Path(path), layout, options)
    numerals = [inspect_numerals(cells) for cells in table.columns if cells.column.is_numeric]
    marks = settle_marks(numerals, table, options.decimal)
    numbers = {
        column.cells.column.name: parse_numbers(column, mark)
        for column, mark in zip(numerals, marks, strict=True)
    }
    columns = {}
    for cells in table.columns:
        name, kind = cells.column.name, cells.column.kind
        if kind == "text":
            columns[name] = _checked_rows(cells, parse_text(cells))
        elif kind == "quarter":
            columns[name] = _checked_rows(cells, parse_quarters(cells))
        else:
            columns[name] = _checked_rows(cells, numbers[name])
    return pd.DataFrame(columns, copy=False)


def _read_cells(path: Path, layout: Layout, options: FileOptions) -> RawTable:
    source = open_source(path)
    if source.format == "parquet":
        return read_parquet(source, layout)
    if source.format == "workbook":
        return read_workbook(source, layout, options.sheet)
    return read_delimited(source, layout, options.encoding)


def _checked_rows(cells: Cells, distinct: pd.Series) -> pd.Series:
    """Spread the distinct values over their rows, and apply the rules that span rows."""
    column = cells.column
    if not column.blanks:
        cells.refuse(distinct.isna().to_numpy(), "has no value, and this column needs one.")
        if column.kind == "integer":
            distinct = distinct.astype("int64")
    if column.unique and column.kind == "text":
        cells.refuse(matches(cells.texts, _TOTAL), "looks like a row of totals. Remove that row.")
        _check_unique(cells, distinct.map(fold, na_action="ignore"))
    elif column.unique:
        _check_unique(cells, distinct)
    return pd.Series(distinct.array.take(cells.codes))


def _check_unique(cells: Cells, distinct_keys: pd.Series) -> None:
    keys = pd.factorize(distinct_keys)[0][cells.codes]
    repeated = pd.Series(keys).duplicated().to_numpy() & (keys >= 0)
    if repeated.any():
        position = int(np.argmax(repeated))
        earlier = cells.rows[np.argmax(keys == keys[position])]
        raise cells.error(position, f"repeats the {cells.column.name} of row {earlier}.")
