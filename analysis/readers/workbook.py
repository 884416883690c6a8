"""Read Excel and OpenDocument workbooks."""

import io
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice
from typing import Any

from python_calamine import (
    CalamineError,
    CalamineSheet,
    CalamineWorkbook,
    PasswordError,
    SheetTypeEnum,
    SheetVisibleEnum,
)

from analysis.errors import InputError, suggestion
from analysis.readers.body import gather
from analysis.readers.cells import RawTable, cell_text, option_hint, shown
from analysis.readers.containers import Source
from analysis.readers.delimited import best_header, read_lines
from analysis.readers.header import Header, find_header
from analysis.readers.layout import Layout
from analysis.readers.names import fold


def read_workbook(source: Source, layout: Layout, sheet_name: str | None) -> RawTable:
    """Read the named sheet, or else the only visible one that has the layout's columns."""
    with _explained(source.label):
        book = CalamineWorkbook.from_filelike(io.BytesIO(source.content))
        sheet, header = _choose(source.label, book, layout, sheet_name)
        label = f"{source.label}, sheet {shown(sheet.name)}"

        def first_column() -> Iterator[str]:
            return (cell_text(row[0]) for row in _rows(sheet))

        if not header.complete and sheet.width == 1:
            if best_header(first_column, layout)[1].complete:
                return read_lines(label, first_column, layout)
        return gather(label, islice(_rows(sheet), header.row, None), header, layout, None)


@contextmanager
def _explained(label: str) -> Iterator[None]:
    try:
        yield
    except PasswordError as error:
        raise InputError(f"{label} has a password. Save a copy without one.") from error
    except CalamineError as error:
        raise InputError(f"{label} is damaged, or is not a workbook: {error}.") from error


def _rows(sheet: CalamineSheet) -> Iterator[list[Any]]:
    return sheet.iter_rows() if sheet.height else iter(())


def _choose(
    label: str, book: CalamineWorkbook, layout: Layout, requested: str | None
) -> tuple[CalamineSheet, Header]:
    best: tuple[CalamineSheet, Header] | None = None
    for name in _candidates(label, book, requested):
        sheet = book.get_sheet_by_name(name)
        header = find_header(_rows(sheet), layout)
        if best and best[1].complete and header.complete:
            raise InputError(
                f"{label}: sheets {shown(best[0].name)} and {shown(name)} both hold this table. "
                f"Choose one with {option_hint('sheet', 'NAME')}."
            )
        if best is None or header.rank > best[1].rank:
            best = sheet, header
    if best is None:
        raise InputError(f"{label} has no visible sheet of cells.")
    return best


def _candidates(label: str, book: CalamineWorkbook, requested: str | None) -> list[str]:
    sheets = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    if requested is None:
        return [sheet.name for sheet in sheets if sheet.visible == SheetVisibleEnum.Visible]
    names = [sheet.name for sheet in sheets]
    if requested in names:
        return [requested]
    if alike := [name for name in names if fold(name) == fold(requested)]:
        return alike
    raise InputError(
        f"{label} has no sheet {shown(requested)}, only {', '.join(map(shown, names))}."
        + suggestion(requested, names)
    )
