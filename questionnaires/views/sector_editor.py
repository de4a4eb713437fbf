"""The secretariat's pages for writing a sector or its next edition."""

from typing import Any

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST

from egtei_site.accounts.access import SignedInRequest, secretariat_only
from egtei_site.errors import RefusedError
from egtei_site.language import ENGLISH, N_, _, current, pgettext
from questionnaires.answers.result_figures import unit_text
from questionnaires.forms import sector_editor as forms
from questionnaires.forms.sector_figures import CombinationsForm
from questionnaires.importing.limits import MEGABYTE
from questionnaires.method.terms import DOCUMENT_TERMS
from questionnaires.models import Round
from questionnaires.services import sector_editions
from questionnaires.views import result_tables
from questionnaires.views.common import refusal_as_message
from sectors import editing, editions, limits, loader, plain_words
from sectors.definition import SectorDefinition
from sectors.editing import Data
from sectors.models import WorkingCopy
from sectors.price_index import DOCUMENT_PRICE_YEAR

_TITLES = {
    "general": N_("General"),
    "installations": N_("Reference installations"),
    "primary_measures": N_("Primary measures"),
    "secondary_measures": N_("Secondary measures"),
    "prices": N_("Sector prices"),
}
_LARGEST_FILE = MEGABYTE


@secretariat_only
def create(request: SignedInRequest) -> HttpResponse:
    data = editing.blank()
    form = forms.GeneralForm(request.POST or None, data)
    if form.is_valid():
        form.apply(data)
        try:
            copy = sector_editions.create(by=request.user, data=data)
        except RefusedError as refusal:
            form.add_error("slug", str(refusal))
        else:
            return redirect("edit_sector", copy.slug, "installations")
    return render(request, "sectors/create.html", {"form": form})


@secretariat_only
def upload(request: SignedInRequest) -> HttpResponse:
    form = (
        forms.SectorFileForm(request.POST, request.FILES)
        if request.method == "POST"
        else forms.SectorFileForm()
    )
    faults: list[str] = []
    if form.is_valid():
        file = form.cleaned_data["file"]
        try:
            if file.size > _LARGEST_FILE:
                raise RefusedError(
                    _("The file is larger than 1 MB. A sector file is a small text file.")
                )
            copy = sector_editions.upload(by=request.user, content=file.read(), name=file.name)
        except loader.SectorFileError as error:
            faults = error.faults
        except RefusedError as refusal:
            faults = [str(refusal)]
        else:
            return redirect("preview_sector", copy.slug)
    return render(request, "sectors/upload.html", {"form": form, "faults": faults})


@secretariat_only
@require_POST
def revise(request: SignedInRequest, slug: str) -> HttpResponse:
    if slug not in editions.latest():
        raise Http404
    data = sector_editions.data_of(sector_editions.revise(by=request.user, slug=slug))
    figures = data["installations"][0]["code"] if data["installations"] else "general"
    part = request.GET.get("part", "")
    return redirect("edit_sector", slug, part if part in _TITLES else figures)


@secretariat_only
def edit(request: SignedInRequest, slug: str, part: str) -> HttpResponse:
    """One part of a working copy: a key of `_TITLES`, or an installation's code for its figures."""
    copy = get_object_or_404(WorkingCopy, slug=slug)
    data = sector_editions.data_of(copy)
    posted = request.POST or None
    if part not in _parts(data):
        raise Http404
    form: Any
    if part == "general":
        form, template = forms.GeneralForm(posted, data), "general"
    elif part in editing.LISTS:
        form, template = forms.list_form(posted, data, part), "list"
    elif len(editing.candidates(data, part)) > limits.MOST_PAIRS_IN_EDITOR:
        messages.error(
            request,
            _(
                "The editor shows at most {limit} pairs of a primary and a secondary measure. "
                "Remove some measures, or give the figures in a sector file.",
                limit=limits.MOST_PAIRS_IN_EDITOR,
            ),
        )
        return redirect("edit_sector", slug, "primary_measures")
    else:
        form, template = CombinationsForm(posted, data, part), "combinations"
    context = _context(copy, data, part)
    if form.is_valid():
        with editing.keeping_consistent(data):
            form.apply(data)
        with refusal_as_message(request):
            sector_editions.change(
                by=request.user, copy=copy, revision=_revision(request), data=data
            )
            messages.success(
                request, _("The working copy is saved. Parties see nothing until you publish it.")
            )
            if "continue" in request.POST:
                return _to_next_part(slug, data, part)
            return redirect("edit_sector", slug, part)
    elif posted:
        context["revision"] = _revision(request)
    return render(request, f"sectors/edit_{template}.html", {**context, "form": form})


