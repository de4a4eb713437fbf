"""Results, reports and the consolidation follow the reader's language; programs' files do not."""

import io
import re
from zipfile import ZipFile

import docx
import pytest
from openpyxl import load_workbook

from egtei_site.language import speaking
from questionnaires.method.potential import NO_COSTS, AbatementOptions, merged, not_asked
from questionnaires.models import YearAbatementOptions
from questionnaires.reports import curve_tables
from questionnaires.services import results
from tests.support import pseudo
from tests.support.world import client_of

WRITTEN = ("First round", "Second round")


@pytest.fixture
def answered(site):
    site.accepted("paints-defaults", "FR")
    site.accepted("paints-defaults", "DE")
    site.accepted("polystyrene-defaults", "DE")
    return site


def get(site, page, language):
    client = client_of(site.secretariat, headers={"accept-language": language})
    response = client.get(page if page[0] == "/" else f"/rounds/{site.round.pk}/{page}")
    assert response.status_code == 200
    return response


def cells(response):
    book = load_workbook(io.BytesIO(response.content))
    return {sheet.title: list(sheet.values) for sheet in book}


def texts(rows):
    return [cell for row in rows for cell in row if isinstance(cell, str)]


def test_the_pages_of_results_are_translated(answered, pseudo_language):
    answered.open_round("Second round")
    own = [answered.url("results"), answered.url("results", slug="polystyrene", party="DE")]
    own += [answered.url("curve"), answered.url("explain") + "?figure=annual_cost&year=2020"]
    pages = ["consolidation/", "consolidation/?party=FR", "results/FR/", "report/", "report/DE/"]
    pages += ["curve/?cut=5", "curve/?cut=99", "curve/DE/", "compare/", *own]
    found = {}
    for page in pages:
        main = get(answered, page, pseudo_language).content.decode().partition("</main>")[0]
        found[page] = pseudo.unmarked(pseudo.texts_of(main[main.index("<main") :]), WRITTEN)
    assert found == {page: [] for page in pages}


def test_french_results_differ_from_english_ones_by_their_decimal_mark(answered):
    def figures(language):
        page = get(answered, "consolidation/?party=DE&sector=paints", language).content.decode()
        return re.findall(r"<td>([−\d][\d\u202f.,]*)", page)

    english = figures("en")
    assert any("." in figure for figure in english)
    assert figures("fr") == [figure.replace(".", ",") for figure in english]


@pytest.mark.parametrize("ceiling", ["15234.567", "15500.5"])
def test_the_sliders_ceiling_means_the_same_with_a_decimal_comma(answered, ceiling):
    for typed in (ceiling, ceiling.replace(".", ",")):
        assert get(answered, f"curve/?ceiling={typed}", "fr").context["ceiling"] == ceiling


def test_files_for_programs_are_the_same_in_every_language(answered, pseudo_language):
    def content(page, language):
        return re.sub(rb"about,downloaded,\S+", b"", get(answered, page, language).content)

    for page in ("results.csv", "answers.csv", answered.url("answers_table")):
        assert content(page, pseudo_language) == content(page, "en")
    english = cells(get(answered, "iamc.xlsx", "en"))
    assert cells(get(answered, "iamc.xlsx", pseudo_language)) == english


@pytest.mark.slow
def test_the_consolidated_workbook_keeps_its_english_values(answered, pseudo_language):
    response = get(answered, "consolidated.xlsx", pseudo_language)
    english, other = cells(get(answered, "consolidated.xlsx", "en")), cells(response)
    assert list(other) == list(english)
    for name in ("By Party", "Results", "Answers", "Status"):
        assert other[name] == english[name]
    end = next(at for at, row in enumerate(english["Summary"]) if at > 4 and row[0] is None)
    assert other["Summary"][4:end] == english["Summary"][4:end]
    assert pseudo.unmarked(texts(other["Charts"]), WRITTEN) == []

    summary = load_workbook(io.BytesIO(response.content))["Summary"]
    shown = [
        cell.number_format if cell.number_format.startswith(";;;") else cell.value
        for row in summary.iter_rows(max_row=end)
        for cell in row
    ]
    assert pseudo.unmarked(texts([shown]), WRITTEN) == []


def test_the_curves_workbook_is_translated_under_the_same_name(answered, pseudo_language):
    page = "curve/?party=DE&cut=5&download"
    english, other = (get(answered, page, code) for code in ("en", pseudo_language))
    assert other["Content-Disposition"] == english["Content-Disposition"]
    sheets = cells(other)
    assert len(sheets) == 4
    assert (
        pseudo.unmarked([*sheets, *(t for s in sheets.values() for t in texts(s))], WRITTEN) == []
    )


def test_a_partys_workbook_is_translated(answered, pseudo_language):
    sheets = cells(get(answered, "report/DE.xlsx", pseudo_language))
    words = [*sheets, *(text for rows in sheets.values() for text in texts(rows))]
    assert (len(sheets), pseudo.unmarked(words, WRITTEN)) == (4, [])


def test_the_word_report_is_translated(answered, pseudo_language):
    document = docx.Document(io.BytesIO(get(answered, "report.docx", pseudo_language).content))
    words = document.element.body.xpath("//w:t/text()")
    assert len(words) > 100
    assert pseudo.unmarked(words, WRITTEN) == []


@pytest.mark.slow
@pytest.mark.parametrize(("language", "tag"), [("en", "en-GB"), ("ru", "ru-RU")])
def test_word_checks_the_spelling_in_the_reports_language(answered, language, tag):
    with ZipFile(io.BytesIO(get(answered, "report.docx", language).content)) as archive:
        assert f'<w:lang w:val="{tag}"' in archive.read("word/styles.xml").decode()
        assert "en-US" not in archive.read("word/charts/chart1.xml").decode()


def test_what_is_stored_does_not_follow_the_submitters_language(site, pseudo_language):
    site.accepted("paints-defaults", "FR")
    with speaking(pseudo_language):
        site.accepted("paints-defaults", "DE")
    stored = [
        list(
            YearAbatementOptions.objects.filter(version=version)
            .order_by("year")
            .values_list("prospect")
        )
        for version in (site.dossier(party=party).versions[0] for party in ("FR", "DE"))
    ]
    assert "its first year" in stored[0][0][0]
    assert stored[0] == stored[1]


def test_each_reason_for_having_no_curve_is_translated(site, pseudo_language):
    sector = site.dossier().draft.questionnaire.sector
    costless = site.fill("polystyrene-defaults").draft
    reasons = [
        (2000, results.abatement_options_of(costless, 2000, site.round.terms)),
        (2020, results.abatement_options_of(site.dossier().draft, 2020, site.round.terms)),
        (2030, not_asked(2030)),
        (2020, AbatementOptions(why_no_curve=NO_COSTS)),
    ]
    with speaking(pseudo_language):
        lines = [
            line
            for year, found in reasons
            for line in curve_tables.omissions(merged([("", sector.in_language(), found)], year))
        ]
    assert len(set(lines)) == 4
    assert pseudo.unmarked(lines) == []
