from questionnaires.models.discussion import Comment, MeasureRequest, Thread
from questionnaires.models.history import Event, RoundEvent
from questionnaires.models.official import OfficialTotal
from questionnaires.models.results import Results, YearProspect, YearTotal
from questionnaires.models.rounds import Demonstration, Round, RoundSector
from questionnaires.models.submissions import (
    NotationKey,
    Participation,
    Status,
    Submission,
    Version,
)
from questionnaires.models.upload_batches import Pile, PileFile

__all__ = [
    "Comment",
    "Demonstration",
    "Event",
    "MeasureRequest",
    "NotationKey",
    "OfficialTotal",
    "Participation",
    "Pile",
    "PileFile",
    "Results",
    "Round",
    "RoundEvent",
    "RoundSector",
    "Status",
    "Submission",
    "Thread",
    "Version",
    "YearProspect",
    "YearTotal",
]
