"""The product's own formats at any size, for the trials of limits: downloads, sectors, backups."""

from questionnaires.workbook import marks, writer
from sectors import bundled, loader
from tests.scripts.faults.large_inputs import SIGN, SMALL, as_xlsx
from tests.support import large_sector
from tests.support.answers import COVER, DATA, PAINTS, keyed
from tests.support.workbooks import opened, parts_of, saved, zipped

_ACTIVITY_SHEET = "xl/worksheets/sheet4.xml"
_TABLES_IN_A_DOWNLOAD = 7


def _download():
    return writer.write(PAINTS, keyed({"activity-01-2000": SIGN}), COVER)


def _with(content, part, end, addition):
    parts = parts_of(content)
    return zipped(parts | {part: parts[part].replace(end, addition + end)})


def _row(texts):
    return b"<row>%s</row>" % b"".join(b'<c t="str"><v>%s</v></c>' % text for text in texts)


def xlsx_of_sheets(count):
    """All but the first are the same empty part."""
    sheets = b'<sheet name="Empty" r:id="r1"/>' * (count - 2)
    return _with(as_xlsx(SMALL, []), "xl/book.xml", b"</sheets>", sheets)


def download_of_tables(count):
    copies = b'<sheet name="Copy" r:id="rId4"/>' * (count - _TABLES_IN_A_DOWNLOAD)
    return _with(_download(), "xl/workbook.xml", b"</sheets>", copies)


def download_of_answer_cells(count):
    """Each of many marked rows crosses a hundred marked columns."""
    rows = _row([b"egtei:column:activity-2005"] * 100) + _row([b"egtei:row:01"]) * (count // 100)
    return _with(_download(), _ACTIVITY_SHEET, b"</sheetData>", rows)


def download_of_other_cells(count):
    return _with(_download(), _ACTIVITY_SHEET, b"</sheetData>", _row([b"1"] * 100) * (count // 100))


def download_of_questions(count):
    """Its hidden sheet describes a sector with 16 questions for each combination."""
    data = large_sector.of_size(count // 16 // 20, 20) | {"slug": "paints"}
    sector = loader.build(data, name="").model_dump_json(exclude_defaults=True)
    book = opened(_download())
    for row, chunk in enumerate(marks._chunks(marks.SECTOR, sector), start=1):
        book["Edition"].cell(row, 1, chunk)
    return saved(book)


# Sector files. Where no valid one can reach a limit, the fault that quotes `SIGN` shows it read.


def _paints():
    return (
        bundled.bundled_files()["paints"].read_text(encoding="utf-8").replace("inks and", SIGN, 1)
    )


def _with_formulas(formulas):
    rest = 'topic = "a"\ntitle = "a"\nunit = "t"\npublished = 1\nrounded_to = 1\nsource = "1"\n'
    tables = (f'[[handbook.derivations]]\nformula = "{text}"\n{rest}' for text in formulas)
    return "\n".join([_paints(), *tables])


def sector_of_bytes(size):
    content = _paints().encode()
    return (content + b"#\n" * (size // 2))[:size].decode()


def sector_of_items(count):
    return f"{SIGN} = [{'1,' * (count - 2)}]"


def sector_of_levels(count):
    return f"{SIGN}{'.a' * (count - 1)} = 1"


def sector_of_digits(count):
    return f"{SIGN} = {'9' * count}"


def sector_of_formula_text(characters):
    return _with_formulas(["1" + " * 1" * 99] * (characters // 398))


def sector_of_powers(count):
    return _with_formulas(["1 + 0 * .9" + "**.9" * 50] * (count // 50))


def sector_of_pairs(count):
    """Of a primary and a secondary measure, of which it has twenty."""
    data = large_sector.of_size(1, 20) | {"name": SIGN}
    codes = range(-(-count // 20))
    data["primary_measures"] = [{"code": f"{n:02}", "name": f"Measure {n}"} for n in codes]
    return loader.as_toml(data).encode()


def backup_of_files(count):
    parts = parts_of((DATA / "format-2" / "backup.zip").read_bytes())
    return zipped(parts | dict.fromkeys(map(str, range(count - len(parts))), ""))
