"""Takes many files, each to its own Party and sector: check, then load, then submit."""

import time
from base64 import b64decode, b64encode
from collections import defaultdict
from collections.abc import Iterable

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import QuerySet

from egtei_site.accounts.models import User
from egtei_site.errors import RefusedError
from egtei_site.language import N_, _, conventions, ngettext
from questionnaires.answers.evaluation import storable
from questionnaires.answers.fingerprints import fingerprint
from questionnaires.importing import archives, files
from questionnaires.importing.limits import UnreadableFileError
from questionnaires.importing.uploads import Origin
from questionnaires.method.answers import Address
from questionnaires.method.questions import Table
from questionnaires.models import BatchFile, Round, Status, UploadBatch
from questionnaires.services import confidentiality, dossiers, drafts, imports, notices, workflow
from questionnaires.services.dossiers import Dossier, Snapshot

Stage = UploadBatch.Stage
State = BatchFile.State
SECONDS_A_STEP = 1.5
_MOST_NOTES = 8
_REFUSALS = (UnreadableFileError, RefusedError, PermissionDenied)
_OTHER_PRICES = N_(
    "Another file gives other country prices: {files}. Make them agree, or load only one."
)
_OTHER_ANSWERS = N_(
    "Another file has other answers for this questionnaire: {files}. Make them agree, or load "
    "only one."
)
_NEXT = {
    Stage.CHECKING: Stage.CHECKED,
    Stage.LOADING: Stage.SUBMITTING,
    Stage.SUBMITTING: Stage.DONE,
}


def begin(*, by: User, round_: Round, uploads: Iterable[tuple[str, bytes]]) -> UploadBatch:
    """Store the files, with ZIPs unpacked, as a batch that waits to be checked.

    Raises UnreadableFileError if there is nothing in them, or too much.
    """
    batch = UploadBatch.objects.create(round=round_, owner=by)
    try:
        for name, content in archives.unpack(uploads):
            file = BatchFile(pile=batch, name=storable(name)[-300:])
            if isinstance(content, str):
                # In place of its content comes the reason why it could not be unpacked.
                file.state = State.BAD
                file.notes = [_(content)]
                file.done_in = Stage.CHECKING
            else:
                file.content = b64encode(content).decode()
            file.save()
        if not batch.files.exists():
            raise UnreadableFileError(_("The ZIP holds no files."))
    except UnreadableFileError:
        batch.delete()
        raise
    return batch


def confirm(batch: UploadBatch, *, submits: bool, is_confidential: bool = False) -> None:
    """Let a checked batch go on to loading."""
    chosen = {"submits": submits, "is_confidential": is_confidential}
    UploadBatch.objects.filter(pk=batch.pk, stage=Stage.CHECKED).update(
        stage=Stage.LOADING, **chosen
    )
    batch.refresh_from_db()


def left(batch: UploadBatch) -> QuerySet[BatchFile]:
    """The files that the batch's present stage has yet to deal with."""
    return batch.files.exclude(done_in=batch.stage).exclude(state=State.BAD)


def step(batch: UploadBatch) -> None:
    """Work on the batch for about `SECONDS_A_STEP`. Call it until the batch is checked, or done.

    All drafts are loaded before any is submitted, since they share the country prices.
    """
    deadline = time.monotonic() + SECONDS_A_STEP
    action = f"upload batch {batch.pk}"
    last = 0  # SQLite reads through each file that it passes over, so none is passed twice
    while batch.stage in _NEXT and time.monotonic() < deadline:
        stage = Stage(batch.stage)
        if file := left(batch).filter(pk__gt=last).first():
            with notices.held_for(action):
                _work_on(batch, file)
            last = file.pk
            continue
        last = 0
        with transaction.atomic():
            # Of two requests at once, only one moves the batch on.
            moved_on = UploadBatch.objects.filter(pk=batch.pk, stage=stage).update(
                stage=_NEXT[stage]
            )
            if moved_on and stage is Stage.CHECKING:
                _find_clashes(batch)
            if moved_on and stage is Stage.SUBMITTING:
                notices.send_held(action)
        batch.refresh_from_db(fields=["stage"])


