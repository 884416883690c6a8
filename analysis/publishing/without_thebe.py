"""A Sphinx extension that keeps Thebe's scripts out of the pages.

Jupyter Book always loads Thebe, which this book does not use. It names a CDN, and declares its
constants twice, which is an error in the browser.
"""

from typing import Any


def _drop_thebe(app: Any, page: str, template: str, context: dict[str, Any], doctree: Any) -> None:
    scripts = context["script_files"]
    scripts[:] = [script for script in scripts if not _is_thebe(script)]


def _is_thebe(script: Any) -> bool:
    return "thebe" in f"{script.filename} {script.attributes.get('body')}"


def setup(app: Any) -> dict[str, bool]:
    app.connect("html-page-context", _drop_thebe)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