def _to_next_part(slug: str, data: Data, part: str) -> HttpResponse:
    parts = list(_parts(data))
    if part == parts[-1]:
        return redirect("preview_sector", slug)
    return redirect("edit_sector", slug, parts[parts.index(part) + 1])


@secretariat_only
def preview(request: SignedInRequest, slug: str) -> HttpResponse:
    copy = get_object_or_404(WorkingCopy, slug=slug)
    form = forms.PublishForm(request.POST or None, slug)
    if form.is_valid():
        with refusal_as_message(request):
            stored = sector_editions.publish(
                by=request.user, copy=copy, revision=_revision(request), **form.arguments
            )
            said = [
                _(
                    "{sector}, edition {number} is published.",
                    sector=stored.title,
                    number=stored.edition,
                )
            ]
            if not copy.base:
                said.append(_("Add the sector to a round in the round's settings."))
            messages.success(request, " ".join(said))
            return redirect("handbook", slug, stored.edition)
    found = sector_editions.preview(copy)
    context = _context(copy, sector_editions.data_of(copy), "") | {
        "form": form,
        "preview": found,
        "faults": [plain_words.fault_in_words(fault) for fault in found.faults],
        **(_unit_costs(copy, found.sector) if found.sector else {}),
    }
    return render(request, "sectors/preview.html", context)


def _unit_costs(copy: WorkingCopy, sector: SectorDefinition) -> dict[str, Any]:
    """What each combination would cost, beside the edition that the copy was begun from."""
    interest_rate = (Round.objects.first() or DOCUMENT_TERMS).interest_rate
    new = sector_editions.at_defaults(sector, interest_rate)
    columns = result_tables.unit_columns(new)
    lines = result_tables.unit_lines(new, lambda _subject: "")
    if copy.base and sector.has_costs:
        old = sector_editions.at_defaults(editions.read(copy.base), interest_rate).combinations
        title = _("In edition {number}", number=copy.base.edition)
        columns.append((title, _("€/t of {year}", year=copy.base.price_year)))
        added = pgettext("combination", "new")
        for at, line in enumerate(lines):
            text = unit_text(old[line.code], "cost_per_tonne_abated") if line.code in old else added
            lines[at] = line._replace(cells=[*line.cells, text])
    return {"columns": columns, "lines": lines, "result_basis": new.questionnaire.result_basis}


@secretariat_only
@require_POST
def discard(request: SignedInRequest, slug: str) -> HttpResponse:
    sector_editions.discard(by=request.user, copy=get_object_or_404(WorkingCopy, slug=slug))
    messages.success(request, _("The working copy is discarded."))
    return redirect("sectors")


def _parts(data: Data) -> dict[str, str]:
    return {part: _(title) for part, title in _TITLES.items()} | {
        item["code"]: _("Figures of installation {code}", code=item["code"])
        for item in data["installations"]
    }


def _revision(request: HttpRequest) -> int:
    """The working copy's revision that the posted page showed, or -1, which matches none."""
    given = request.POST.get("revision", "")
    return int(given) if given.isdecimal() and len(given) < 9 else -1


def _context(copy: WorkingCopy, data: Data, part: str) -> dict[str, Any]:
    parts = _parts(data)
    links = [
        (reverse("edit_sector", args=[copy.slug, key]), title, key == part)
        for key, title in parts.items()
    ]
    links.append((reverse("preview_sector", args=[copy.slug]), _("Preview and publish"), not part))
    title = parts.get(part, _("Preview and publish"))
    return {
        "copy": copy,
        "name": data["name"],
        "price_year": data.get("price_year", DOCUMENT_PRICE_YEAR),
        "has_translations": "translations" in data or (current() != ENGLISH and bool(copy.base)),
        "links": links,
        "title": title,
        "revision": copy.revision,
    }
