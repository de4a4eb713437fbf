"""What views share: finding a questionnaire, rendering its pages, messages and downloads."""

import unicodedata
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import wraps
from typing import Any

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.http import content_disposition_header, url_has_allowed_host_and_scheme
from django.utils.text import slugify

from egtei_site.accounts.access import SignedInRequest, View
from egtei_site.accounts.models import Party
from egtei_site.errors import RefusedError
from egtei_site.language import ENGLISH, speaking
from questionnaires.answers.cover import Cover
from questionnaires.forms.steps import link_to
from questionnaires.method import applicability, curves
from questionnaires.method.answers import Address
from questionnaires.models import Round, RoundSector
from questionnaires.reports.colours import Palette
from questionnaires.reports.further_abatement import FurtherAbatement
from questionnaires.reports.report_document import source
from questionnaires.services import dossiers, restoring, workflow
from questionnaires.services.board import Standing
from questionnaires.services.consolidation import Basis, Consolidation
from questionnaires.services.dossiers import Dossier, Snapshot
from questionnaires.workbook.book_writer import CONTENT_TYPE

# A sector's figures come from the cache of editions, so its row need not bring them along.
_PLACE = (
    "slug",
    "round",
    "sector__slug",
    "sector__edition",
    "sector__name",
    "sector__translations",
    "sector__created_at",
)
_CONTENT_TYPES = {
    "xlsx": CONTENT_TYPE,
    "docx": "application/vnd.openxmlformats-officedocument.wordprocessingml.document",
    "csv": "text/csv; charset=utf-8",
    "zip": "application/zip",
}


def find_place(
    request: SignedInRequest, round_id: int, party: str, slug: str
) -> tuple[RoundSector, Party]:
    """The round's sector and the Party that an address names.

    Raises Http404 for someone else's questionnaire, exactly as for one that does not exist.
    """
    if not request.user.answers_for(slug):
        raise Http404
    sectors = RoundSector.objects.select_related("round", "sector").only(*_PLACE)
    round_sector = get_object_or_404(sectors, round=round_id, slug=slug)
    return round_sector, get_object_or_404(request.user.reachable_parties(), code=party)


def with_dossier(view: View) -> View:
    """Give a view the dossier that its address names, in place of the round, Party and slug."""

    @wraps(view)
    def found(
        request: SignedInRequest, round_id: int, party: str, slug: str, **rest: Any
    ) -> HttpResponse:
        return view(request, dossiers.fetch(*find_place(request, round_id, party, slug)), **rest)

    return found


def with_snapshot(view: View) -> View:
    """Give a view the dossier and a snapshot: that of `?version=`, or else the current one."""

    @with_dossier
    @wraps(view)
    def found(request: SignedInRequest, dossier: Dossier, **rest: Any) -> HttpResponse:
        snapshot = snapshot_named(dossier, request.GET.get("version", ""))
        if snapshot.version and snapshot.is_declaration:
            return redirect(dossier.url("version", snapshot.version.number))
        return view(request, dossier, snapshot, **rest)

    return found


def snapshot_named(dossier: Dossier, name: str) -> Snapshot:
    """`name` is a version's number, "draft", or "" for the current snapshot."""
    if not name:
        return dossier.current
    if name == "draft":
        return dossier.draft
    for version in dossier.versions:
        if str(version.number) == name:
            return Snapshot.of(version, dossier.party.code)
    raise Http404


def show(
    request: HttpRequest, template: str, dossier: Dossier, *, status: int = 200, **context: Any
) -> HttpResponse:
    """Render one of a questionnaire's pages, with what their common frame needs."""
    snapshot = context.setdefault("snapshot", dossier.current)
    context |= {
        "dossier": dossier,
        "standing": Standing(dossier),
        "query": _query(dossier, snapshot),
        "is_confidential": workflow.is_confidential(dossier, snapshot),
        "can_edit": dossier.is_editable and snapshot.version is None,
    }
    return render(request, f"questionnaires/{template}.html", context, status=status)


