from datetime import timedelta
from typing import Any

from django.db import migrations, models


def settle_what_was_left(apps: Any, _schema_editor: Any) -> None:
    letters = apps.get_model("accounts", "Letter").objects
    letters.exclude(sent_at=None).update(due_at=None)
    letters.filter(failure="No mail server is set up.").update(due_at=None)
    # Whoever has signed in since a link was made may have changed their password meanwhile.
    made_at = models.F("expires_at") - timedelta(days=14)
    apps.get_model("accounts", "Invitation").objects.filter(user__last_login__gt=made_at).delete()


class Migration(migrations.Migration):
    dependencies = [("accounts", "0003_delivery_and_resets")]
    operations = [migrations.RunPython(settle_what_was_left, migrations.RunPython.noop)]
