"""The real settings, in a data folder of their own. DATABASE_URL runs the tests on PostgreSQL."""

import atexit
import os
import shutil
import tempfile

for name in [name for name in os.environ if name.startswith("EGTEI_")]:
    del os.environ[name]
os.environ["EGTEI_DATA_DIR"] = _folder = tempfile.mkdtemp(prefix="egtei-tests-")
atexit.register(shutil.rmtree, _folder, ignore_errors=True)

from egtei_site.settings import *  # noqa: E402, F403
from egtei_site.settings import DATA_DIR, DATABASES  # noqa: E402

if DATABASES["default"]["ENGINE"].endswith("sqlite3"):
    # A file, so that threads meet the same locks as in production.
    DATABASES["default"]["TEST"] = {"NAME": DATA_DIR / "test.sqlite3"}
    # No test cuts the power, so none needs to wait for the disk.
    DATABASES["default"]["OPTIONS"]["init_command"] += "; PRAGMA synchronous=OFF"
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
MAIL_IS_SET_UP = True
MAIL_IN_BACKGROUND = False
# Every test client would otherwise index the static files anew.
WHITENOISE_AUTOREFRESH = True
