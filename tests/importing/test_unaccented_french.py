"""French labels are read whether or not the table happens to hold an accent."""

import pytest

from tests.support.answers import filled, read


@pytest.mark.parametrize("title", ["", "Enquête\n"])
def test_the_names_of_measures_make_it_a_table_of_rates(title):
    table = "RIC;Mesure;2000;2005\n01;Pratiques habituelles;70;40\n01;Bonnes pratiques;30;60\n"
    contents = read((title + table).encode())
    assert {address.key: text for address, text in filled(contents).items()} == {
        "application_rate-01.00.00-2000": "70",
        "application_rate-01.00.00-2005": "40",
        "application_rate-01.01.00-2000": "30",
        "application_rate-01.01.00-2005": "60",
    }
    assert not any(problem.is_error for problem in contents.problems)
