"""``python -m analysis`` is ``compendium``."""

from analysis.cli import main

main()
