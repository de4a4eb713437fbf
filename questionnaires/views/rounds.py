"""The secretariat's pages for a round: its settings, board, reminders and verdicts."""

from collections import Counter
from collections.abc import Callable
from dataclasses import replace

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from egtei_site.accounts.access import SignedInRequest, for_readers, secretariat_only
from egtei_site.accounts.models import Party
from egtei_site.errors import RefusedError
from egtei_site.language import N_, _
from egtei_site.language.conventions import alphabetical
from questionnaires.forms.rounds import ReminderForm, RoundForm
from questionnaires.forms.workflow import ReasonForm
from questionnaires.method.questions import VERDICT_SUBJECTS
from questionnaires.method.terms import COMING_TERMS, DOCUMENT_TERMS
from questionnaires.models import Round, Status
from questionnaires.services import board, closing, recalculation, rounds, sector_editions, verdicts
from questionnaires.services.board import Standing
from questionnaires.views.common import refusal_as_message
from sectors import editions
from sectors.models import Sector

# With more sectors than this, the board lists each Party's by their state.
_MOST_COLUMNS = 5
# With more versions to review than this, the board only links to the queue.
_MOST_TO_REVIEW = 12
_FILTERS: dict[str, tuple[str, Callable[[Standing], bool]]] = {
    "waiting": (N_("Awaiting the secretariat"), lambda s: s.waits_for_secretariat),
    "late": (N_("Overdue or late"), lambda s: s.is_overdue or s.came_late),
    "started": (N_("Started"), lambda s: s.dossier.is_started),
}


@for_readers
def index(request: SignedInRequest) -> HttpResponse:
    return render(
        request, "rounds/index.html", {"rounds": Round.objects.prefetch_related("sectors__sector")}
    )


@secretariat_only
def edit(request: SignedInRequest, round_id: int | None = None) -> HttpResponse:
    round_ = None if round_id is None else get_object_or_404(Round, pk=round_id)
    proposal = DOCUMENT_TERMS if request.GET.get("preset") == "documents" else COMING_TERMS
    # A round that does not ask for plans would not take over those of the last one.
    last = Round.objects.order_by("pk").last()
    proposal = replace(proposal, asks_plan=bool(last and last.asks_plan))
    form = RoundForm(request.POST or None, round_, proposal)
    if form.is_valid():
        try:
            saved = rounds.save(by=request.user, round_=round_, **form.arguments)
        except RefusedError as refusal:
            form.add_error(None, str(refusal))
        else:
            if round_:
                news = _("{round} is changed.", round=saved)
            else:
                news = _("{round} is open. Next, invite the experts under People.", round=saved)
            messages.success(request, news)
            return redirect("board", saved.pk)
    return render(
        request,
        "rounds/edit.html" if round_ else "rounds/open.html",
        {"form": form, "round": round_},
    )


@secretariat_only
def close_or_reopen(request: SignedInRequest, round_id: int) -> HttpResponse:
    round_ = get_object_or_404(Round, pk=round_id)
    form = ReasonForm(request.POST or None)
    act = {"close": closing.close, "reopen": closing.reopen}.get(request.POST.get("act", ""))
    if act and form.is_valid():
        with refusal_as_message(request):
            act(by=request.user, round_=round_, **form.cleaned_data)
            if act is closing.close:
                messages.success(request, _("{round} is closed.", round=round_))
            else:
                messages.success(request, _("{round} is open again.", round=round_))
            return redirect("board", round_id)
    standings = [standing for row in board.rows(round_) for standing in row.standings]
    context = {
        "round": round_,
        "form": form,
        "counts": Counter(standing.state for standing in standings),
        "reopened": [s.dossier for s in standings if s.dossier.submission.is_reopened],
        "events": round_.events.select_related("actor"),
    }
    return render(request, "rounds/closing.html", context)


@secretariat_only
def editions_in_use(request: SignedInRequest, round_id: int) -> HttpResponse:
    round_ = get_object_or_404(Round, pk=round_id)
    current = editions.current()
    if request.method == "POST":
        offered = {f"{s.slug} {s.edition}": s for pair in current.values() for s in pair}
        # One button may name several editions.
        for name in request.POST.get("adopt", "").split(","):
            _adopt(request, round_, offered.get(name))
        return redirect("round_editions", round_id)
    rows = [
        (item.sector, [other for other in current[item.slug] if other != item.sector])
        for item in round_.sectors.select_related("sector")
    ]
    newer = [
        f"{other.slug} {other.edition}"
        for used, others in rows
        for other in others
        if used.is_bundled and other.is_bundled
    ]
    return render(request, "rounds/editions.html", {"round": round_, "rows": rows, "newer": newer})


