"""Calls the API with a person's token."""

from egtei_site.accounts import tokens
from tests.support.world import client_of

PLACE = "FR/paints"


def caller(site, user):
    client = client_of(
        None,
        enforce_csrf_checks=True,
        headers={"authorization": f"Bearer {tokens.create(user, 'Test')}"},
    )

    def call(method, path, body=None):
        address = (
            f"/api/v1/{path}"
            if path.startswith("rounds")
            else f"/api/v1/rounds/{site.round.pk}/{path}"
        )
        return getattr(client, method.lower())(address, body or "", content_type="application/json")

    return call
