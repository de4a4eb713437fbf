"""Makes Django follow the site's current language."""

from django.apps import AppConfig

from egtei_site import language


class AccountsConfig(AppConfig):
    name = "egtei_site.accounts"

    def ready(self) -> None:
        # Only now can a module with models be imported.
        from egtei_site.accounts.languages import django_speaking

        language.FOLLOWERS[:] = [django_speaking]
