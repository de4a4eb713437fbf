"""Changes workbooks as a person would, and reads their results."""

import io
import re
from functools import cache
from zipfile import ZIP_DEFLATED, ZipFile

import openpyxl
import pytest

from questionnaires.answers.result_figures import RESULT_FIGURES, figure, in_words
from questionnaires.workbook import writer
from tests.support.answers import COVER, read


def opened(content, **options):
    return openpyxl.load_workbook(io.BytesIO(content), **options)


def saved(book):
    output = io.BytesIO()
    book.save(output)
    return output.getvalue()


def zipped(parts, method=ZIP_DEFLATED):
    output = io.BytesIO()
    with ZipFile(output, "w", method, compresslevel=1) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return output.getvalue()


def parts_of(content):
    with ZipFile(io.BytesIO(content)) as archive:
        return {part: archive.read(part) for part in archive.namelist()}


@cache
def _download(questionnaire, answers, cover):
    content = writer.write(questionnaire, dict(answers), cover)
    return content, {a.key: where for a, where in read(content, questionnaire).places.items()}


class Editing:
    """A downloaded workbook, whose input cells are found by their keys."""

    def __init__(self, questionnaire, texts, cover=COVER):
        content, self._places = _download(questionnaire, frozenset(texts.items()), cover)
        self.book = opened(content)

    def __getitem__(self, key):
        sheet, cell = re.fullmatch("sheet “(.*)”, cell (.*)", self._places[key]).groups()
        return self.book[sheet][cell]

    def __setitem__(self, key, value):
        self[key].value = value

    @property
    def content(self):
        return saved(self.book)


def results(book, sheet):
    """A sheet of results as one dictionary a row, by the columns' titles without their units."""
    header, *rows = book[sheet].iter_rows(min_row=5, values_only=True)
    titles = [str(title).split(",")[0] for title in header]
    return [dict(zip(titles, row, strict=True)) for row in rows if isinstance(row[0], int)]


def assert_results(content, assessment, prefix=""):
    """Every figure by year, installation and combination is the method's, to 1e-9."""
    book, compared = opened(content, data_only=True, read_only=True), 0
    for sheet in ("By year", "By installation", "By combination"):
        for row in results(book, prefix + sheet):
            year = assessment.years[row["Year"]]
            outcome = {None: year.total, **year.installations, **year.combinations}[row.get("Code")]
            for name, measure in RESULT_FIGURES.items():
                wanted = figure(outcome, name)
                if isinstance(wanted, str):
                    wanted = in_words(wanted)
                else:
                    wanted = pytest.approx(float(wanted), rel=1e-9, abs=1e-7)
                assert row[measure.title] == wanted, (sheet, row["Year"], row.get("Code"), name)
            compared += 1
    sector = assessment.questionnaire.sector
    lines = 1 + len(sector.installations) + len(sector.combinations)
    assert compared == lines * len(assessment.years)
