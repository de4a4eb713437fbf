"""Every message is translated, with its placeholders."""

import pytest
from babel.messages import Catalog

from tests.scripts.messages import checks
from tests.scripts.messages.extraction import DOMAINS, messages


@pytest.mark.parametrize("domain", DOMAINS)
@pytest.mark.parametrize("language", ["fr", "ru"])
def test_every_message_is_translated_with_its_placeholders_and_the_glossarys_terms(
    language, domain
):
    """After changing a message, run `make messages` and translate what it adds."""
    assert len(messages(domain)) > 20
    assert checks.faults(messages(domain), checks.read(language, domain), language, domain) == []


@pytest.mark.parametrize(
    ("translation", "flags", "fault"),
    [
        ("", [], "missing"),
        ("Plafond de {year}", ["fuzzy"], "fuzzy"),
        ("Plafond de {annee}", [], "a placeholder is changed"),
        ("<b>Plafond</b> de {year}", [], "a tag is changed"),
        ("Limite de {year}", [], "the glossary has “plafond”"),
    ],
)
def test_the_check_finds_a_fault(translation, flags, fault):
    wanted, given = Catalog(), Catalog("fr")
    wanted.add("Ceiling of {year}")
    given.add("Ceiling of {year}", translation, flags=flags)
    assert f"'Ceiling of {{year}}': {fault}" in checks.faults(wanted, given, "fr", "site")
