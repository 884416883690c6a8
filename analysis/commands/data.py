"""``compendium data``: external data sets, and templates of the tables that users bring."""

import click


@click.group()
def data() -> None:
    """List, download and check the external data, and write templates."""
