"""Queues e-mail about a questionnaire, for its experts or for the secretariat."""

from typing import Any

from egtei_site.accounts.models import User
from egtei_site.language import _
from egtei_site.mail import outbox
from egtei_site.mail.letters import Subject
from questionnaires.services.dossiers import Dossier, is_demo


def tell(recipients: list[User], subject: Subject, template: str, **context: Any) -> None:
    outbox.queue(recipients, subject, template, {**context, "is_demo": is_demo()})


def _about(dossier: Dossier, news: Subject) -> Subject:
    return lambda: _("{place}: {text}", place=dossier, text=news() if callable(news) else news)


def tell_party(dossier: Dossier, news: Subject, template: str, **context: Any) -> None:
    experts = [
        e
        for e in User.objects.experts_of(dossier.party)
        if e.answers_for(dossier.round_sector.slug)
    ]
    tell(experts, _about(dossier, news), template, dossier=dossier, **context)


def tell_secretariat(dossier: Dossier, news: Subject, template: str, **context: Any) -> None:
    tell(
        list(User.objects.secretariat()),
        _about(dossier, news),
        template,
        dossier=dossier,
        **context,
    )


def tell_other_side(
    dossier: Dossier, by: User, news: Subject, template: str, **context: Any
) -> None:
    """Write to the Party if the secretariat acted, and otherwise to the secretariat."""
    send = tell_party if by.is_secretariat else tell_secretariat
    send(dossier, news, template, by=by, **context)
