"""Every address of the site, and who may use it."""

from typing import NamedTuple

from django.contrib.auth.tokens import default_token_generator
from django.urls import URLResolver, get_resolver, reverse
from django.utils.http import urlsafe_base64_encode

from egtei_site.people import management
from questionnaires.method.questions import Table
from questionnaires.services import attachments, comments, history, sector_editions, upload_batches

ANYONE, SIGNED_IN, PARTY, SECRETARIAT = "anyone", "signed in", "the Party", "the secretariat"
# Who may see all Parties' results; who gives answers; who answers for any of the Party's sectors.
READERS, WRITERS, ANY_SECTOR = "readers", "writers", "any sector"
PARTY_OR_READER = "any sector, and readers"
OWNER = "the secretariat, as the owner"


class Route(NamedTuple):
    audience: str
    method: str = "get"
    status: int = 200
    is_page: bool = True


def _download(audience):
    return Route(audience, is_page=False)


def _action(audience, status=302):
    return Route(audience, "post", status, is_page=False)


def _each(names, route):
    return dict.fromkeys(names.split(), route)


ROUTES = {
    **_each(
        "sign_in enter_code forgotten_password reset_password accept_invitation", Route(ANYONE)
    ),
    "health": _download(ANYONE),
    **_each("sign_out language", _action(ANYONE)),
    **_each("home change_password second_factor sectors handbook", Route(SIGNED_IN)),
    "sector_file": _download(SIGNED_IN),
    **_each("overview step check results explain curve upload declare", Route(PARTY)),
    **_each("version history restore compare comments ask_for_measure own_handbook", Route(PARTY)),
    "currency": Route(PARTY),
    **_each("round_editions recalculation", Route(SECRETARIAT)),
    **_each("workbook answers_table document", _download(PARTY)),
    **_each("start_from_earlier acknowledge_edition confirm_upload", _action(PARTY)),
    **_each("submit withdraw revise undo take_plan", _action(PARTY)),
    "reply": _action(PARTY, 200),
    "save": _action(PARTY, 400),
    **_each("people invite person outbox open_round edit_round board", Route(SECRETARIAT)),
    **_each("remind verdicts measure_requests review", Route(SECRETARIAT)),
    **_each("create_sector upload_sector edit_sector preview_sector", Route(SECRETARIAT)),
    **_each(
        "export_workbook export_results export_answers export_iamc word_report excel_report",
        _download(READERS),
    ),
    "projections": _download(READERS),
    **_each("rounds consolidation round_curve compare_rounds report", Route(READERS)),
    **_each("party_results party_curve all_sectors", Route(ANY_SECTOR)),
    "party_report": Route(PARTY_OR_READER),
    **_each("word_party_report excel_party_report party_projections", _download(PARTY_OR_READER)),
    "all_workbooks": _download(ANY_SECTOR),
    "load_pile": Route(WRITERS),
    "pile": Route(OWNER),
    **_each("tokens api_reference", Route(SIGNED_IN)),
    **_each("invite_many official queue close_round", Route(SECRETARIAT)),
    **_each("amend choose_letters", _action(SECRETARIAT)),
    "not_in_api": Route(ANYONE, status=404, is_page=False),
    **_each(
        "remove_second_factor deactivate reactivate revise_sector discard_sector",
        _action(SECRETARIAT),
    ),
    "new_link": _action(SECRETARIAT, 200),
}


def patterns(resolver=None, above=()):
    """The name of each address in the URLconf, with its parameters."""
    for item in (resolver or get_resolver()).url_patterns:
        parameters = (*above, *item.pattern.converters)
        if isinstance(item, URLResolver):
            # The API has its own table, in test_api.py.
            yield from () if item.namespace == "api" else patterns(item, parameters)
        else:
            yield item.name, parameters


def addresses(site):
    """Gives every page something to show for France's paints, and returns each one's address."""
    site.bring_to("returned")
    site.enter({"investment-01.00.01": "900000", "justification-01.00.01": "<b>Bids</b>"})
    by = {"dossier": site.dossier(), "by": site.expert}
    thread = comments.start_thread(**by, about="activity-01-2000", text="<script>x()</script>")
    attachments.attach(**by, table=Table.ACTIVITY, name="<b>.pdf", content=b"%PDF")
    comments.request_measure(**by, description="<i>A biofilter</i>")
    sector_editions.revise(by=site.secretariat, slug="paints")
    person = site.expert_for("IT")
    batch = upload_batches.begin(
        by=site.secretariat, round_=site.round, uploads=[("<b>.pdf", b"%PDF")]
    )
    upload_batches.step(batch)
    values = {
        "round_id": site.round.pk,
        "party": "FR",
        "slug": "paints",
        "step": "activity",
        "number": 1,
        "edition": 2,
        "part": "01",
        "thread_id": thread.pk,
        "attachment_id": site.dossier().submission.attachments.get().pk,
        "event_id": history.events(site.dossier()).first().pk,
        "pk": person.pk,
        "batch_id": batch.pk,
        "uidb64": urlsafe_base64_encode(str(person.pk).encode()),
        "token": management.make_link(person)[1].split("/")[-2],
    }
    found = {name: reverse(name, args=[values[p] for p in names]) for name, names in patterns()}
    token = default_token_generator.make_token(person)
    found["reset_password"] = reverse("reset_password", args=[values["uidb64"], token])
    found["explain"] += "?figure=emissions&year=2010"
    return found
