"""The projections with measures (WM) and with additional measures (WAM), by NFR category."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from egtei_site.language import N_, _, conventions, pgettext
from egtei_site.language.conventions import alphabetical
from questionnaires.answers.cover import Cover
from questionnaires.answers.result_figures import in_words
from questionnaires.answers.table_layout import NOT_AVAILABLE
from questionnaires.method.questions import WAM
from questionnaires.reports import plan_findings
from questionnaires.reports.plan_findings import Effect
from questionnaires.reports.sums import Gap
from questionnaires.reports.tidy import UNION, UNION_NOTE, TidyTables, rows_of
from questionnaires.workbook.appearance import decimals
from questionnaires.workbook.book_writer import FIRST_ROW, Book, Heading, SheetWriter, Value
from sectors.pollutants import shown

_ONLY_A_PART = N_(
    "These sectors are only a part of each NFR category. This is not an official reporting "
    "template, and cannot be submitted as one."
)
_ABOUT = (
    N_(
        "WM is the projection with measures, and WAM that with additional measures. A sector "
        "without a plan has the same figures in both."
    ),
    N_(
        "Combinations that gain activity are paired with those that lose some, the dirtiest "
        "first. A measure's reduction and cost are beyond WM, and the cost of what it replaces "
        "is credited in full. n/a: one of these costs is not available."
    ),
)
_ALL_PARTIES = ""


@dataclass
class _Sum:
    """One NFR category of one Party, or of all."""

    questionnaires: set[tuple[str, str]] = field(default_factory=set)  # Party and slug
    # By year, each questionnaire's emissions in t/y: with measures, and with additional ones.
    emissions: dict[int, list[tuple[float, float]]] = field(default_factory=dict)


def write(tables: TidyTables, cover: Cover) -> bytes:
    made = conventions.day(cover.made_at)
    subtitle = " · ".join(filter(None, (cover.party_name, cover.round_name, cover.status, made)))
    book = Book(_("EGTEI projections"), subtitle, cover)
    title = _("Projections by NFR category, kt")
    _projections(book.sheet(pgettext("sheet name", "Projections"), title), tables)
    _measures(book.sheet(pgettext("sheet name", "Measures"), _("The planned measures")), tables)
    _about(book.sheet(pgettext("sheet name", "Notes"), _("Notes, and who is counted")), tables)
    return book.close()


def _projections(sheet: SheetWriter, tables: TidyTables) -> None:
    headings = [
        Heading("party", _("Party"), width=20),
        Heading("nfr", _("NFR category"), width=20),
        Heading("pollutant", _("Pollutant"), width=12),
        Heading("projection", _("Projection"), width=12),
        *(Heading(str(year), str(year), decimals(3), 11) for year in tables.years),
        Heading("coverage", _("Coverage"), width=26),
        Heading("sectors", _("Sectors counted"), width=56),
    ]
    row = _paragraphs(sheet, headings, [_(_ONLY_A_PART), *tables.notes])
    sheet.table(row, headings, _projection_rows(tables))


def _paragraphs(sheet: SheetWriter, headings: Sequence[Heading], texts: Sequence[str]) -> int:
    """Write these above a table. Returns the row for its header."""
    over = headings[:8]
    for row, text in enumerate(texts, start=FIRST_ROW - 1):
        sheet.paragraph(row, len(over) - 1, text, sum(heading.width for heading in over))
    return FIRST_ROW + len(texts)


def _sums(tables: TidyTables) -> dict[tuple[str, str, str], _Sum]:
    """By the Party's name, the category and the pollutant."""
    columns = ["party", "party_name", "sector", "nfr", "pollutant", "year", "emissions"]
    rows = rows_of(tables.totals, columns)
    planned = tables.planned_totals["emissions"].tolist()
    sums: dict[tuple[str, str, str], _Sum] = defaultdict(_Sum)
    for (party, name, slug, nfr, pollutant, year, before), after in zip(rows, planned, strict=True):
        is_in_total = not tables.party and party != UNION
        for whose in (_(name), _ALL_PARTIES) if is_in_total else (_(name),):
            found = sums[whose, nfr or "", pollutant]
            found.questionnaires.add((party, slug))
            found.emissions.setdefault(year, []).append((before, after))
    return sums


