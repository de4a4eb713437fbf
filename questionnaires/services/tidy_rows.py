"""Builds the tidy tables of totals, answers and status from a round's stored versions."""

from collections.abc import Mapping, Sequence
from itertools import chain, product
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from django.utils import timezone

from egtei_site.language import ENGLISH, speaking
from questionnaires.answers import stored_results
from questionnaires.answers.numbers import NOTATION_KEYS
from questionnaires.answers.result_figures import FIGURES
from questionnaires.models import Extract, Version, YearCombinations, YearTotal
from questionnaires.reports import tidy
from questionnaires.reports.result_rows import ResultLabels, result_labels
from questionnaires.reports.sums import LABELS, OWN_CI, SHARED
from questionnaires.services import board, results
from questionnaires.services.counted_versions import CountedVersions
from questionnaires.services.dossiers import Dossier
from questionnaires.workbook.book_writer import Heading
from sectors.models import combination_names

# In `totals_table` these are categories, by which pandas groups faster than by texts.
CATEGORY_COLUMNS = ("party", "party_name", "sector", "activity_unit", "pollutant", *LABELS)
_VERSION_COLUMNS = ("party", "party_name", "sector", "version", "activity_unit")


class StatusRow(NamedTuple):
    """A row of `tidy.STATUS`."""

    party: str
    party_name: str
    sector: str
    status: str
    counts_with: str = tidy.MISSING
    version: int | None = None
    edition: int | None = None
    submitted: str = ""
    late: str = ""
    by_secretariat: str = ""
    reason: str = ""


def totals_table(counted: CountedVersions, figures: Sequence[str]) -> pd.DataFrame:
    """One row for each version and year, with these of its stored figures and its shared errors."""
    year_columns = ("year", *figures, OWN_CI, "cost_status")
    is_on_own_terms = {version.pk: version.is_on_own_terms for version in counted.with_figures}
    stored = results.rows(
        YearTotal, is_on_own_terms, counted.terms, [*year_columns, "shared_errors"]
    )
    by_version = [stored[version.pk] for version in counted.with_figures]
    year_rows = list(chain.from_iterable(by_version))

    labels = _repeated(_version_labels(counted), by_version)
    numbers = tidy.frame(year_rows, {name: tidy.WORKING_TOTALS[name] for name in year_columns})
    numbers["cost_status"] = numbers["cost_status"].astype("category")
    shared_errors = pd.DataFrame(
        stored_results.read_shared_errors([row[-1] for row in year_rows]),
        columns=list(SHARED.values()),
    )
    return pd.concat([labels, numbers, shared_errors], axis=1)


def results_table(counted: CountedVersions) -> pd.DataFrame:
    """One row for each version, year and combination, in English."""
    is_on_own_terms = {version.pk: version.is_on_own_terms for version in counted.with_figures}
    stored = results.rows(YearCombinations, is_on_own_terms, counted.terms, ["year", "rows"])
    with speaking(ENGLISH):
        names = combination_names(counted.editions)
    by_version = [
        [
            (year, row[0][:2], names[version.edition_id][row[0]], *row)
            for year, text in stored[version.pk]
            for row in stored_results.read_rows(text)
        ]
        for version in counted.with_figures
    ]
    columns = ("year", "installation", "measures", "combination", *FIGURES, "cost_status")
    return _beside_labels(counted, by_version, columns, tidy.RESULT_FIGURE_ROWS)


def answers_table(counted: CountedVersions) -> pd.DataFrame:
    """One row for each answer of each version."""
    keys = [version.pk for version in counted.with_figures]
    results.complete(Version.objects.filter(pk__in=keys))
    stored = dict(Extract.objects.filter(version__in=keys).values_list("version", "answer_rows"))
    by_version = [stored_results.read_rows(stored[pk]) for pk in keys]
    return _beside_labels(counted, by_version, list(tidy.ANSWER_COLUMNS), tidy.ANSWERS)


def _beside_labels(
    counted: CountedVersions,
    by_version: Sequence[Sequence[Any]],
    columns: Sequence[str],
    headings: Mapping[str, Heading],
) -> pd.DataFrame:
    """The table with these `headings`. The rows have the `columns`, and labels fill the rest."""
    own = tidy.frame(list(chain.from_iterable(by_version)), {n: headings[n] for n in columns})
    labels = _version_labels(counted).astype(dict.fromkeys(CATEGORY_COLUMNS, str))
    labels = _repeated(labels[[name for name in headings if name not in columns]], by_version)
    return pd.concat([labels, own], axis=1)[list(headings)]


def _repeated(labels: pd.DataFrame, by_version: Sequence[Sequence[Any]]) -> pd.DataFrame:
    """Converting a version's labels once and repeating them is quicker than once for each row."""
    counts = [len(rows) for rows in by_version]
    return labels.take(np.repeat(labels.index, counts)).reset_index(drop=True)


def _version_labels(counted: CountedVersions) -> pd.DataFrame:
    """One row for each version with figures: the columns that are the same in all its years."""
    of_edition = {
        pk: (edition.activity_unit, *result_labels(edition, counted.terms))
        for pk, edition in counted.editions.items()
    }
    rows = [
        (v.party_code, v.party_name, v.slug, v.number, *of_edition[v.edition_id])
        for v in counted.with_figures
    ]
    columns = {name: tidy.TOTALS[name] for name in (*_VERSION_COLUMNS, *ResultLabels._fields)}
    return tidy.frame(rows, columns).astype(dict.fromkeys(CATEGORY_COLUMNS, "category"))


def brief_status_table(counted: CountedVersions) -> pd.DataFrame:
    """For each Party and sector, only what it counts with: figures, a notation key or nothing."""
    counts_with = {(v.party_code, v.slug): _counts_with(v.notation_key) for v in counted.versions}
    rows = [
        (name, slug, counts_with.get((code, slug), tidy.MISSING))
        for (code, name), slug in product(counted.party_names.items(), counted.asked_editions)
    ]
    columns = {name: tidy.STATUS[name] for name in ("party_name", "sector", "counts_with")}
    return tidy.frame(rows, columns)


def status_row(dossier: Dossier, version: Version | None, *, is_hidden: bool) -> StatusRow:
    """`version` is the one that counts. A hidden one shows only that it is confidential."""
    row = StatusRow(
        party=dossier.party.code,
        party_name=dossier.party.name,
        sector=dossier.round_sector.slug,
        status=board.Standing(dossier).label,
    )
    if is_hidden:
        return row._replace(counts_with="confidential")
    if version is None:
        return row
    return row._replace(
        counts_with=_counts_with(version.notation_key),
        version=version.number,
        edition=version.sector.edition,
        submitted=str(timezone.localdate(version.submitted_at)),
        late="yes" if version.late else "no",
        by_secretariat="yes" if version.on_behalf else "no",
        reason=version.notation_reason,
    )


def _counts_with(notation_key: str) -> str:
    return NOTATION_KEYS.get(notation_key, tidy.FIGURES_GIVEN)
