"""The currency in which a Party answers all its sectors."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect

from egtei_site.accounts.access import SignedInRequest
from questionnaires.forms.currency import CurrencyForm
from questionnaires.method.display import exact
from questionnaires.method.money import EURO
from questionnaires.services import currencies
from questionnaires.services.dossiers import Dossier
from questionnaires.views.common import back_to, refusal_as_message, show, with_dossier


@with_dossier
def choose(request: SignedInRequest, dossier: Dossier) -> HttpResponse:
    form = CurrencyForm(request.POST or None, dossier)
    if not form.is_valid():
        return show(request, "currency", dossier, form=form, next=request.GET.get("next", ""))
    with refusal_as_message(request):
        count = currencies.change(
            dossier=dossier,
            by=request.user,
            currency=form.chosen,
            convert=form.cleaned_data.get("typed") != "keep",
            seen=form.cleaned_data["seen"],
        )
        money = form.chosen.of_year(dossier.round.price_year)
        if form.chosen != EURO:
            money += f", at {exact(form.chosen.rate)} for one euro"
        converted = f" Amounts converted: {count}." if count else ""
        messages.success(request, f"{dossier.party} now answers in {money}.{converted}")
        return redirect(back_to(request, dossier, dossier.url("step", "country-prices")))
    return redirect(request.get_full_path())
