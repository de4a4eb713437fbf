"""Attaches documents to a draft's tables, removes them, and lists those of a draft or a version."""

import hashlib

from django.db import transaction

from egtei_site.accounts.models import User
from egtei_site.errors import RefusedError
from egtei_site.language import _
from questionnaires.importing import documents
from questionnaires.importing.limits import MOST_ATTACHMENTS, UnreadableFileError
from questionnaires.method.questions import Table
from questionnaires.models import Attachment, AttachmentContent, Event
from questionnaires.services import dossiers, drafts
from questionnaires.services.dossiers import Dossier, Snapshot
from questionnaires.services.history import AnswerChange


def of(dossier: Dossier, snapshot: Snapshot) -> list[Attachment]:
    """Those of a table that is no longer asked stay stored, as its answers do."""
    if snapshot.version:
        held = snapshot.version.attachments.all()
    elif dossier.submission.pk:
        held = dossier.submission.attachments.filter(is_in_draft=True)
    else:
        return []
    return list(held.filter(table__in=snapshot.questionnaire.table_numbers))


@transaction.atomic
def attach(*, dossier: Dossier, by: User, table: Table, name: str, content: bytes) -> None:
    """The same file again changes nothing, so that a double click attaches it once."""
    name = documents.plain_name(name)
    try:
        documents.check(name, content)
    except UnreadableFileError as error:
        raise RefusedError(error) from error
    dossier = drafts.lock_draft(dossier, by)
    if table not in dossier.questionnaire.table_numbers:
        raise RefusedError(_("This sector has no such table."))
    digest = hashlib.sha256(content).hexdigest()
    others = dossier.submission.attachments.filter(table=table, is_in_draft=True)
    if others.filter(name=name, sha256=digest).exists():
        return
    if others.count() >= MOST_ATTACHMENTS:
        raise RefusedError(
            _("A table can have no more documents than {most}. Remove one.", most=MOST_ATTACHMENTS)
        )
    attachment = dossier.submission.attachments.create(
        table=table, name=name, size=len(content), sha256=digest, added_by=by
    )
    AttachmentContent.objects.create(attachment=attachment, content=content)
    dossiers.record(dossier, Event.Kind.ATTACHED, by, note=name)


@transaction.atomic
def remove(*, dossier: Dossier, by: User, pk: int) -> None:
    """A document that no version holds is deleted: it may have been attached by mistake."""
    dossier = drafts.lock_draft(dossier, by)
    attachment = dossier.submission.attachments.filter(pk=pk, is_in_draft=True).first()
    if attachment is None:
        return
    dossiers.record(dossier, Event.Kind.DETACHED, by, note=attachment.name)
    if attachment.versions.exists():
        attachment.is_in_draft = False
        attachment.save(update_fields=["is_in_draft"])
    else:
        attachment.delete()


def differences(dossier: Dossier, old: Snapshot, new: Snapshot) -> list[AnswerChange]:
    """The documents that only one of two snapshots has."""
    before, after = of(dossier, old), of(dossier, new)
    numbers = old.questionnaire.table_numbers | new.questionnaire.table_numbers
    return [
        AnswerChange(
            numbers[Table(item.table)],
            _("Attached document"),
            item.name if item in before else "",
            item.name if item in after else "",
        )
        for item in (*before, *after)
        if (item in before) != (item in after)
    ]
