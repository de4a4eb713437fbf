"""What is wrong in a sector, and where."""

from collections.abc import Mapping

from egtei_site.language import _


class Fault(str):
    """Its text is for the author of a file. The editor says it again without the file's keys."""

    place: str
    in_editor: str
    parts: Mapping[str, object]


def fault(place: str, message: str, /, *, in_editor: str = "", **parts: object) -> Fault:
    """Both messages are English, and name `{place}`. Numbers stay as the file writes them."""
    found = Fault(_(message, place=place, **parts))
    found.place, found.in_editor, found.parts = place, in_editor or message, parts
    return found


def quoted(text: str) -> str:
    """A text that serves as a key, short enough for a message."""
    text = " ".join(text.split())
    return f'"{text[:59]}…"' if len(text) > 60 else f'"{text}"'
