"""The secretariat's pages for accounts and outgoing mail."""

from django.conf import settings
from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import Count, F
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.views.decorators.http import require_POST

from egtei_site.accounts import second_factor
from egtei_site.accounts.access import SignedInRequest, secretariat_only
from egtei_site.accounts.models import Letter, User
from egtei_site.errors import RefusedError
from egtei_site.language import _
from egtei_site.language.conventions import alphabetical
from egtei_site.mail import letters, outbox
from egtei_site.people import management
from egtei_site.people.forms import InvitationForm, PersonForm
from sectors import editions


@secretariat_only
def index(request: SignedInRequest) -> HttpResponse:
    users = User.objects.select_related("invitation").prefetch_related("parties")
    users = users.annotate(apps=Count("totpdevice")).order_by("name", "email")
    titles = {slug: sector.title for slug, sector in editions.latest().items()}
    rows = [
        (
            user,
            sorted(user.parties.all(), key=alphabetical),
            [titles.get(slug, slug) for slug in user.sectors],
        )
        for user in users
    ]
    return render(request, "accounts/people.html", {"people": rows})


@secretariat_only
def invite(request: SignedInRequest) -> HttpResponse:
    form = InvitationForm(request.POST or None, initial={"parties": request.GET.getlist("party")})
    if form.is_valid():
        try:
            link = management.invite(by=request.user, **form.cleaned_data)
        except RefusedError as refusal:
            advice = _("Open it under People to add a Party or send a link.")
            form.add_error("email", f"{refusal} {advice}")
        else:
            return render(request, "accounts/link.html", {"link": link})
    return render(request, "accounts/invite.html", {"form": form})


@secretariat_only
def person(request: SignedInRequest, pk: int) -> HttpResponse:
    user = get_object_or_404(User, pk=pk)
    initial = {
        "name": user.name,
        "role": user.role,
        "parties": user.parties.all(),
        "sectors": user.sectors,
    }
    form = PersonForm(request.POST or None, initial=initial)
    if form.is_valid():
        try:
            management.change(by=request.user, user=user, **form.cleaned_data)
        except RefusedError as refusal:
            form.add_error("role", str(refusal))
        else:
            messages.success(request, _("The account of {name} is changed.", name=user))
            return redirect("people")
    return render(
        request,
        "accounts/person.html",
        {"form": form, "person": user, "has_second_factor": second_factor.is_on(user)},
    )


@secretariat_only
@require_POST
def new_link(request: SignedInRequest, pk: int) -> HttpResponse:
    try:
        link = management.send_link(by=request.user, user=get_object_or_404(User, pk=pk))
    except RefusedError as refusal:
        messages.error(request, str(refusal))
        return redirect("person", pk)
    return render(request, "accounts/link.html", {"link": link})


@secretariat_only
@require_POST
def set_active(request: SignedInRequest, pk: int, active: bool) -> HttpResponse:
    user = get_object_or_404(User, pk=pk)
    try:
        management.set_active(by=request.user, user=user, active=active)
    except RefusedError as refusal:
        messages.error(request, str(refusal))
    else:
        if active:
            news = _("{name} can sign in again.", name=user)
        else:
            news = _("{name} can no longer sign in. Their history stays.", name=user)
        messages.success(request, news)
    return redirect("people")


@secretariat_only
@require_POST
def remove_second_factor(request: SignedInRequest, pk: int) -> HttpResponse:
    user = get_object_or_404(User, pk=pk)
    if user == request.user:
        return redirect("second_factor")
    second_factor.turn_off(user, by=request.user.email)
    messages.success(
        request, _("{name} can sign in without a code, and set up a new second factor.", name=user)
    )
    return redirect("people")


@secretariat_only
def outbox_page(request: SignedInRequest) -> HttpResponse:
    if request.method == "POST":
        if "discard" in request.POST:
            chosen = request.POST["discard"][:9]
            count = outbox.discard_unsent(int(chosen) if chosen.isdecimal() else None)
            messages.success(request, _("Unsent e-mails discarded: {count}.", count=count))
        elif settings.MAIL_IS_SET_UP:
            outbox.retry()
            messages.success(request, _("The unsent e-mails are being tried again."))
        return redirect("outbox")
    unsent_first = Letter.objects.order_by(F("sent_at").desc(nulls_first=True), "-id")
    page = Paginator(unsent_first, 50).get_page(request.GET.get("page"))
    context = {
        "page": page,
        "letters": [(item, letters.shown_failure(item), letters.shown_body(item)) for item in page],
        "unsent": outbox.failed().count(),
        "now": timezone.now(),
        "can_mail": settings.MAIL_IS_SET_UP,
    }
    return render(request, "accounts/outbox.html", context)
