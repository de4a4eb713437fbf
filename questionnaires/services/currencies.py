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
    """Tells a page whether the amounts that it shows still mean the same."""
    currency = dossier.questionnaire.currency
    return f"{currency.code}-{plain(currency.rate)}-{dossier.round.price_year}"


def check_label(dossier: Dossier, seen: str, cells: Collection[Address]) -> None:
    if seen and any(cell.field in MONEY_FIELDS for cell in cells) and seen != label(dossier):
        raise RefusedError(_(OTHER_MONEY))


def _holders(participation: Participation) -> list[Participation | Submission]:
    return [participation, *participation.submissions.all()] if participation.pk else []


def _amounts(answers: Mapping[str, str]) -> dict[Address, str]:
    cells = ((Address.from_key(key), text) for key, text in answers.items())
    return {address: text for address, text in cells if address.field in MONEY_FIELDS}


def amounts(
    dossier: Dossier, apart_from: Collection[Address] = (), of: Collection[str] = ()
) -> int:
    """How many the Party has typed, in all sectors or those `of` a list, without these cells."""
    own = (dossier.participation, dossier.submission)
    return sum(
        not (holder in own and address in apart_from)
        for holder in _holders(dossier.participation)
        if not (of and isinstance(holder, Submission) and holder.round_sector.slug not in of)
        for address in _amounts(holder.answers)
    )


def check_change(dossier: Dossier, texts: Mapping[Address, str]) -> None:
    """Refuse answers that would put another currency under amounts that they leave as they are."""
    if CURRENCY in texts or EXCHANGE_RATE in texts:
        old = dossier.draft.texts
        before, after = currency_of(old), currency_of({**old, **texts})
        if before and before != after and amounts(dossier, apart_from=texts):
            raise RefusedError(
                _(
                    "Nothing was changed: other amounts would be read in a new currency. "
                    "Change the currency from the table of country prices, which can convert them."
                )
            )


@transaction.atomic
def change(*, dossier: Dossier, by: User, currency: Currency, convert: bool, seen: str) -> int:
    """For all of the Party's drafts in the round. Returns how many amounts were converted."""
    dossier = dossiers.lock(dossier, by)
    if seen != label(dossier):
        raise RefusedError(_(OTHER_MONEY))
    if by.sectors and not convert and amounts(dossier) > amounts(dossier, of=by.sectors):
        raise RefusedError(
            _("Colleagues have amounts in other sectors, so these can only be converted.")
        )
    old, is_euro = dossier.questionnaire.currency, currency == EURO
    stated = {
        CURRENCY: "" if is_euro else currency.code,
        EXCHANGE_RATE: "" if is_euro else plain(currency.rate),
    }
    factor = currency.rate / old.rate if convert else Decimal(1)
    note = notes.stored(notes.currency(currency), notes.amounts(are_converted=convert))
    kind = Event.Kind.CONVERTED if convert else Event.Kind.RELABELLED
    return _convert(dossier.participation, by, factor, stated, [], note, kind)


def change_price_year(round_: Round, by: User, old_year: int) -> None:
    """Call it under the lock of the round, which has its new price year."""
    factor, year = round_.terms.factor_from(old_year), round_.price_year
    note = notes.stored(notes.price_year(year, factor))
    for participation in round_.participations.all():
        _convert(participation, by, factor, {}, [(PRICE_YEAR.key, str(old_year), str(year))], note)


def _convert(
    participation: Participation,
    by: User,
    factor: Decimal,
    shared: Mapping[Address, str],
    noted: list[tuple[str, str, str]],
    note: Mapping[str, Any],
    kind: Event.Kind = Event.Kind.CONVERTED,
) -> int:
    count, now = 0, timezone.now()
    for holder in _holders(participation):
        is_shared = isinstance(holder, Participation)
        texts = money_conversion.converted(_amounts(holder.answers), factor) if factor != 1 else {}
        count += len(texts)
        changes = list(_changes(holder.answers, {**texts, **(shared if is_shared else {})}))
        merged = holder.answers | {key: new for key, _old, new in changes}
        holder.answers = {key: text for key, text in merged.items() if text}
        holder.save(update_fields=["answers"])
        if changes := changes + (noted if is_shared else []):
            participation.events.create(
                submission=holder if isinstance(holder, Submission) else None,
                kind=kind,
                actor=by,
                on_behalf=by.is_secretariat and not noted,
                at=now,
                changes=changes,
                **note,
            )
    return count


def _changes(
    answers: Mapping[str, str], texts: Mapping[Address, str]
) -> Iterator[tuple[str, str, str]]:
    for address, text in texts.items():
        if (old := answers.get(address.key, "")) != text:
            yield address.key, old, text
