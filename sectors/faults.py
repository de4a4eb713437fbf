"""What is wrong in a sector, and where."""

from collections.abc import Mapping

from egtei_site.language import _


class Fault(str):
    """Its text is for the author of a file. The editor says it again without the file's keys."""

    place: str
    in_editor: str
    parts: Mapping[str, object]


def fault(place: str, message: str, /, *, in_editor: str = "", **parts: object) -> Fault:
    """A fault at a place in the file, such as `prices[steam].default`.

    Both messages are untranslated and contain `{place}`. `in_editor` words it without keys.
    """
    found = Fault(_(message, place=place, **parts))
    found.place, found.in_editor, found.parts = place, in_editor or message, parts
    return found


def quoted(text: str) -> str:
    """A text that serves as a key, short enough for a message."""
    text = " ".join(text.split())
    return f'"{text[:59]}…"' if len(text) > 60 else f'"{text}"'
