"""The page that compares a round with another, and its download."""

from typing import Any

from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils import timezone

from egtei_site.accounts.access import SignedInRequest, for_readers
from questionnaires.answers.cover import Cover
from questionnaires.models import Round
from questionnaires.reports import round_changes
from questionnaires.reports.round_changes import ChangeKind, Comparison
from questionnaires.services import comparison, dossiers
from questionnaires.views.common import download, refusal_as_message, source_of, wants_confidential

_ROWS_A_PAGE = 50


@for_readers
def compare(request: SignedInRequest, round_id: int) -> HttpResponse:
    round_ = get_object_or_404(Round, pk=round_id)
    asked = request.GET
    others = {str(other.pk): other for other in Round.objects.exclude(pk=round_id)}
    earlier = next((other for other in others.values() if other.pk < round_id), None)
    other = others.get(asked.get("with", ""), earlier or next(iter(others.values()), None))
    context: dict[str, Any] = {"round": round_, "others": others.values(), "other": other}
    if other:
        # A file may be passed on, so it holds confidential figures only if they are asked for.
        is_wanted = "download" not in asked or wants_confidential(request)
        with refusal_as_message(request):
            found = comparison.compare(
                round_,
                other,
                asked.get("year", ""),
                asked.get("other_year", ""),
                with_confidential=request.user.is_secretariat and is_wanted,
            )
            cover = Cover(timezone.localtime(), round_name=round_.name, invented=dossiers.is_demo())
            names = other.name, round_.name
            if "download" in asked:
                rows = found.largest_first("", asked.get("party", ""), asked.get("sector", ""))
                content = round_changes.as_workbook(found, rows, names, cover)
                mark = "confidential" if _has_marked(found) else ""
                return download(content, cover, "comparison", round_, other, mark, suffix="xlsx")
            context |= _findings(request, found, names)
            context["source"] = source_of(round_, cover, is_confidential=_has_marked(found))
    return render(request, "rounds/compare.html", context)


def _has_marked(found: Comparison) -> bool:
    return any(row.old.is_marked or row.new.is_marked for row in found.rows)


def _findings(
    request: SignedInRequest, found: Comparison, names: tuple[str, str]
) -> dict[str, Any]:
    asked = request.GET
    # The largest revisions come first, unless there are none.
    usual = ChangeKind.REVISED if found.largest_first(ChangeKind.REVISED) else ""
    chosen = {name: asked.get(name, "") for name in ("party", "sector")}
    chosen["kind"] = asked.get("kind", usual)
    rows = found.largest_first(chosen["kind"], chosen["party"], chosen["sector"])
    page = Paginator(rows, _ROWS_A_PAGE).get_page(asked.get("page"))
    splits = found.splits
    return {
        "found": found,
        "explanations": [round_changes.explanation(found, split, names) for split in splits],
        "kinds": [(kind.value, kind.label) for kind in ChangeKind],
        "parties": {row.party_code: row.party for row in found.rows}.items(),
        "sectors": sorted({row.slug: row.sector for row in found.rows}.items(), key=lambda s: s[1]),
        "chosen": chosen,
        "pages": page,
        "table": round_changes.table(list(page), names_pollutant=len(splits) > 1),
        "has_marked": _has_marked(found),
    }
