"""What an uploaded file would change. Nothing here writes; `drafts.save_upload` does."""

from dataclasses import dataclass, field, replace

from egtei_site.accounts.parties import PARTIES
from egtei_site.language import _, conventions
from questionnaires.answers import money_conversion
from questionnaires.answers.evaluation import Texts, currency_of, evaluate, in_stated_currency
from questionnaires.answers.fingerprints import sector_check, travels
from questionnaires.importing import files
from questionnaires.importing.entries import Contents
from questionnaires.importing.limits import UnreadableFileError
from questionnaires.importing.uploads import UNRELATED, Origin, Upload, currency_in, interpret
from questionnaires.method.answers import CURRENCY, EXCHANGE_RATE, RATES_TABLE, Address, Answers
from questionnaires.method.cell_rules import too_long
from questionnaires.method.display import exact
from questionnaires.method.grouping import grouped
from questionnaires.method.money import EURO, Currency
from questionnaires.method.problems import Problem, error
from questionnaires.method.questions import LONGEST_TEXT, Questionnaire, RatesTable, Table
from questionnaires.method.rate_rules import table_that_counts
from questionnaires.services import currencies, history, restoring
from questionnaires.services.dossiers import Dossier, is_demo
from questionnaires.services.drafts import Edit
from sectors import editions

_MONEY = (CURRENCY, EXCHANGE_RATE)


@dataclass(frozen=True)
class Proposal:
    change: history.Change
    where: str
    # The cell was changed in the file and in the draft, so the person must choose.
    overwrites_newer: bool
    edit: Edit | None = None
    # For a spelling such as 120,000: the text if it means thousands, and if decimals.
    readings: tuple[str, str] | None = None

    @property
    def is_optional(self) -> bool:
        """A file's amounts mean nothing without its currency."""
        return self.change.address not in _MONEY


@dataclass(frozen=True)
class Preview:
    edits: list[Edit]  # that are made unless the person chooses otherwise
    proposals: list[Proposal]
    # Faults of the file, which stop the upload.
    faults: list[Problem]
    # What the draft would then have to correct or check.
    problems: list[Problem]
    notices: list[str]
    # Cells that are in the file as they were downloaded, and have changed in the draft since.
    outdated: list[Proposal] = field(default_factory=list)
    # All that would stop a submission, missing answers too.
    errors: list[Problem] = field(default_factory=list)


def preview(dossier: Dossier, content: bytes, table: Table | None = None) -> Preview:
    """Raises UnreadableFileError for a file from which nothing can be taken."""
    return preview_of(dossier, files.read(content, dossier.questionnaire.sector), table)


def preview_of(
    dossier: Dossier, upload: Upload, table: Table | None = None, *, among_others: bool = False
) -> Preview:
    """`among_others` is for one file of many, whose country prices another may give."""
    draft, questionnaire = dossier.draft.texts, dossier.draft.questionnaire
    _check_origin(dossier, upload.origin)
    contents = interpret(upload, questionnaire, table)
    if not contents.texts and not contents.problems:
        raise UnreadableFileError(_("The file has a header but no answers. Choose another file."))
    if contents.is_unrelated:
        raise UnreadableFileError(_(UNRELATED))

    downloaded = restoring.held_at_download(dossier, upload.origin)
    contents, held, on_money = _in_one_money(dossier, upload, contents, downloaded)
    if among_others and downloaded is None:
        # Nothing shows that the person has emptied these cells, rather than left them empty.
        shared = {question.address for question in questionnaire.by_table[Table.COUNTRY_PRICES]}
        given_texts = {a: text for a, text in contents.texts.items() if text or a not in shared}
        contents = replace(contents, texts=given_texts)
    questionnaire = in_stated_currency(questionnaire, {**draft, **contents.texts})
    texts, touched = contents.texts, {a for a, t in contents.texts.items() if t != held.get(a, "")}
    if any(
        questionnaire.questions[address].table in questionnaire.rate_groups for address in touched
    ):
        texts = _with_choice_of_table(questionnaire, texts, draft)
    proposals: list[Proposal] = []
    outdated: list[Proposal] = []
    for address in questionnaire.questions:
        now, then, given = draft.get(address, ""), held.get(address, ""), texts.get(address)
        if given is None or given == now:
            continue
        proposal = Proposal(
            history.describe(questionnaire, address, now, given),
            contents.places.get(address, ""),
            overwrites_newer=then not in (now, given),
            edit=Edit(address, now, given),
            readings=contents.readings.get(address),
        )
        (outdated if given == then else proposals).append(proposal)

    edits = [proposal.edit for proposal in proposals if proposal.edit]
    assessment = evaluate(
        questionnaire, {**draft, **{e.address: e.text for e in edits}}, contents.disputed
    )
    overlong = [
        contents.locate(error(e.address, too_long(questionnaire.questions[e.address], e.text)))
        for e in edits
        if len(e.text) > LONGEST_TEXT
    ]
    # The preview asks about two readings itself.
    found = [p for p in assessment.problems if p.address not in contents.readings]
    found = [p for p in found if not p.missing or not texts.keys().isdisjoint(p.cells)]
    return Preview(
        edits=[p.edit for p in proposals if p.edit and not p.overwrites_newer],
        proposals=proposals,
        faults=[*(problem for problem in contents.problems if problem.is_error), *overlong],
        problems=[
            *(p for p in contents.problems if not p.is_error),
            *map(contents.locate, grouped(found)),
        ],
        notices=[*filter(None, [on_money]), *_notices(dossier, upload.origin, texts, edits)],
        outdated=outdated,
        errors=[contents.locate(problem) for problem in grouped(assessment.errors)],
    )


