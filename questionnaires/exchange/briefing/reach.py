"""How much more could be abated in a year, where, and by which measures."""

from collections import defaultdict
from collections.abc import Sequence

from questionnaires.exchange.briefing import colours
from questionnaires.exchange.briefing.parts import Chart, Kind, Row, Series, Table
from questionnaires.exchange.tables import NOT_AVAILABLE
from questionnaires.method.potential import Prospect
from questionnaires.method.scales import NOISE, TONNES, Scale, amount, figure, per_cent
from sectors.definition import Label

Part = tuple[str, Label, Prospect]  # with its Party's name
# What a tonne may cost and still count as cheap, in €.
PRICES, USUAL_PRICE = (500, 1000, 2000, 5000, 10_000, 20_000), 2000
_MOST_NAMED = 3


def _known(parts: Sequence[Part]) -> list[Part]:
    return [part for part in parts if part[2].lowest_emissions is not None]


def _emitted(prospect: Prospect) -> float:
    return float((prospect.reported and prospect.reported.emissions) or 0)


def answer(parts: Sequence[Part], year: int) -> list[str]:
    """Nothing where no questionnaire has its lowest reachable emissions."""
    known = _known(parts)
    emitted = sum(_emitted(prospect) for _, _, prospect in known)
    if not emitted:
        return []
    measures = _by_measure(known)
    tonnes = sum(measures.values())
    if tonnes <= NOISE * emitted:
        found = [
            f"In {year}, no more can be avoided: each cleaner measure is used as far as it applies."
        ]
    else:
        more, share = amount(TONNES, tonnes), per_cent(100 * tonnes / emitted)
        found = [
            f"In {year}, a further {more} a year could be avoided, {share} of the reported "
            "emissions.",
            _sources(measures, is_one_sector=len({sector.slug for _, sector, _ in known}) == 1),
        ]
    if len(known) < len(parts):
        count, whole = len(known), len(parts)
        found.append(f"This covers only {count} of the {whole} questionnaires.")
    return found


def _by_measure(parts: Sequence[Part]) -> dict[tuple[str, str], float]:
    """By the names of the sector and of the measure."""
    found: dict[tuple[str, str], float] = defaultdict(float)
    for _, sector, prospect in parts:
        name, names = sector.name, sector.combination_names
        for code, tonnes in prospect.reachable.items():
            found[name, names[code]] += tonnes
    return {key: tonnes for key, tonnes in found.items() if tonnes > NOISE}


def _sources(measures: dict[tuple[str, str], float], *, is_one_sector: bool) -> str:
    ranked = sorted(measures.items(), key=lambda item: -item[1])
    if len(ranked) == 1 and is_one_sector:
        measure = ranked[0][0][1]
        return f"All of it comes from “{measure}”."
    scale = Scale.of(TONNES, measures.values(), digits=2)
    names = "; ".join(
        f"“{measure}” ({'' if is_one_sector else f'{sector}, '}{scale.amount(tonnes)})"
        for (sector, measure), tonnes in ranked[:_MOST_NAMED]
    )
    if len(ranked) > _MOST_NAMED:
        return f"The largest parts come from: {names}."
    return f"It comes from: {names}."


def _cheap(prospect: Prospect, price: int) -> float:
    """What the curve avoids beyond the reported mix, up to this marginal cost."""
    taken = sum(abatement for *_, abatement, cost in prospect.steps if cost <= price)
    return max(0, _emitted(prospect) - float(prospect.emissions - taken))


def cheap_chart(parts: Sequence[Part], year: int, price: int, pollutant: str) -> Chart:
    """Of one Party, whose parts are its sectors."""
    rows = []
    for _, sector, prospect in _known(parts):
        cheap = None if prospect.why_no_curve else _cheap(prospect, price)
        lowest = float(prospect.lowest_emissions or 0)
        rows.append((sector.name, cheap, sum(prospect.reachable.values()) - (cheap or 0), lowest))
    rows.sort(key=lambda row: (-(row[1] or 0), -row[2]))
    if not any(cheap or other > NOISE for _, cheap, other, _ in rows):
        return Chart("")
    scale, limit = Scale.of(TONNES, ((c or 0) + o + low for _, c, o, low in rows)), figure(price)
    names, cheaps, others, lowests = zip(*rows, strict=True)
    series = [
        Series(f"Avoidable for up to {limit} €/t", list(map(scale.in_unit, cheaps)), colours.FALL),
        Series("Dearer, or cost not known", list(map(scale.in_unit, others)), colours.PALE_FALL),
        Series("Not avoidable", list(map(scale.in_unit, lowests)), colours.LIGHT_GREY),
    ]
    if all(cheap is None for cheap in cheaps):
        sector_name = names[0]
        finding = f"No costs are known. The most can be avoided in “{sector_name}”"
    elif (cheaps[0] or 0) > NOISE:
        tonnes, sector_name = amount(TONNES, sum(filter(None, cheaps))), names[0]
        finding = f"{tonnes} a year is avoidable for up to {limit} €/t, the most in “{sector_name}”"
    else:
        finding = f"No more is avoidable at a known cost of up to {limit} €/t"
    unit = scale.unit
    return Chart(
        finding,
        f"Reported {pollutant} emissions in {year}, by what could be avoided, {unit} a year",
        Table(
            "What each sector could avoid",
            ["Sector", *(f"{item.name}, {unit}/y" for item in series)],
            [
                Row(
                    name,
                    [
                        NOT_AVAILABLE if cheap is None else scale.number(cheap),
                        *map(scale.number, rest),
                    ],
                )
                for name, cheap, *rest in rows
            ],
            f"{NOT_AVAILABLE}: no cost is available.",
        ),
        Kind.BARS,
        series,
        labels=names,
    )
