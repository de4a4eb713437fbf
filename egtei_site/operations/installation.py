"""What state an installation's database is in, and bringing it up to date."""

from django.core.management import call_command
from django.db import connection
from django.db.migrations.executor import MigrationExecutor

from egtei_site.accounts.models import User
from questionnaires.models import Demonstration, Round
from questionnaires.services import recalculation
from sectors import editions


def prepare() -> None:
    """Migrate, store the bundled sectors, and store any results that are missing."""
    call_command("migrate", verbosity=0, interactive=False)
    editions.store_bundled()
    recalculation.bring_up_to_date()


def is_up_to_date() -> bool:
    executor = MigrationExecutor(connection)
    return not executor.migration_plan(executor.loader.graph.leaf_nodes())


def holds_data() -> bool:
    """Whether there is any account or round. It works on an old database and on an empty one."""
    return _has_rows(User._meta.db_table) or _has_rows(Round._meta.db_table)


def is_demonstration() -> bool:
    return _has_rows(Demonstration._meta.db_table)


def _has_rows(table: str) -> bool:
    if table not in connection.introspection.table_names():
        return False
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT 1 FROM {connection.ops.quote_name(table)} LIMIT 1")
        return cursor.fetchone() is not None
