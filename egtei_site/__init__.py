"""The site around the questionnaires: settings, accounts, mail and the `egtei` command."""

from egtei_site.compatibility import old_imports

old_imports.install()
