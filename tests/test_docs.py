"""The manuals name only files that exist, and every module says what it is for."""

import ast
import re
from pathlib import Path

ROOT = Path(__file__).parents[1]
PACKAGES = ("questionnaires", "egtei_site", "sectors")


def test_every_path_in_the_developers_pages_exists():
    pages = ("architecture.md", "languages.md", "performance.md")
    text = "".join((ROOT / "docs" / page).read_text(encoding="utf-8") for page in pages)
    paths = set(re.findall(r"`([\w*./-]+(?:/|\.py|\.js|\.html|\.txt))`", text))
    starts = ("", *PACKAGES, "questionnaires/importing", "egtei_site/language", "templates")
    assert len(paths) > 50
    assert [p for p in paths if not any(any((ROOT / s).glob(p)) for s in starts)] == []


def test_every_module_begins_with_what_it_is_for():
    files = [path for package in PACKAGES for path in (ROOT / package).rglob("*.py")]
    texts = {p: p.read_text(encoding="utf-8") for p in files if "migrations" not in p.parts}
    assert [p for p, text in texts.items() if text and not ast.get_docstring(ast.parse(text))] == []
