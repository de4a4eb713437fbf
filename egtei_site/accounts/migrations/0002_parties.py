from django.apps.registry import Apps
from django.db import migrations
from django.db.backends.base.schema import BaseDatabaseSchemaEditor

from egtei_site.accounts.parties import PARTIES


def add_parties(apps: Apps, schema_editor: BaseDatabaseSchemaEditor) -> None:
    party = apps.get_model("accounts", "Party")
    party.objects.bulk_create(party(code=code, name=name) for code, name in PARTIES.items())


class Migration(migrations.Migration):
    dependencies = [("accounts", "0001_initial")]

    operations = [migrations.RunPython(add_parties, migrations.RunPython.noop)]