def _adopt(request: SignedInRequest, round_: Round, sector: Sector | None) -> None:
    if sector is None:
        messages.error(request, _("That edition is no longer the newest. Choose again."))
        return
    with refusal_as_message(request):
        sector_editions.adopt(by=request.user, round_=round_, sector=sector)
        news = _(
            "{round} now uses {sector}, edition {edition}.",
            round=round_,
            sector=sector.title,
            edition=sector.edition,
        )
        messages.success(request, news)


@secretariat_only
def status_board(request: SignedInRequest, round_id: int) -> HttpResponse:
    round_ = get_object_or_404(Round, pk=round_id)
    rows = _rows_by_name(round_)
    standings = [standing for row in rows for standing in row.standings]
    wanted = request.GET.get("show", "")
    slug = request.GET.get("sector", "")
    name = request.GET.get("party", "")
    shown = []
    for row in rows:
        cells = [s for s in row.standings if slug in ("", s.dossier.round_sector.slug)]
        if _is_named(row.party, name) and any(_passes(cell, wanted) for cell in cells):
            shown.append((row, cells))
    counts = Counter(standing.state for standing in standings)
    sectors = [standing.dossier.round_sector for standing in rows[0].standings]
    columns = [sector for sector in sectors if slug in ("", sector.slug)]
    states = board.STATES.items()
    has_long_queue = counts[Status.SUBMITTED] > _MOST_TO_REVIEW
    waiting = [
        s
        for s in standings
        if (s.threads_for_secretariat or s.open_requests)
        or (s.waits_for_secretariat and not has_long_queue)
    ]
    context = {
        "round": round_,
        "rows": shown,
        "sectors": [(sector.slug, sector) for sector in sectors],
        "columns": columns,
        "is_compact": len(columns) > _MOST_COLUMNS,
        "to_recalculate": recalculation.waiting(round_),
        "counts": [(state, label, counts[state]) for state, label in states],
        "waiting": waiting,
        "in_queue": counts[Status.SUBMITTED] if has_long_queue else 0,
        "filters": [*((key, _(label)) for key, (label, _test) in _FILTERS.items()), *states],
        "chosen": {"show": wanted, "sector": slug, "party": name},
    }
    return render(request, "rounds/board.html", context)


def _is_named(party: Party, search: str) -> bool:
    """Whether the text is part of the Party's translated name, English name or code."""
    return alphabetical(search.strip()) in alphabetical(f"{party} {party.name} {party.code}")


def _passes(standing: Standing, wanted: str) -> bool:
    """`wanted` is one of the filters, a state, or "" for all."""
    if wanted in _FILTERS:
        _label, test = _FILTERS[wanted]
        return test(standing)
    return wanted in ("", standing.state)


@secretariat_only
def remind(request: SignedInRequest, round_id: int) -> HttpResponse:
    round_ = get_object_or_404(Round, pk=round_id)
    form = ReminderForm(request.POST or None)
    if form.is_valid():
        with refusal_as_message(request):
            if reminded := rounds.remind(by=request.user, round_=round_, **form.cleaned_data):
                names = ", ".join(sorted(map(str, reminded), key=alphabetical))
                messages.success(
                    request, _("Reminders have been prepared for: {parties}.", parties=names)
                )
            else:
                news = _("No reminder was due: those Parties have just had one, or have answered.")
                messages.info(request, news)
        return redirect("remind", round_id)
    owing = [row for row in _rows_by_name(round_) if row.outstanding]
    context = {
        "round": round_,
        "form": form,
        "rows": [row for row in owing if row.experts],
        "without_expert": [row.party for row in owing if not row.experts],
    }
    return render(request, "rounds/remind.html", context)


@secretariat_only
def method_verdicts(request: SignedInRequest, round_id: int) -> HttpResponse:
    round_ = get_object_or_404(Round, pk=round_id)
    sectors = []
    for sector in round_.sectors.select_related("sector"):
        opinions = sorted(verdicts.gather(sector), key=lambda o: alphabetical(o.dossier.party))
        if not (opinions or sector.questionnaire.asks_verdicts):
            continue
        tallies = [
            (
                _(subject),
                Counter(o.verdicts[at][0] or _("No opinion") for o in opinions).most_common(),
            )
            for at, subject in enumerate(VERDICT_SUBJECTS.values())
        ]
        sectors.append((sector, opinions, tallies))
    return render(request, "rounds/verdicts.html", {"round": round_, "sectors": sectors})


def _rows_by_name(round_: Round) -> list[board.BoardRow]:
    return sorted(board.rows(round_), key=lambda row: alphabetical(row.party))
