"""What the secretariat defines: sectors by edition, with their installations and measures."""

import egtei_site  # noqa: F401 (it serves the import paths of earlier releases)
