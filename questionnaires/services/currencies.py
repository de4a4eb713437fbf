"""A Party's money. An amount changes its currency or price year only by being converted."""

from collections.abc import Collection, Iterator, Mapping
from decimal import Decimal
from typing import Any

from django.db import transaction
from django.utils import timezone

from egtei_site.accounts.models import User
from egtei_site.errors import RefusedError
from egtei_site.language import N_, _
from questionnaires.answers import money_conversion
from questionnaires.answers.evaluation import currency_of
from questionnaires.method.answers import CURRENCY, EXCHANGE_RATE, Address
from questionnaires.method.display import plain
from questionnaires.method.money import EURO, MONEY_FIELDS, Currency
from questionnaires.models import Event, Participation, Round, Submission
from questionnaires.services import dossiers, notes
from questionnaires.services.dossiers import Dossier

# Not an answer, but the history notes it as one, so that an earlier state knows its money.
PRICE_YEAR = Address("price_year")
OTHER_MONEY = N_(
    "The currency or the price year has changed since this was typed. Reload the page, and type "
    "the amount again."
)


def label(dossier: Dossier) -> str:
    """The draft's currency, rate and price year as one text, such as "PLN-4.2-2020".

    A page sends it back with an amount, which is refused if the money has changed since.
    """
    currency = dossier.questionnaire.currency
    return f"{currency.code}-{plain(currency.rate)}-{dossier.round.price_year}"


def check_label(dossier: Dossier, seen: str, cells: Collection[Address]) -> None:
    """Refuse amounts that were typed under another `label` than the draft has now."""
    if seen and any(cell.field in MONEY_FIELDS for cell in cells) and seen != label(dossier):
        raise RefusedError(_(OTHER_MONEY))


def _holders(participation: Participation) -> list[Participation | Submission]:
    """The rows that hold a Party's draft answers: its country prices, and each sector's."""
    return [participation, *participation.submissions.all()] if participation.pk else []


def _amounts(answers: Mapping[str, str]) -> dict[Address, str]:
    cells = ((Address.from_key(key), text) for key, text in answers.items())
    return {address: text for address, text in cells if address.field in MONEY_FIELDS}


def amounts(
    dossier: Dossier, apart_from: Collection[Address] = (), of: Collection[str] = ()
) -> int:
    """Count the amounts of money in the Party's drafts of this round, its country prices included.

    `apart_from` leaves out cells of this dossier. `of` keeps to the sectors with these slugs.
    """
    count = 0
    for holder in _holders(dossier.participation):
        if of and isinstance(holder, Submission) and holder.round_sector.slug not in of:
            continue
        addresses = set(_amounts(holder.answers))
        if holder in (dossier.participation, dossier.submission):
            addresses -= set(apart_from)
        count += len(addresses)
    return count


def check_change(dossier: Dossier, texts: Mapping[Address, str]) -> None:
    """Refuse answers that would put another currency under amounts that they leave as they are."""
    if CURRENCY in texts or EXCHANGE_RATE in texts:
        old = dossier.draft.texts
        before = currency_of(old)
        after = currency_of({**old, **texts})
        if before and before != after and amounts(dossier, apart_from=texts):
            raise RefusedError(
                _(
                    "Nothing was changed: other amounts would be read in a new currency. "
                    "Change the currency from the table of country prices, which can convert them."
                )
            )


@transaction.atomic
def change(*, dossier: Dossier, by: User, currency: Currency, convert: bool, seen: str) -> int:
    """Set the currency of all the Party's drafts. Returns how many amounts were converted.

    Without `convert` the amounts keep their numbers. `seen` is the `label` that the page showed.
    """
    dossier = dossiers.lock(dossier, by)
    if seen != label(dossier):
        raise RefusedError(_(OTHER_MONEY))
    if by.sectors and not convert and amounts(dossier) > amounts(dossier, of=by.sectors):
        raise RefusedError(
            _("Colleagues have amounts in other sectors, so these can only be converted.")
        )
    old = dossier.questionnaire.currency
    is_euro = currency == EURO
    stated = {
        CURRENCY: "" if is_euro else currency.code,
        EXCHANGE_RATE: "" if is_euro else plain(currency.rate),
    }
    factor = currency.rate / old.rate if convert else Decimal(1)
    note = notes.stored(notes.currency(currency), notes.amounts(are_converted=convert))
    kind = Event.Kind.CONVERTED if convert else Event.Kind.RELABELLED
    event = {"kind": kind, "actor": by, "on_behalf": by.is_secretariat, **note}
    return _convert(dossier.participation, factor, event, currency_cells=stated)


def change_price_year(round_: Round, by: User, old_year: int) -> None:
    """Convert the amounts of every draft. The round is locked, and has its new price year."""
    factor = round_.terms.factor_from(old_year)
    note = notes.stored(notes.price_year(round_.price_year, factor))
    event = {"kind": Event.Kind.CONVERTED, "actor": by, "on_behalf": False, **note}
    year_change = (PRICE_YEAR.key, str(old_year), str(round_.price_year))
    for participation in round_.participations.all():
        _convert(participation, factor, event, year_change=year_change)


def _convert(
    participation: Participation,
    factor: Decimal,
    event_fields: Mapping[str, Any],
    *,
    currency_cells: Mapping[Address, str] | None = None,
    year_change: tuple[str, str, str] | None = None,
) -> int:
    """Multiply all of a Party's amounts, and record the changes. Returns how many amounts.

    `currency_cells` are stored with the country prices. `year_change` goes only into the history.
    """
    count = 0
    now = timezone.now()
    for holder in _holders(participation):
        is_shared = isinstance(holder, Participation)
        texts = money_conversion.converted(_amounts(holder.answers), factor) if factor != 1 else {}
        count += len(texts)
        if is_shared and currency_cells:
            texts |= currency_cells
        changes = list(_changes(holder.answers, texts))
        merged = holder.answers | {key: new for key, _old, new in changes}
        holder.answers = {key: text for key, text in merged.items() if text}
        holder.save(update_fields=["answers"])
        if is_shared and year_change:
            changes.append(year_change)
        if changes:
            participation.events.create(
                submission=holder if isinstance(holder, Submission) else None,
                at=now,
                changes=changes,
                **event_fields,
            )
    return count


def _changes(
    answers: Mapping[str, str], texts: Mapping[Address, str]
) -> Iterator[tuple[str, str, str]]:
    for address, text in texts.items():
        if (old := answers.get(address.key, "")) != text:
            yield address.key, old, text
