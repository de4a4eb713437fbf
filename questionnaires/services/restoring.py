"""Earlier states of a draft, rebuilt from its history: to undo, to restore, and to merge a file."""

from collections.abc import Iterator
from datetime import datetime
from itertools import islice

from django.db import transaction
from django.db.models import QuerySet

from egtei_site.accounts.models import User
from egtei_site.errors import RefusedError
from egtei_site.language import _
from questionnaires.answers import money_conversion
from questionnaires.answers.evaluation import Texts, currency_of
from questionnaires.answers.fingerprints import fingerprint
from questionnaires.importing.uploads import Origin
from questionnaires.method.answers import CURRENCY, EXCHANGE_RATE, Address
from questionnaires.method.money import EURO, MONEY_FIELDS, Currency
from questionnaires.method.questionnaire import Questionnaire
from questionnaires.models import Event
from questionnaires.models.submissions import by_address
from questionnaires.services import currencies, dossiers, drafts, history, notes
from questionnaires.services.dossiers import Dossier, Snapshot

# Each state costs a pass over all answers; a file from further back counts as unknown.
_MOST_STATES = 300


def _states(dossier: Dossier) -> Iterator[tuple[Event, dict[str, str]]]:
    """Each event, the newest first, with the answers just before it. The dictionary is reused."""
    answers = dossier.answers
    for event in history.events(dossier).select_related(None).iterator():
        for key, old, _new in event.changes:
            answers[key] = old
        yield event, answers


def _texts(answers: dict[str, str], questionnaire: Questionnaire) -> Texts:
    return {address: text for address, text in by_address(answers, questionnaire).items() if text}


def held_at_download(dossier: Dossier, origin: Origin) -> Texts | None:
    """What a file held when it was made, if its fingerprint is that of a state of this draft."""
    asked = dossier.draft.questionnaire
    if not (origin.fingerprint and origin.made_at):
        return None
    if origin.terms and (origin.terms, origin.edition) != (asked.terms, asked.sector.edition):
        asked = Questionnaire(origin.sector or asked.sector, origin.terms)
    for answers in _likely_states(dossier, origin.made_at):
        texts = _texts(answers, asked)
        if fingerprint(texts) == origin.fingerprint:
            return texts
    return None


def _likely_states(dossier: Dossier, made_at: datetime) -> Iterator[dict[str, str]]:
    """The answers from which a file of this date may have been made, the likeliest first."""
    yield dossier.answers
    yield from (version.answers for version in dossier.versions)
    answers = dossier.answers
    has_passed_download = False
    for event, before in _states(dossier):
        # The state at the download lies between the two events around it.
        if event.at <= made_at and not has_passed_download:
            yield answers
            has_passed_download = True
        answers = dict(before)
    yield answers
    changed = (before for event, before in _states(dossier) if event.changes)
    yield from islice(changed, _MOST_STATES)


def before(dossier: Dossier, event: Event) -> Snapshot:
    """The draft as it was just before an event of its history, in today's money."""
    questionnaire = dossier.draft.questionnaire
    now = dossier.draft.texts
    stated = {address: now[address] for address in (CURRENCY, EXCHANGE_RATE) if address in now}
    then = money_conversion.into(questionnaire, *_as_typed_before(dossier, event))
    return Snapshot(questionnaire, {**then, **stated})


def conversion_before(dossier: Dossier, event: Event) -> str:
    """A sentence on how `before` converts the earlier amounts, or "" if it does not."""
    return money_conversion.notice(dossier.draft.questionnaire, *_as_typed_before(dossier, event))


def _as_typed_before(dossier: Dossier, event: Event) -> tuple[Texts, Currency, int]:
    """The answers, with the currency and the price year that their amounts were meant in."""
    # The events of one act have one moment, and a conversion must be taken back whole.
    first = _act(dossier, event).last() if event.changes_money else event
    questionnaire = dossier.draft.questionnaire
    stated = dossier.answers
    meant = later = questionnaire.currency
    for past, stated in _states(dossier):
        earlier = currency_of({a: stated.get(a.key, "") for a in (CURRENCY, EXCHANGE_RATE)}) or EURO
        # Whoever kept the numbers said that they had been in the new currency all along.
        if earlier != later and past.kind != Event.Kind.RELABELLED:
            meant = Currency(earlier.code, meant.rate * earlier.rate / later.rate)
        later = earlier
        if past == first:
            break
    year = int(stated.get(currencies.PRICE_YEAR.key, questionnaire.terms.price_year))
    return _texts(stated, questionnaire), meant, year


def _act(dossier: Dossier, event: Event) -> QuerySet[Event]:
    """All events of the same act: one that also changed the country prices has two."""
    return history.events(dossier).filter(at=event.at, kind=event.kind, actor=event.actor)


def last_act(dossier: Dossier, by: User) -> Event | None:
    return history.events(dossier).filter(actor=by).first()


@transaction.atomic
def restore(*, dossier: Dossier, by: User, event: Event, checked: str) -> int:
    """Put the draft back to before an event. Returns how many answers changed.

    `checked` is the fingerprint of the draft that the person looked at.
    """
    dossier = dossiers.lock(dossier, by)
    now = dossier.draft.texts
    then = before(dossier, event).texts
    if dossier.draft.fingerprint != checked:
        raise RefusedError(_("The answers changed after you opened this page. Look at them again."))
    edits = [drafts.Edit(a, now.get(a, ""), then.get(a, "")) for a in {**now, **then}]
    parts = [notes.restored(event.at)]
    return drafts.save_all(
        dossier=dossier, by=by, edits=edits, kind=Event.Kind.RESTORED, note_parts=parts
    ).changed


def undo(*, dossier: Dossier, by: User, event: Event) -> int:
    """Take back one act, such as an upload. Returns how many answers changed back.

    Later changes of other cells stay as they are.
    """
    asked = dossier.round_sector.questionnaire.questions
    parts = _act(dossier, event)
    edits = [
        drafts.Edit(address, new, old)
        for part in parts
        for key, old, new in part.changes
        if (address := Address.from_key(key)) in asked
    ]
    has_amounts = any(edit.address.field in MONEY_FIELDS for edit in edits)
    money_changes = history.events(dossier).filter(kind__in=Event.OF_MONEY, at__gte=event.at)
    if event.changes_money or (has_amounts and money_changes.exists()):
        raise RefusedError(
            _(
                "Nothing was changed, because the currency or the price year has changed. "
                "History can restore an earlier state."
            )
        )
    return drafts.save_all(dossier=dossier, by=by, edits=edits, kind=Event.Kind.UNDONE).changed
