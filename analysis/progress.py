"""Progress bars that reach the terminal but never the rendered page."""

import os
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import TypeVar

from tqdm import tqdm

Item = TypeVar("Item")

# Set for a notebook's kernel, whose own output would end up in the book.
PROGRESS_FILE = "COMPENDIUM_PROGRESS_FILE"


def progress(items: Iterable[Item], description: str, total: int | None = None) -> Iterator[Item]:
    """Yield `items`, with a bar if the work lasts more than a second and someone can see it."""
    relay = os.environ.get(PROGRESS_FILE)
    if not relay:
        yield from tqdm(items, description, total, leave=False, delay=1, disable=None)
        return
    with Path(relay).open("a", encoding="utf-8") as stream:
        line = "{desc} {n_fmt}/{total_fmt}, {remaining} left\n"
        yield from tqdm(
            items, description, total, file=stream, delay=1, mininterval=1, bar_format=line
        )
