"""The figures on what could be abated in a year, beyond the reported mixes."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from questionnaires.method.applicability import StatedBy
from questionnaires.method.potential import AbatementOptions, Part, Potential, merged
from questionnaires.method.scales import NOISE
from sectors.definition import SectorLabel

# The marginal costs, in €/t, up to which a page can show what could be avoided.
PRICES, USUAL_PRICE = (500, 1000, 2000, 5000, 10_000, 20_000), 2000


@dataclass
class Room:
    """The room for further abatement, in t/y. Each figure is a part of the one before it."""

    emissions: float = 0
    upper_bound: float = 0  # with 100 % wherever no applicability is stated
    avoidable: float = 0  # within the stated applicabilities
    priced: float = 0  # and at a known cost
    cheap: float = 0  # up to the price

    def add(self, options: AbatementOptions, price: int) -> None:
        emitted = _emissions(options)
        self.emissions += emitted
        self.upper_bound += _below(emitted, float(options.lowest_emissions or 0))
        self.avoidable += _below(emitted, float(options.lowest_stated_emissions or 0))
        self.priced += sum(tonnes for tonnes, _cost in options.stated_steps)
        self.cheap += sum(tonnes for tonnes, cost in options.stated_steps if cost <= price)

    @property
    def cheap_if_known(self) -> float | None:
        """None where something could be avoided, but no cost of it is known."""
        return None if self.avoidable and not self.priced else self.cheap

    @property
    def assumed(self) -> float:
        """The part of the upper bound that no stated applicability supports."""
        return _below(self.upper_bound, self.avoidable)


@dataclass(frozen=True)
class FurtherAbatement:
    """Every sentence, chart and table on further abatement takes its figures from here."""

    parts: Sequence[Part]
    year: int
    is_past: bool = False
    price: int = USUAL_PRICE

    @cached_property
    def known(self) -> list[Part]:
        """The questionnaires that have results for the year."""
        return [part for part in self.parts if part[2].lowest_emissions is not None]

    @cached_property
    def total(self) -> Room:
        room = Room()
        for _party, _sector, options in self.known:
            room.add(options, self.price)
        return room

    @cached_property
    def by_sector(self) -> list[tuple[SectorLabel, Room]]:
        """The sector with the most that could be avoided comes first."""
        sectors: dict[str, SectorLabel] = {}
        rooms: dict[str, Room] = defaultdict(Room)
        for _party, sector, options in self.known:
            sectors.setdefault(sector.slug, sector)
            rooms[sector.slug].add(options, self.price)
        found = [(sectors[slug], room) for slug, room in rooms.items()]
        return sorted(found, key=lambda item: (-item[1].avoidable, -item[1].upper_bound))

    @cached_property
    def potential(self) -> Potential:
        """The cost curve from the reported mixes."""
        return merged(self.parts, self.year, from_reported=True)

    @property
    def costed(self) -> float:
        """The curve's width: the part of the upper bound whose cost is known, in t/y."""
        return float(self.potential.curve.emissions - self.potential.curve.cleanest)

    @property
    def uncosted(self) -> float:
        return _below(self.total.upper_bound, self.costed)

    @cached_property
    def has_one_party(self) -> bool:
        return len({party for party, _sector, _options in self.known}) == 1

    @cached_property
    def stated_by(self) -> set[StatedBy]:
        """On whose word it could be avoided or, if nothing could, who has stated anything."""
        everyone = [options for _party, _sector, options in self.known]
        with_room = [
            options
            for options in everyone
            if _below(_emissions(options), float(options.lowest_stated_emissions or 0))
        ]
        return {who for options in with_room or everyone for who in options.stated_by}

    @cached_property
    def unstated_emissions(self) -> float:
        """Those of the questionnaires that have no stated applicability at all."""
        return sum(_emissions(options) for *_whose, options in self.known if not options.stated_by)


def _emissions(options: AbatementOptions) -> float:
    return float((options.reported and options.reported.emissions) or 0)


def _below(high: float, low: float) -> float:
    """Their difference, but 0 where it is only the noise of arithmetic."""
    return high - low if high - low > NOISE * max(high, 1) else 0
