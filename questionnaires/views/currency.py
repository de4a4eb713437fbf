"""The currency in which a Party answers all its sectors."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect

from egtei_site.accounts.access import SignedInRequest
from egtei_site.language import _
from questionnaires.forms.currency import CurrencyForm
from questionnaires.method.display import exact
from questionnaires.method.money import EURO, Currency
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
        converted = [_("Amounts converted: {count}.", count=count)] if count else []
        messages.success(request, " ".join([_now_in(form.chosen, dossier), *converted]))
        return redirect(back_to(request, dossier, dossier.url("step", "country-prices")))
    return redirect(request.get_full_path())


def _now_in(currency: Currency, dossier: Dossier) -> str:
    party, year = dossier.party, dossier.round.price_year
    if currency == EURO:
        return _("{party}: the answers are now in euros of {year}.", party=party, year=year)
    return _(
        "{party}: the answers are now in {code} of {year}, at {rate} for one euro.",
        party=party,
        code=currency.code,
        year=year,
        rate=exact(currency.rate),
    )
