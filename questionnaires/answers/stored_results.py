"""Results as the JSON that is stored with a version. Later releases must read these names."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from pydantic import TypeAdapter
from pydantic_core import from_json, to_json

from questionnaires.answers.planned_years import PlannedYear
from questionnaires.method.assessment import Assessment, Figures
from questionnaires.method.costs import UnitResult
from questionnaires.method.emissions import Outcome, YearResult
from questionnaires.method.key_figures import KeyFigures
from questionnaires.method.maybe import Maybe
from questionnaires.method.potential import AbatementOptions

SharedErrors = dict[str, float]


@dataclass(frozen=True)
class _Year:
    total: Outcome
    installations: dict[str, Outcome]
    tonnes: dict[str, Maybe]
    planned: "_Year | None" = None


@dataclass(frozen=True)
class _Figures:
    combinations: dict[str, UnitResult]
    years: dict[int, _Year]


_FIGURES = TypeAdapter(_Figures)
_OPTIONS = TypeAdapter(AbatementOptions)
_PLANNED_YEAR = TypeAdapter(PlannedYear)
_KEY_FIGURES = TypeAdapter(list[KeyFigures | None])


def write(assessment: Assessment) -> str:
    years = {year: _as_stored(result) for year, result in assessment.years.items()}
    return _FIGURES.dump_json(_Figures(dict(assessment.combinations), years)).decode()


def _as_stored(result: YearResult) -> _Year:
    planned = _as_stored(result.planned) if result.planned else None
    return _Year(result.total, dict(result.installations), dict(result.tonnes), planned)


def read(stored: str) -> Figures:
    figures = _FIGURES.validate_json(stored)
    units = figures.combinations
    return Figures(units, {year: _as_result(found, units) for year, found in figures.years.items()})


def _as_result(stored: _Year, units: dict[str, UnitResult]) -> YearResult:
    planned = _as_result(stored.planned, units) if stored.planned else None
    return YearResult(stored.total, stored.installations, stored.tonnes, units, planned)


def write_abatement_options(options: AbatementOptions) -> str:
    return _OPTIONS.dump_json(options).decode()


def read_abatement_options(stored: str) -> AbatementOptions:
    return _OPTIONS.validate_json(stored)


def write_planned_year(planned: PlannedYear) -> str:
    return _PLANNED_YEAR.dump_json(planned).decode()


def read_planned_year(stored: str) -> PlannedYear:
    return _PLANNED_YEAR.validate_json(stored)


def write_key_figures(figures: KeyFigures) -> str:
    return _KEY_FIGURES.dump_json([figures]).decode()[1:-1]


def read_key_figures(stored: Iterable[str | None]) -> list[KeyFigures | None]:
    """Many at once, which is far quicker than each by itself."""
    return _KEY_FIGURES.validate_json(f"[{','.join(text or 'null' for text in stored)}]")


def write_rows(rows: Sequence[Sequence[Any]]) -> str:
    return to_json(rows).decode()


def read_rows(stored: str) -> list[list[Any]]:
    found: list[list[Any]] = from_json(stored)
    return found


def write_shared_errors(outcome: Outcome) -> str:
    kinds = (outcome.shared_emissions, outcome.shared_costs)
    return to_json([{key: float(part) for key, part in kind.items()} for kind in kinds]).decode()


def read_shared_errors(stored: Iterable[str]) -> list[list[SharedErrors]]:
    """For each stored total, the shared errors of its emissions and those of its cost."""
    found: list[list[SharedErrors]] = from_json(f"[{','.join(stored)}]")
    return found
