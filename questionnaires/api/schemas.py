"""The shapes of what the API takes and gives."""

from typing import Annotated, Any

from ninja import Field, Schema
from pydantic import ConfigDict, FailFast, StrictInt, field_validator

from questionnaires.method.questions import LONGEST_TEXT

MOST_ANSWERS = 20_000


class Error(Schema):
    error: str = Field(description="A sentence that says what is wrong")


class Body(Schema):
    # A misspelt key must not pass for a missing one.
    model_config = ConfigDict(extra="forbid", coerce_numbers_to_str=True)


class RoundOut(Schema):
    id: int
    name: str
    years: list[int]
    price_year: int
    interest_rate: float = Field(description="In %")
    sectors: list[str]
    closed: bool
    asks_plan: bool = Field(False, description="Whether it takes `planned_rate` (WAM)")


class Total(Schema):
    pollutant: str
    year: int
    emissions: float | None = Field(description="In t/y")
    emissions_sd: float | None
    annual_cost: float | None = Field(description="In €/y of the round's price year")
    annual_cost_sd: float | None
    parties: int
    cost_status: str = Field(description="complete, partial or n/a")
    covers: str = Field(description="Says so if other years have more Parties")
    confidential: int = Field(description="How many questionnaires are left out as confidential")


class Waiting(Schema):
    party: str
    sector: str
    version: int
    level: str = Field(description="probably_wrong, worth_a_look or nothing_unusual")
    reasons: list[str] = Field(description="Sentences, the gravest first")


class Answer(Body):
    field: str
    code: str | None = ""
    year: StrictInt | None = None
    value: str = Field(description="An empty text clears the answer", max_length=LONGEST_TEXT)


class AnswersOut(Schema):
    status: str
    revision: int
    confidential: bool = Field(description="Whether the next version will be")
    answers: list[Answer]


class AnswersIn(Body):
    answers: Annotated[list[Answer], FailFast()]
    revision: StrictInt | None = Field(None, description="Refuse if anyone has written since")

    @field_validator("answers", mode="before")
    @classmethod
    def _count_before_reading(cls, answers: Any) -> Any:
        if isinstance(answers, list) and len(answers) > MOST_ANSWERS:
            raise ValueError(f"a request may set at most {MOST_ANSWERS} answers")
        return answers


class Submitting(Body):
    confidential: bool | None = Field(
        None, description="true puts the mark on, and false takes it off. By default it stays."
    )


class VersionOut(Schema):
    version: int


class Reason(Body):
    reason: str = Field("", max_length=LONGEST_TEXT)


class Decision(Reason):
    version: StrictInt