def _work_on(batch: UploadBatch, file: BatchFile) -> None:
    before = BatchFile.objects.filter(pk=file.pk, done_in=file.done_in)
    try:
        # Reading a file takes the time, and must not hold the database's lock.
        found = None if batch.stage == Stage.SUBMITTING else _check(batch, file)
        with transaction.atomic():
            if not before.update(done_in=batch.stage):
                return  # another request has dealt with it
            if found is None:
                _submit(batch, file)
            elif batch.stage == Stage.LOADING:
                _load(batch, file, *found)
            file.done_in = batch.stage
            file.save()
    except _REFUSALS as refusal:
        state = file.state if batch.stage == Stage.SUBMITTING else State.BAD
        known = {"place": file.place, "party": file.party, "slug": file.slug}
        before.update(done_in=batch.stage, state=state, notes=[str(refusal)], content="", **known)


def _check(batch: UploadBatch, file: BatchFile) -> tuple[Dossier, imports.UploadPreview]:
    """Preview the file, and note the findings on it without saving. Raises if it is unusable."""
    upload = files.read(b64decode(file.content))
    dossier = _dossier(batch, upload.origin.party_code, upload.origin.sector_slug)
    file.party = dossier.party.code
    file.slug = dossier.round_sector.slug
    file.place = str(dossier)
    _check_round(batch, upload.origin)
    found = imports.preview_of(dossier, upload, among_others=True)
    if found.faults:
        raise RefusedError(" ".join(fault.message for fault in found.faults[:3]))
    if found.proposals and not dossier.is_editable:
        raise RefusedError(_why_not_editable(dossier))
    if clash := next((p for p in found.proposals if p.overwrites_newer), None):
        raise RefusedError(
            _(
                "{place}: this answer has changed both in the file and in the draft. Upload the "
                "file by itself, in its questionnaire, to choose.",
                place=clash.change.label,
            )
        )
    changes = {edit.address.key: edit.text for edit in found.edits}
    if batch.stage == Stage.CHECKING:
        file.state = State.READY if changes else State.SAME
        file.changes = changes
    # What nobody has confirmed stops a submission, as an error does.
    file.errors = len(found.errors) + len(found.assumptions)
    file.notes = _notes(found) if found.edits else []
    return dossier, found


def _why_not_editable(dossier: Dossier) -> str:
    if not dossier.is_open:
        return _("The file has other answers, but the questionnaire is closed.")
    if dossier.submission.status == Status.ACCEPTED:
        return _("The file has other answers, but the questionnaire has been accepted.")
    return _("The file has other answers, but the questionnaire has been submitted.")


def _notes(found: imports.UploadPreview) -> list[str]:
    stopping = [*found.assumptions, *found.errors]
    warnings = (p for p in found.problems if not p.is_error and p not in stopping)
    notes = [*(p.message for p in stopping), *found.notices, *(p.message for p in warnings)]
    if (more := len(notes) - _MOST_NOTES) > 0:
        notes[_MOST_NOTES:] = [ngettext("And {count} more.", "And {count} more.", more)]
    return notes


def _dossier(batch: UploadBatch, code: str, slug: str) -> Dossier:
    if not (code and slug):
        raise RefusedError(
            _(
                "This file does not name its Party and sector, as a download from here does. "
                "Upload it in its questionnaire."
            )
        )
    party = batch.owner.reachable_parties().filter(code=storable(code)).first()
    if party is None or not batch.owner.answers_for(slug):
        raise RefusedError(
            _(
                "This file is for {party}, {sector}, which you do not answer for.",
                party=code[:20],
                sector=slug[:40],
            )
        )
    asked = batch.round.sectors.select_related("sector").filter(slug=storable(slug)).first()
    if asked is None:
        raise RefusedError(
            _("This round does not ask for the sector “{sector}”.", sector=slug[:40])
        )
    return dossiers.fetch(asked, party)


