from questionnaires.models.discussion import Comment, MeasureRequest, Thread
from questionnaires.models.history import Event
from questionnaires.models.results import Results, YearProspect, YearTotal
from questionnaires.models.rounds import Demonstration, Round, RoundSector
from questionnaires.models.submissions import (
    NotationKey,
    Participation,
    Status,
    Submission,
    Version,
)

__all__ = [
    "Comment",
    "Demonstration",
    "Event",
    "MeasureRequest",
    "NotationKey",
    "Participation",
    "Results",
    "Round",
    "RoundSector",
    "Status",
    "Submission",
    "Thread",
    "Version",
    "YearProspect",
    "YearTotal",
]
