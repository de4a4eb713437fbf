"""The versions that wait for a decision: the most doubtful first, and then the weightiest."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from egtei_site.accounts.access import require_secretariat
from egtei_site.accounts.models import Party, User
from egtei_site.errors import RefusedError
from egtei_site.language import N_, _
from questionnaires.method import peers
from questionnaires.method.key_figures import KeyFigures, Level
from questionnaires.method.peers import Doubt, IndicatorKind
from questionnaires.models import Attachment, Round, Status, Submission, Version
from questionnaires.reports.tidy import UNION
from questionnaires.services import dossiers, notices, plausibility, review, workflow
from questionnaires.services.dossiers import Dossier, Snapshot
from questionnaires.services.plausibility import Inventory, InventoryShare
from questionnaires.services.screening import Screened, Screening

LEVELS = {
    Level.PROBABLY_WRONG: N_("Probably wrong"),
    Level.WORTH_A_LOOK: N_("Worth a look"),
    Level.NOTHING_UNUSUAL: N_("Nothing unusual"),
}
_OF_A_DOSSIER = ("participation__party", "round_sector__round", "round_sector__sector")
_COSTS = ""  # in the place of a pollutant


class Stake(NamedTuple):
    """How much of a total hangs on a version: of a pollutant in t/y, or else of costs in €/y."""

    amount: float
    pollutant: str = _COSTS


_NO_STAKE = Stake(0)


class Entry(NamedTuple):
    """A waiting version with what screening found, not yet in words."""

    version: Screened
    level: Level
    stake: Stake
    doubts: Sequence[Doubt] = ()
    share: InventoryShare | None = None

    @property
    def key(self) -> str:
        return f"{self.version.submission}-{self.version.number}"


@dataclass(frozen=True)
class QueueItem:
    dossier: Dossier
    version: Version
    found: review.Review
    stake: Stake = _NO_STAKE
    has_plan: bool = False
    documents: int = 0  # that are attached

    @property
    def key(self) -> str:
        """Names the submission and its version in a form, for `accept`."""
        return f"{self.dossier.submission.pk}-{self.version.number}"

    @property
    def counts(self) -> list[tuple[int, str]]:
        """How many findings there are of each kind, with its label. The gravest comes first."""
        return [(len(findings), title) for title, findings in self.found.doubts]

    @property
    def summary(self) -> str:
        return " · ".join(
            _("{place}: {text}", place=label, text=count) for count, label in self.counts if count
        )

    @property
    def findings(self) -> list[review.Finding]:
        """The gravest comes first."""
        return [finding for _title, findings in self.found.doubts for finding in findings]

    @property
    def first(self) -> review.Finding | None:
        return next(iter(self.findings), None)


class Queue:
    """Ranks by stored figures. Only `items` opens the versions, which takes far longer."""

    def __init__(self, round_: Round, by: User) -> None:
        self._round, self._by = round_, by
        self._screening = Screening(round_)
        self._inventory = Inventory(round_)
        entries = [self._entry(v) for v in self._screening.versions if v.is_waiting]
        totals = self._sound_totals()

        def rank(entry: Entry) -> tuple[int, float, str, str]:
            share = entry.stake.amount / (totals[entry.stake.pollutant] or 1)
            return -entry.level, -share, entry.version.party, entry.version.slug

        self.entries = sorted(entries, key=rank)

    def _entry(self, version: Screened) -> Entry:
        party, slug, figures = version.party, version.slug, version.figures
        earlier = self._screening.earlier.get((party, slug))
        then = earlier.figures if earlier else None
        if figures is None:
            level = Level.WORTH_A_LOOK if then else Level.NOTHING_UNUSUAL
            return Entry(version, level, _stake(then, party, []) if then else _NO_STAKE)
        doubts = self._screening.doubts(party, slug, figures)
        share = self._inventory.share_of_submitted(party, slug, self._by)
        levels = [figures.level, *(doubt.level for doubt in doubts)]
        has_changed = then and (
            plausibility.jumps(figures, then) or plausibility.rows_far_apart(figures, then)
        )
        if has_changed or (share and share.is_doubtful):
            levels.append(Level.WORTH_A_LOOK)
        return Entry(version, max(levels), _stake(figures, party, doubts), doubts, share)

    def _sound_totals(self) -> dict[str, float]:
        """Roughly the round's totals without what is probably wrong, as `Stake` names them."""
        totals: dict[str, float] = defaultdict(float)
        for version in self._screening.latest.values():
            is_sound = version.pk not in self._screening.probably_wrong and version.party != UNION
            if is_sound and (figures := version.figures):
                totals[figures.basis[0]] += figures.highest_emissions
                totals[_COSTS] += figures.highest_cost
        return totals

    def items(self, entries: Sequence[Entry]) -> list[QueueItem]:
        """These entries, with their findings in words."""
        stored = Version.objects.select_related("results", "submission__participation__party")
        versions = stored.prefetch_related("sector").in_bulk([e.version.pk for e in entries])
        held = Attachment.versions.through.objects.filter(version__in=versions)
        documents = Counter(held.values_list("version", flat=True))
        sectors = {item.pk: item for item in self._round.sectors.select_related("sector")}
        names = dict(Round.objects.values_list("pk", "name"))
        found = []
        for entry in entries:
            version = versions[entry.version.pk]
            version.submission.round_sector = sectors[version.submission.round_sector_id]
            dossier = dossiers.of_submission(version.submission)
            party, slug = entry.version.party, entry.version.slug
            earlier = self._screening.earlier.get((party, slug))
            last = (earlier.figures, names[earlier.round]) if earlier and earlier.figures else None
            assessment = None if version.notation_key else Snapshot.of(version, party).assessment
            findings = review.in_words(
                assessment,
                self._round.price_year,
                entry.doubts,
                last,
                entry.share,
                self._screening.count_peers(party, slug),
            )
            has_plan = assessment is not None and assessment.has_plan
            count = documents[version.pk]
            found.append(QueueItem(dossier, version, findings, entry.stake, has_plan, count))
        return found