def _check_round(batch: UploadBatch, origin: Origin) -> None:
    if (
        origin.round_name != batch.round.name
        and Round.objects.filter(name=storable(origin.round_name)).exists()
    ):
        raise RefusedError(
            _(
                "This file was made for another round: {round}. If you still want to use it here, "
                "upload it in its questionnaire.",
                round=origin.round_name,
            )
        )


def _find_clashes(batch: UploadBatch) -> None:
    """Where two files disagree, neither is loaded."""
    ready = list(batch.files.filter(state=State.READY).defer("content"))
    price_keys = {slug: _country_price_keys(batch, slug) for slug in {file.slug for file in ready}}
    by_questionnaire = defaultdict(list)
    by_price = defaultdict(list)
    for file in ready:
        by_questionnaire[file.party, file.slug].append(file)
        for key in file.changes.keys() & price_keys[file.slug]:
            by_price[file.party, key].append(file)
    for (_party, key), group in by_price.items():
        if len({file.changes[key] for file in group}) > 1:
            _refuse_all(group, _OTHER_PRICES)
    for group in by_questionnaire.values():
        if any(file.changes != group[0].changes for file in group):
            _refuse_all(group, _OTHER_ANSWERS)


def _refuse_all(clashing: list[BatchFile], message: str) -> None:
    for file in clashing:
        others = conventions.listed([other.name for other in clashing if other != file][:5])
        BatchFile.objects.filter(pk=file.pk).update(
            state=State.BAD, notes=[_(message, files=others)], content=""
        )


def _country_price_keys(batch: UploadBatch, slug: str) -> set[str]:
    questions = batch.round.sectors.get(slug=slug).questionnaire.questions
    return {a.key for a, question in questions.items() if question.table is Table.COUNTRY_PRICES}


def _load(
    batch: UploadBatch, file: BatchFile, dossier: Dossier, found: imports.UploadPreview
) -> None:
    if not {edit.address.key for edit in found.edits} <= file.changes.keys():
        raise RefusedError(
            _("The draft has changed since the file was checked. Load the file again.")
        )
    if found.edits:
        saved = drafts.save_upload(
            dossier=dossier, by=batch.owner, edits=found.edits, file_name=file.name
        )
        dossier = saved.dossier
    if batch.is_confidential:
        confidentiality.mark(dossier=dossier, by=batch.owner)
        if warning := confidentiality.warning(dossiers.fetch(dossier.round_sector, dossier.party)):
            file.notes = [warning, *file.notes]
    file.state = State.LOADED if file.changes else State.SAME
    file.content = ""
    file.loaded_as = _fingerprint_of_sector(dossier)


def _fingerprint_of_sector(dossier: Dossier) -> str:
    """Leaves out the country prices, which another file of the batch may change."""
    return fingerprint(
        {Address.from_key(key): text for key, text in dossier.submission.answers.items()}
    )


def _submit(batch: UploadBatch, file: BatchFile) -> None:
    if not batch.submits or file.errors:
        return
    dossier = _dossier(batch, file.party, file.slug)
    latest = dossier.submission.latest_version
    is_sent = latest and fingerprint(Snapshot.of(latest).texts) == fingerprint(dossier.draft.texts)
    is_declared = latest and latest.notation_key
    has_nothing_to_submit = file.state == State.SAME and (is_sent or is_declared)
    if not dossier.is_editable or has_nothing_to_submit:
        return
    if _fingerprint_of_sector(dossier) != file.loaded_as:
        raise RefusedError(
            _("Someone has changed the draft since it was loaded, so it is not submitted.")
        )
    workflow.submit(dossier=dossier, by=batch.owner, checked=dossier.draft.fingerprint)
    file.state = State.SUBMITTED
