"""Reads the solvent totals from an export of CEIP's WebDab, by GNFR sector."""

import re
import unicodedata
from dataclasses import dataclass
from decimal import Decimal

from egtei_site.language import N_, _
from questionnaires.answers.numbers import NOTATION_KEYS, both_readings, common_decimal_mark, quote
from questionnaires.importing import text_files, units
from questionnaires.importing.limits import MEGABYTE, UnreadableFileError

LARGEST = 30 * MEGABYTE
# In any letter case but for Mg, since mg is a milligram and MG may be either.
_UNITS = ("gg", "kt", "Mg", "t")
_NUMBER = re.compile(r"[0-9]{1,9}([.,][0-9]{1,30})?([eE][-+]?[0-9]{1,2})?")
_CURE = N_("Export NMVOC by GNFR sector from WebDab, as text with semicolons.")


@dataclass(frozen=True)
class Export:
    source: str
    # By country code and year: tonnes, or the notation key that stands for them.
    totals: dict[tuple[str, int], Decimal | str]
    faults: list[str]


def read(content: bytes) -> Export:
    if len(content) > LARGEST:
        message = _("The file is larger than {size} MB.", size=LARGEST // MEGABYTE)
        raise UnreadableFileError(f"{message} {_(_CURE)}")
    text = text_files.decode(content)[0]
    totals: dict[tuple[str, int], Decimal | str] = {}
    faults = []
    lines = {}
    for number, line in enumerate(text.splitlines(), start=1):
        cells = [cell.strip(' "') for cell in re.split("[;\t]", line.strip().rstrip(";"))]
        # The words may stand anywhere, so that a damaged line is reported and not passed over.
        words = unicodedata.normalize("NFKC", line).casefold()
        if cells[0].startswith("#") or not ("solvents" in words and "nmvoc" in words):
            continue
        lines[number] = cells
    mark = common_decimal_mark((cells[-1], None) for cells in lines.values())
    for number, cells in lines.items():
        try:
            place, value = _total(cells, mark)
            if totals.setdefault(place, value) != value:
                raise ValueError(_("another line has another figure for this Party and year."))
        except ValueError as fault:
            faults.append(_("Line {number}: {text}", number=number, text=fault))
    if not (totals or faults):
        message = _(
            "The file has no line for {sector} and {pollutant}.",
            sector="E_Solvents",
            pollutant="NMVOC",
        )
        raise UnreadableFileError(f"{message} {_(_CURE)}")
    source = re.search(r"(?m)^\W*Datasource:([^;\n]+)", text[:5000])
    return Export(source[1].strip()[:300] if source else "EMEP/CEIP", totals, faults)


def _total(cells: list[str], decimal_mark: str) -> tuple[tuple[str, int], Decimal | str]:
    """A line's country and year, with its tonnes or notation keys. Raises ValueError."""
    if len(cells) != 6 or not re.fullmatch("[12][0-9]{3}", cells[1]):
        raise ValueError(
            _(
                "it must have a country, a year, a sector, a pollutant, a unit and a figure, "
                "with semicolons between them."
            )
        )
    country, year, sector, pollutant, unit, figure = cells
    if (sector.casefold(), pollutant.casefold()) != ("e_solvents", "nmvoc"):
        raise ValueError(
            _(
                "{text} is not written {codes}.",
                text=quote(f"{sector};{pollutant}"),
                codes="E_Solvents;NMVOC",
            )
        )
    place = country.upper(), int(year)
    keys = re.split("[, /]+", figure.upper())
    if set(keys) <= NOTATION_KEYS.keys():
        return place, ",".join(keys)[:20]
    if unit not in _UNITS and unit.casefold() not in _UNITS:
        raise ValueError(
            _(
                "the unit {unit} is not {first} or {second}.",
                unit=quote(unit),
                first="Gg",
                second="Mg",
            )
        )
    if not _NUMBER.fullmatch(figure):
        raise ValueError(_("{text} is neither a number nor a notation key.", text=quote(figure)))
    # WebDab writes points. A comma comes from a spreadsheet, where it may separate thousands.
    if "," in figure and decimal_mark != "," and both_readings(figure):
        raise ValueError(
            _("{text} can be read in two ways; write it without a comma.", text=quote(figure))
        )
    return place, Decimal(figure.replace(",", ".")) * int(units.tonnes_in(unit))
