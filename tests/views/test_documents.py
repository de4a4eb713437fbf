"""Documents that are attached to a table as its sources."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from questionnaires.importing import documents
from questionnaires.importing.limits import LARGEST_ATTACHMENT, UnreadableFileError
from questionnaires.models import Attachment, AttachmentContent
from questionnaires.services import workflow
from tests.support.world import PASSWORD, client_of, text_of

PDF = b"%PDF-1.7 \x00\xff quotation"


def send(site, *files, client=None, **fields):
    uploads = [SimpleUploadedFile(name, content) for name, content in files]
    posted = {"documents": uploads, "action": "attach", "files_are_optional": ""} | fields
    client = client or client_of(site.expert)
    return client.post(site.url("step", "activity"), posted, follow=True)


def names(site, query=""):
    page = client_of(site.expert).get(site.url("step", "activity") + query)
    return [item.name for item in page.context["view"].attachments]


@pytest.mark.parametrize(
    ("name", "content", "reason"),
    [
        ("Devis.PDF", b"\n" + PDF, ""),
        ("survey.xlsx", b"PK\x03\x04", ""),
        ("old.doc", b"{\\rtf1", ""),
        ("notes.txt", "Опрос".encode("utf-16"), ""),
        ("scan.jpg", b"\xff\xd8\xff\xe1", ""),
        ("page.html", b"<script>", "This kind of file is not taken"),
        ("drawing.svg", b"<svg/>", "This kind of file is not taken"),
        ("macros.xlsm", b"PK\x03\x04", "This kind of file is not taken"),
        ("pdf", PDF, "This kind of file is not taken"),
        ("quote.pdf", b"", "The file is empty"),
        ("quote.pdf", b"MZ\x90\x00", "damaged or of another kind"),
        ("notes.txt", b"MZ\x90\x00", "damaged or of another kind"),
    ],
)
def test_a_file_is_taken_by_its_ending_and_its_first_bytes(name, content, reason):
    if reason:
        with pytest.raises(UnreadableFileError, match=reason):
            documents.check(name, content)
    else:
        assert documents.check(name, content) is None


def test_a_name_loses_its_folders_and_invisible_characters_but_keeps_its_ending():
    assert documents.plain_name("C:\\Bids\\a\u202efdp\x00.exe") == "afdp.exe"
    assert documents.plain_name("я" * 300 + ".pdf") == "я" * 146 + ".pdf"


def test_a_document_comes_back_whole_as_a_download_and_only_to_those_who_may(site):
    assert "“Devis été.pdf” is attached" in text_of(send(site, ("Devis été.pdf", PDF)))
    pk = Attachment.objects.get().pk
    for user in (site.expert, site.secretariat):
        response = client_of(user).get(site.url("document", pk))
        assert (response.content, response["Content-Type"]) == (PDF, "application/octet-stream")
        assert response["Content-Disposition"].startswith("attachment; filename*=utf-8''Devis%20")
        assert response["X-Content-Type-Options"] == "nosniff"
    for user, place in (
        (site.other_expert, {"party": "DE"}),
        (site.expert_for_polystyrene, {"slug": "polystyrene"}),
    ):
        for url in (site.url("document", pk), site.url("document", pk, **place)):
            assert client_of(user).get(url).status_code == 404


def test_a_refused_file_keeps_the_answers_and_the_other_files(site):
    files = [("a.pdf", PDF), ("b.exe", b"MZ"), ("c.pdf", PDF + bytes(LARGEST_ATTACHMENT))]
    page = send(site, *files, action="continue", **{"activity-01-2000": "450000"})
    assert page.context["step"].slug == "activity"
    assert "“b.exe” is not attached. This kind of file is not taken." in text_of(page)
    assert "“c.pdf” is not attached. The file is larger than 10 MB." in text_of(page)
    assert (site.answers(), names(site)) == ({"activity-01-2000": "450000"}, ["a.pdf"])


def test_an_expired_sign_in_keeps_the_answers_that_came_with_a_file(site):
    client = client_of(None)
    typed = {"activity-01-2000": "450000", "action": "continue"}
    resume = send(site, ("a.pdf", PDF), client=client, **typed).context["resume"]
    account = {"username": site.expert.email, "password": PASSWORD, "resume": resume}
    kept = client.post(reverse("sign_in"), account).context
    page = client.post(kept["path"], dict(kept["fields"]), follow=True)
    assert site.answers() == {"activity-01-2000": "450000"}
    assert "Nothing was attached. Choose the file again." in text_of(page)


def test_a_table_takes_five_and_the_same_file_once(site):
    page = send(site, *((f"{number}.pdf", PDF) for number in (1, 1, 2, 3, 4, 5, 6)))
    assert "“6.pdf” is not attached. A table can have no more documents than 5" in text_of(page)
    assert names(site) == [f"{number}.pdf" for number in range(1, 6)]


def test_a_version_keeps_its_documents_and_the_review_lists_them(site):
    site.fill()
    send(site, ("kept.pdf", PDF), ("mistake.pdf", PDF))
    kept, mistake = Attachment.objects.all()
    send(site, action=f"detach:{mistake.pk}")
    assert AttachmentContent.objects.get().attachment == kept
    site.submit()
    queue = client_of(site.secretariat).get(reverse("queue", args=[site.round.pk]))
    assert "Documents: 1" in text_of(queue)
    send(site, ("late.pdf", PDF))
    send(site, action=f"detach:{kept.pk}")
    assert names(site, "?version=draft") == ["kept.pdf"]

    site.move(workflow.return_to_party, note="Please give a newer survey.")
    send(site, ("newer.pdf", PDF), action=f"detach:{kept.pk}")
    site.submit()
    assert (names(site, "?version=1"), names(site)) == (["kept.pdf"], ["newer.pdf"])
    client = client_of(site.secretariat)
    assert client.get(site.url("document", kept.pk)).content == PDF
    review = text_of(client.get(site.url("review")))
    assert "Attached documents 6.2.3 Activity · newer.pdf 1 kB" in review
    assert "2 changes since version 1" in review
    assert "document removed" in text_of(client.get(site.url("history")))
