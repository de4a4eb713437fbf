"""What a Party answers, and all that is made of it. Programs start at `questionnaires.public`."""

import egtei_site  # noqa: F401 (it serves the import paths of earlier releases)
