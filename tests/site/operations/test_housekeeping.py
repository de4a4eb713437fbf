"""What the server clears away by itself."""

from datetime import timedelta

from django.utils import timezone

from egtei_site.operations import housekeeping
from questionnaires.models import UploadBatch
from questionnaires.services import upload_batches


def test_uploaded_files_are_kept_for_a_day(site):
    def batch_of(owner, hours_ago):
        batch = upload_batches.begin(by=owner, round_=site.round, uploads=[("a", b"x")])
        then = timezone.now() - timedelta(hours=hours_ago)
        UploadBatch.objects.filter(pk=batch.pk).update(created_at=then)
        return batch

    recent = batch_of(site.expert, hours_ago=23)
    batch_of(site.other_expert, hours_ago=25)
    housekeeping.tidy()
    assert list(UploadBatch.objects.all()) == [recent]
