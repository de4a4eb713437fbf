"""A sector without any cost has no curve, but still says how much could be avoided."""

from questionnaires.method.potential import potential
from questionnaires.reports.curve_charts import costless_chart
from tests.support import small_sector
from tests.support.small_sector import costs


def test_its_emissions_add_up_over_parties_beside_the_curve():
    """Each Party burns 2 000 t, at 10 kg/t without the filter and 2 kg/t with it."""
    unknown = costs("NA", "NA", "NA")
    half_filtered = small_sector.assess(small_sector.definition(unknown, unknown))
    found = potential([("France", half_filtered), ("Italy", half_filtered)], 2020)
    [boilers] = found.costless
    assert not found.owners
    assert boilers.parties == ("France", "Italy")
    assert (boilers.reported.emissions, boilers.lowest_emissions) == (24, 8)
    assert costless_chart(found).labels == ("Boilers",)