def cell_url(dossier: Dossier, snapshot: Snapshot, address: Address) -> str:
    slug, anchor = link_to(snapshot, address)
    return f"{dossier.url('step', slug)}{_query(dossier, snapshot) or '?check'}#{anchor}"


def applicability_links(
    questionnaires: Sequence[tuple[Dossier, Snapshot]], further: FurtherAbatement
) -> list[tuple[str, str]]:
    """For each that lacks an applicability which matters, its sector's name and the first cell."""
    links = []
    for dossier, snapshot in (
        questionnaires if further.total.assumed and not further.is_past else ()
    ):
        assessment, year = snapshot.assessment, further.year
        if year in assessment.years and (codes := curves.unstated(assessment, year)):
            cell = applicability.cells(assessment, year)[codes[0]]
            links.append((snapshot.questionnaire.sector.name, cell_url(dossier, snapshot, cell)))
    return links


def _query(dossier: Dossier, snapshot: Snapshot) -> str:
    return "" if snapshot.version == dossier.current.version else f"?{snapshot.query}"


def basis_of(request: HttpRequest) -> Basis:
    return Basis.LATEST if request.GET.get("basis") == Basis.LATEST else Basis.ACCEPTED


def wants_confidential(request: HttpRequest) -> bool:
    return request.GET.get("confidential") == "include"


def gather(
    request: SignedInRequest, round_: Round, *, is_file: bool, **options: Any
) -> Consolidation:
    """The round's results, as far as this user may see them.

    A file or a report may be passed on, so it holds confidential figures only on request.
    """
    if not request.user.is_secretariat:
        return Consolidation(round_, **options)
    wanted = not is_file or wants_confidential(request)
    return Consolidation(round_, basis_of(request), with_confidential=wanted, **options)


def palette_of(round_: Round) -> Palette:
    return Palette(round_.sectors.values_list("slug", flat=True))


def source_of(round_: Round, cover: Cover, *, is_confidential: bool) -> str:
    """The line under a chart that says where its figures come from."""
    return source(cover, is_provisional=round_.is_still_open, is_confidential=is_confidential)


@contextmanager
def refusal_as_message(request: HttpRequest) -> Iterator[None]:
    """Show a service's refusal on the next page, and go on after the block."""
    try:
        yield
    except RefusedError as refusal:
        messages.error(request, str(refusal))


def done_with_undo(request: SignedInRequest, dossier: Dossier, news: str) -> None:
    """Report what the person has just done. The message's tag is the address that undoes it."""
    event = restoring.last_act(dossier, request.user)
    messages.success(request, news, extra_tags=dossier.url("undo", event.pk) if event else "")


def back_to(request: HttpRequest, dossier: Dossier, otherwise: str) -> str:
    """The page from which a form was sent, if it is one of this questionnaire's."""
    wanted = request.POST.get("next", "")
    is_own = wanted.startswith(dossier.path) and url_has_allowed_host_and_scheme(wanted, None)
    return wanted if is_own else otherwise


def download(content: bytes, cover: Cover, *name: object, suffix: str) -> HttpResponse:
    """A file to save, named by the parts of `name` and the date on its cover."""
    kind = _CONTENT_TYPES[suffix]
    parts = ("egtei", "invented" if cover.invented else "", *name, f"{cover.made_at:%Y-%m-%d}")
    # A file has one name, whoever downloads it.
    with speaking(ENGLISH):
        file_name = f"{_slug(' '.join(map(str, parts)))}.{suffix}"
    disposition = str(content_disposition_header(True, file_name))
    return HttpResponse(content, content_type=kind, headers={"Content-Disposition": disposition})


def _slug(text: str) -> str:
    """Latin letters lose their accents. Other alphabets stay, since they have no ASCII form."""
    is_latin = all("LATIN" in unicodedata.name(char, "") for char in text if char.isalpha())
    return slugify(text, allow_unicode=not is_latin)
