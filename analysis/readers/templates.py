"""Filled-in examples of the tables that users can bring."""

from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass

import pandas as pd

from analysis.readers.layout import Layout


@dataclass(frozen=True)
class Template:
    """A table that `compendium data template` writes for a user to edit.

    Parameters
    ----------
    name
        Its name in that command, and the stem of its file; unique across the studies.
    description
        What the table holds, in one phrase.
    parameter
        The dotted name of the parameter that takes the file.
    layout
        How the study reads the file.
    build
        Returns the example, with the layout's columns. Its index is not written.
    """

    name: str
    description: str
    _: KW_ONLY
    parameter: str
    layout: Layout
    build: Callable[[], pd.DataFrame]