def _stake(figures: KeyFigures, party: str, doubts: Sequence[Doubt]) -> Stake:
    """What a slip has added or taken away; without one, the version's own emissions."""
    if party == UNION:
        return _NO_STAKE
    slips = {d.indicator.kind: d for d in doubts if d.level is Level.PROBABLY_WRONG}
    if size := slips.get(IndicatorKind.SIZE):
        whole = peers.scale_indicators(figures, party)[peers.WHOLE_SIZE]
        part = abs(size.value - size.usual) / whole
        return Stake(figures.highest_emissions * part, figures.basis[0])
    is_in_activity = figures.level is Level.PROBABLY_WRONG and not figures.has_slip_in_costs
    if figures.has_slip_in_costs or (slips and not is_in_activity):
        return Stake(figures.highest_cost)
    return Stake(figures.highest_emissions, figures.basis[0])


def waiting(round_: Round, by: User) -> list[QueueItem]:
    found = Queue(round_, by)
    return found.items(found.entries)


def is_probably_wrong(dossier: Dossier) -> bool:
    """Whether its latest version is."""
    wrong = Screening(dossier.round, dossier.round_sector.slug).probably_wrong
    return dossier.submission.latest_version_id in wrong


@notices.in_one_letter()
def accept(*, by: User, round_: Round, keys: Iterable[str]) -> list[tuple[Dossier, str]]:
    """Accept the versions with these `QueueItem.key`s, each in its own transaction.

    Returns each dossier with the reason why it was refused, or "". One that is probably wrong is
    refused: it is accepted only by itself.
    """
    require_secretariat(by)
    screening = Screening(round_)
    wrong = {
        (version.submission, version.number)
        for version in screening.versions
        if version.is_waiting and version.pk in screening.probably_wrong
    }
    found = []
    everyone = dossiers.of_round(round_, list(Party.objects.all()), is_brief=True)
    submissions = {str(d.submission.pk): d for d in everyone if d.submission.pk}
    for pk, _dash, number in (key.partition("-") for key in dict.fromkeys(keys)):
        if (dossier := submissions.get(pk)) and number.isdecimal():
            try:
                if (int(pk), int(number[:9])) in wrong:
                    raise RefusedError(_("It is probably wrong. Decide on it by itself."))
                workflow.accept(dossier=dossier, by=by, number=int(number[:9]))
            except RefusedError as refusal:
                found.append((dossier, str(refusal)))
            else:
                found.append((dossier, ""))
    return found


def after(dossier: Dossier, order: list[int]) -> Dossier | None:
    """The next submitted questionnaire to review after this one.

    It follows `order`, a list of submissions' primary keys, and then the order of submitting.
    """
    stored = Submission.objects.filter(participation__round=dossier.round, status=Status.SUBMITTED)
    left = list(
        stored.exclude(pk=dossier.submission.pk)
        .order_by("latest_version")
        .values_list("pk", flat=True)
    )
    at = order.index(dossier.submission.pk) if dossier.submission.pk in order else -1
    for pk in (*order[at + 1 :], *order[: at + 1], *left):
        if pk in left:
            return dossiers.of_submission(stored.select_related(*_OF_A_DOSSIER).get(pk=pk))
    return None
