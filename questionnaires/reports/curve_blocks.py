"""Merges a cost curve's many steps into the few blocks that its chart shows."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from questionnaires.reports.abatement_findings import Part
from sectors.definition import SectorLabel

# With more blocks than this, steps count as equal from fewer digits of their cost.
# With none, only its sign counts.
_MOST_BLOCKS = 50
_DIGITS = (9, 2, 1, 0)


@dataclass(slots=True)
class Block:
    """Steps that bring in one measure of one sector at about one cost."""

    sector: SectorLabel
    code: str  # of one of its combinations
    is_first: bool  # a part of the cheapest mix
    abatement: float = 0  # t/y
    cost: float = 0  # €/y
    parties: set[str] = field(default_factory=set)

    @property
    def measure(self) -> str:
        return self.sector.combination_names[self.code]

    @property
    def per_tonne(self) -> float:
        return self.cost / self.abatement


def gather(parts: Sequence[Part]) -> tuple[list[Block], bool]:
    """Those of the cheapest mix, then the others, each by cost. And whether all are exact.

    A block's cost is the sum of its steps', so the area under the blocks is always right.
    """
    steps = []
    for party, sector, options in parts:
        steps += [(True, party, sector, *step) for step in options.first_steps]
        steps += [
            (False, party, sector, code, float(tonnes), float(cost))
            for _, code, _, tonnes, cost in options.steps
        ]
    for digits in _DIGITS:
        blocks: dict[tuple[bool, str, str, str | bool], Block] = {}
        rounding = f".{digits - 1}e"
        for is_first, party, sector, code, tonnes, cost in steps:
            key = (is_first, sector.slug, code[3:], format(cost, rounding) if digits else cost < 0)
            if (block := blocks.get(key)) is None:
                block = blocks[key] = Block(sector, code, is_first)
                if len(blocks) > _MOST_BLOCKS and digits:
                    break
            block.abatement += tonnes
            block.cost += tonnes * cost
            block.parties.add(party)
        else:
            break
    found = sorted(blocks.values(), key=lambda block: (not block.is_first, block.per_tonne))
    return found, digits == _DIGITS[0]
