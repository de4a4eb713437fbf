"""All Parties' verdicts and comments on a sector's costs (table 6.1)."""

from dataclasses import dataclass

from django.utils import timezone

from questionnaires.answers.evaluation import in_words
from questionnaires.method.answers import Address, Field
from questionnaires.method.questions import VERDICT_SUBJECTS
from questionnaires.models import NotationKey, RoundSector
from questionnaires.services import dossiers, review
from questionnaires.services.dossiers import Dossier


@dataclass(frozen=True)
class Opinion:
    dossier: Dossier
    verdicts: list[tuple[str, str]]  # verdict and comment, for each subject
    own_costs: list[review.Finding]
    remarks: str
    is_late: bool


def gather(round_sector: RoundSector) -> list[Opinion]:
    """Drafts count too: comments on the method are due long before the figures."""
    related = ("participation__party", "latest_version__sector", "latest_version__results")
    submissions = round_sector.submissions.select_related(*related)
    found = []
    for submission in submissions:
        latest = submission.latest_version
        if latest and latest.notation_key == NotationKey.CONFIDENTIAL:
            continue
        dossier = dossiers.of_submission(submission)
        snapshot = dossier.draft if dossier.current.is_declaration else dossier.current
        texts, questions = snapshot.texts, snapshot.questionnaire.questions
        verdicts = [
            (
                in_words(questions[a], texts.get(a, "")) if a in questions else "",
                texts.get(Address(Field.METHOD_COMMENT, code), ""),
            )
            for code in VERDICT_SUBJECTS
            for a in [Address(Field.VERDICT, code)]
        ]
        own_costs = list(review.own_costs(snapshot.assessment))
        remarks = texts.get(Address(Field.REMARKS, "costs"), "")
        given_at = submission.verdict_at
        is_late = bool(
            given_at and timezone.localdate(given_at) > round_sector.round.comments_deadline
        )
        if own_costs or remarks or any(map(any, verdicts)):
            found.append(Opinion(dossier, verdicts, own_costs, remarks, is_late))
    return sorted(found, key=lambda opinion: str(opinion.dossier.party))
