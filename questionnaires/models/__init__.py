"""What is stored about rounds and the Parties' answers. Only `services` writes it."""

from questionnaires.models.attachments import Attachment, AttachmentContent
from questionnaires.models.discussion import Comment, MeasureRequest, Thread
from questionnaires.models.history import Event, RoundEvent
from questionnaires.models.official import OfficialTotal
from questionnaires.models.results import (
    Extract,
    Results,
    YearAbatementOptions,
    YearCombinations,
    YearTotal,
)
from questionnaires.models.rounds import Demonstration, Round, RoundSector
from questionnaires.models.submissions import (
    NotationKey,
    Participation,
    Status,
    Submission,
    Version,
)
from questionnaires.models.upload_batches import BatchFile, UploadBatch

__all__ = [
    "Attachment",
    "AttachmentContent",
    "BatchFile",
    "Comment",
    "Demonstration",
    "Event",
    "Extract",
    "MeasureRequest",
    "NotationKey",
    "OfficialTotal",
    "Participation",
    "Results",
    "Round",
    "RoundEvent",
    "RoundSector",
    "Status",
    "Submission",
    "Thread",
    "UploadBatch",
    "Version",
    "YearAbatementOptions",
    "YearCombinations",
    "YearTotal",
]