def _in_one_money(
    dossier: Dossier, upload: Upload, contents: Contents, held: Texts | None
) -> tuple[Contents, Texts, str]:
    """The file's answers and those against which they count as changed, and a notice.

    A Party that has typed no amount yet takes the file's currency. Otherwise the file is converted.
    """
    origin, asked, draft = upload.origin, dossier.draft.questionnaire, dossier.draft.texts
    year = origin.terms.price_year if origin.terms else asked.terms.price_year
    if not asked.terms.covers(year):
        raise UnreadableFileError(
            _(
                "The file's prices are of {year}, but this round's price index does not have that "
                "year.",
                year=year,
            )
        )
    currency, stated = currency_in(upload, asked), {a: contents.texts.get(a, "") for a in _MONEY}
    if currency == EURO and (faults := evaluate(asked, stated).errors):
        for fault in (fault for fault in faults if fault.address in _MONEY):
            raise UnreadableFileError(contents.locate(fault).message)
    is_taken = currency not in (EURO, asked.currency) and not currencies.amounts(dossier)
    target = asked.in_currency(currency) if is_taken else asked

    def meant(named: Currency) -> Currency:
        """An amount in the draft's own currency and year needs no rate to be understood."""
        is_same = (named.code, year) == (target.currency.code, target.terms.price_year)
        return target.currency if is_same else named

    named, currency = currency, meant(currency)

    if held is not None:
        held = money_conversion.into(target, held, meant(currency_of(held) or EURO), year)
    else:
        # All that another round's file holds is new here, and its empty cells clear nothing.
        held = {} if origin.round_name not in ("", dossier.round.name) else draft
    texts = money_conversion.into(target, contents.texts, currency, year)
    notice = money_conversion.notice(target, contents.texts, currency, year)

    def in_target(address: Address, text: str) -> str:
        return money_conversion.into(target, {address: text}, currency, year).get(address, text)

    readings = {
        address: (in_target(address, first), in_target(address, second))
        for address, (first, second) in contents.readings.items()
    }
    if named != currency:
        notice = _(
            "The file has {given} {currency} for one euro, but your exchange rate stays {rate}, "
            "so results will differ from the file's. The exchange rate applies to all your "
            "sectors; change it above the table of country prices.",
            given=exact(named.rate),
            currency=named.code,
            rate=exact(currency.rate),
        )
    if is_taken:
        texts = {**texts, **stated}
        held = {**held, **{address: draft.get(address, "") for address in _MONEY}}
        # Translators: {money} is such as "PLN of 2000".
        news = _(
            "All sectors of {party} will be answered in {money}.",
            party=dossier.party,
            money=target.money,
        )
        notice = f"{news} {notice}".strip()
    return replace(contents, texts=dict(texts), readings=readings), held, notice


def _check_origin(dossier: Dossier, origin: Origin) -> None:
    if origin.sector_slug not in ("", dossier.round_sector.slug):
        other = editions.latest().get(origin.sector_slug)
        fault = _(
            "This file is for another sector: {sector}.",
            sector=other.title if other else origin.sector_slug,
        )
    elif origin.party_code not in ("", dossier.party.code):
        name = PARTIES.get(origin.party_code)
        fault = _(
            "This file is for another Party: {party}.", party=_(name) if name else origin.party_code
        )
    elif origin.invented and not is_demo():
        fault = _("This file comes from a demonstration with invented figures.")
    else:
        return
    # Translators: {questionnaire} is a Party and a sector, such as "France, Dry cleaning".
    cure = _("Use the file for {questionnaire}.", questionnaire=dossier)
    raise UnreadableFileError(f"{fault} {cure}")


def _with_choice_of_table(questionnaire: Questionnaire, given: Texts, draft: Texts) -> Texts:
    """A file that fills one rates table means that table, whichever the draft was using."""
    if RATES_TABLE not in questionnaire.questions or given.get(RATES_TABLE):
        return given
    filled = {questionnaire.questions[a].table for a, text in given.items() if text and a.year}
    tables = filled & questionnaire.rate_groups.keys()
    merged = Answers(texts={a: text for a, text in {**draft, **given}.items() if text})
    if len(tables) != 1 or table_that_counts(questionnaire, merged) in tables:
        return given
    choice = RatesTable.DETAILED if Table.RATES in tables else RatesTable.AGGREGATED
    return {**given, RATES_TABLE: choice.value}


def _notices(dossier: Dossier, origin: Origin, texts: Texts, edits: list[Edit]) -> list[str]:
    questionnaire, notices = dossier.draft.questionnaire, []
    tables = {questionnaire.questions[edit.address].table for edit in edits}
    others = dossier.round.sectors.exclude(pk=dossier.round_sector.pk).select_related("sector")
    if Table.COUNTRY_PRICES in tables and others:
        notices.append(
            _(
                "This changes the country prices of {party}, which the drafts of its other "
                "sectors share: {sectors}. Submitted versions keep theirs.",
                party=dossier.party,
                sectors=conventions.listed(map(str, others)),
            )
        )
    if origin.edition not in (None, questionnaire.sector.edition):
        notices.append(
            _(
                "The file was made for edition {given} of the sector. The draft uses edition "
                "{used}, so its results may differ from the file's.",
                given=origin.edition,
                used=questionnaire.sector.edition,
            )
        )
    elif origin.sector_check not in ("", sector_check(questionnaire.sector)):
        notices.append(
            _("The file was made for other defaults, so its results may differ from ours.")
        )
    if origin.round_name not in ("", dossier.round.name):
        notices.append(_("The file was made for another round: {round}.", round=origin.round_name))
    if any(a not in texts and a not in _MONEY and travels(a) for a in dossier.draft.texts):
        notices.append(_("Answers of the draft that the file does not mention stay as they are."))
    return notices
