"""The subcommands of ``compendium``."""