def _projection_rows(tables: TidyTables) -> Iterator[list[Value]]:
    sums = _sums(tables)
    planned = {(plan.party, plan.sector.slug) for plan in tables.plans}
    for whose, nfr, pollutant in sorted(sums, key=lambda key: (alphabetical(key[0]), key)):
        found = sums[whose, nfr, pollutant]
        category = _("Part of {nfr}", nfr=nfr) if nfr else _("No category")
        slugs = {slug for _party, slug in found.questionnaires}
        sectors = conventions.listed(s.name for slug, s in tables.sectors.items() if slug in slugs)
        gaps = _gaps(found)
        lacking = len(found.questionnaires - planned)
        without = _(
            "without a plan: {count} of {whole}", count=lacking, whole=len(found.questionnaires)
        )
        for at, projection in enumerate(("WM", WAM)):
            kilotonnes = {
                y: sum(p[at] for p in pairs) / 1000 for y, pairs in found.emissions.items()
            }
            yield [
                whose or _("All Parties"),
                category,
                shown(pollutant),
                projection,
                *map(kilotonnes.get, tables.years),
                conventions.listed([*gaps, without] if at and lacking else gaps),
                sectors,
            ]


def _gaps(found: _Sum) -> list[str]:
    """A note on each year that some of the questionnaires were not asked for."""
    whole = len(found.questionnaires)
    return [
        _("{place}: {text}", place=year, text=Gap(len(pairs), whole, "questionnaire").note)
        for year, pairs in sorted(found.emissions.items())
        if len(pairs) < whole
    ]


def _measures(sheet: SheetWriter, tables: TidyTables) -> None:
    headings = [
        Heading("party", _("Party"), width=20),
        Heading("sector", _("Sector"), width=38),
        Heading("nfr", "NFR", width=8),
        Heading("pollutant", _("Pollutant"), width=12),
        Heading("code", _("Code"), width=10),
        Heading("measure", _("Measure"), width=44),
        Heading("year", _("Year"), "0", 8),
        Heading("abatement", _("Further abatement, t/y"), decimals(1), 16),
        Heading("annual_cost", _("Further cost, €/y"), decimals(0), 16),
        Heading("cost_per_tonne", _("Cost per tonne abated, €/t"), decimals(0), 16),
    ]
    rows = list(_measure_rows(tables))
    said = _("Costs are in {money}.", money=tables.money) if rows else _("No measure is planned.")
    sheet.table(_paragraphs(sheet, headings, [said, *tables.notes]), headings, rows)


def _measure_rows(tables: TidyTables) -> Iterator[list[Value]]:
    for plan in sorted(tables.plans, key=lambda plan: alphabetical(_(plan.party_name))):
        sector = plan.sector
        whose = (_(plan.party_name), sector.name, sector.nfr, shown(sector.pollutant_name))
        for year, planned in plan.years.items():
            for measure in planned.measures:
                effect = Effect.of([measure])
                costs: tuple[Value, ...] = (effect.annual_cost, effect.cost_per_tonne)
                if effect.annual_cost is None:
                    costs = (in_words(NOT_AVAILABLE),) * 2
                name = sector.combination_names[measure.code]
                yield [*whose, measure.code, name, year, effect.abatement, *costs]


def _about(sheet: SheetWriter, tables: TidyTables) -> None:
    answers = set(rows_of(tables.totals, ["party", "sector"]))
    lines = [*map(_, _ABOUT), " ".join(plan_findings.without_a_plan(tables.plans, answers))]
    if not tables.party and any(party == UNION for party, _slug in answers):
        lines.append(_(UNION_NOTE))
    for coverage in tables.coverage:
        # Whoever is not named is missing.
        groups = [
            _("{place}: {text}", place=title, text=", ".join(parties))
            for title, parties in replace(coverage, missing=[]).lines
        ]
        if groups:
            lines.append(". ".join([coverage.sector.name, *groups]) + ".")
    sheet.worksheet.set_column(0, 0, 120)
    for row, line in enumerate(filter(None, lines), start=FIRST_ROW):
        sheet.paragraph(row, 0, line, 120)
