from typing import Any

from django.db import migrations


def forget_totals(apps: Any, schema_editor: Any) -> None:
    """They are derived again from each version's stored results, now with the measures."""
    for name in ("YearTotal", "YearProspect"):
        apps.get_model("questionnaires", name).objects.using(
            schema_editor.connection.alias
        ).all().delete()


class Migration(migrations.Migration):
    dependencies = [("questionnaires", "0005_closing_piles_and_official_totals")]

    operations = [migrations.RunPython(forget_totals, migrations.RunPython.noop)]
