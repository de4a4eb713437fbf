"""Earlier releases kept the mark on versions, where a declaration or a new round could drop it."""

from typing import Any

from django.db import migrations


def find_marks(apps: Any, _editor: Any) -> None:
    """The mark is off only where someone was shown a ticked box, and unticked it."""
    submissions = apps.get_model("questionnaires", "Submission").objects
    # By Party and sector: whether the mark is on, and whether the last accepted figures had it.
    is_on: dict[tuple[str, str], bool] = {}
    accepted_had_it: dict[tuple[str, str], bool] = {}
    related = submissions.select_related("participation", "round_sector", "accepted_version")
    for submission in related.order_by("round_sector__round_id"):
        whose = (submission.participation.party_id, submission.round_sector.slug)
        mark, box_was_ticked = None, accepted_had_it.get(whose, False)
        for version in submission.versions.order_by("number").defer("answers"):
            has_it = version.is_confidential or version.notation_key == "C"
            if has_it:
                mark = True
            elif box_was_ticked and not version.notation_key:
                mark = False
            box_was_ticked = has_it
        if submission.is_confidential:
            mark = True
        if (accepted := submission.accepted_version) and not accepted.notation_key:
            accepted_had_it[whose] = accepted.is_confidential
        submissions.filter(pk=submission.pk).update(is_confidential=mark)
        is_on[whose] = is_on.get(whose, False) if mark is None else mark
        if is_on[whose]:
            # No reader has seen a version under review.
            waiting = submission.versions.filter(outcome="pending", notation_key="")
            waiting.update(is_confidential=True)


class Migration(migrations.Migration):
    dependencies = [
        ("questionnaires", "0008_confidential_mark"),
    ]

    operations = [
        migrations.RunPython(find_marks, migrations.RunPython.noop),
    ]
