"""All Parties' verdicts and comments on a sector's costs (table 6.1)."""

from dataclasses import dataclass

from django.utils import timezone

from questionnaires.answers.evaluation import in_words
from questionnaires.method.answers import Address, Field
from questionnaires.method.questions import VERDICT_SUBJECTS
from questionnaires.models import NotationKey, RoundSector
from questionnaires.services import dossiers, review
from questionnaires.services.dossiers import Dossier, Snapshot


@dataclass(frozen=True)
class Opinion:
    dossier: Dossier
    verdicts: list[tuple[str, str]]  # verdict and comment, for each subject
    own_costs: list[review.Finding]
    remarks: str
    is_late: bool


def gather(round_sector: RoundSector) -> list[Opinion]:
    """The opinion of each Party that has one, by name.

    Drafts count too: comments on the method are due long before the figures.
    """
    related = ("participation__party", "latest_version__sector", "latest_version__results")
    submissions = round_sector.submissions.select_related(*related)
    found = []
    for submission in submissions:
        latest = submission.latest_version
        if latest and latest.notation_key == NotationKey.CONFIDENTIAL:
            continue
        dossier = dossiers.of_submission(submission)
        snapshot = dossier.draft if dossier.current.is_declaration else dossier.current
        verdicts = [_verdict_and_comment(snapshot, code) for code in VERDICT_SUBJECTS]
        own_costs = list(review.own_costs(snapshot.assessment))
        remarks = snapshot.texts.get(Address(Field.REMARKS, "costs"), "")
        given_at = submission.verdict_at
        is_late = bool(
            given_at and timezone.localdate(given_at) > round_sector.round.comments_deadline
        )
        if own_costs or remarks or any(verdict or comment for verdict, comment in verdicts):
            found.append(Opinion(dossier, verdicts, own_costs, remarks, is_late))
    return sorted(found, key=lambda opinion: str(opinion.dossier.party))


def _verdict_and_comment(snapshot: Snapshot, subject: str) -> tuple[str, str]:
    address = Address(Field.VERDICT, subject)
    question = snapshot.questionnaire.questions.get(address)
    verdict = in_words(question, snapshot.texts.get(address, "")) if question else ""
    return verdict, snapshot.texts.get(Address(Field.METHOD_COMMENT, subject), "")
