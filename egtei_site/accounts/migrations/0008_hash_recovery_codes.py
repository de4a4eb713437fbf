"""Earlier releases stored recovery codes as they are typed."""

import hashlib
from base64 import b64encode
from typing import Any

from django.db import migrations

_LENGTH_OF_A_CODE = 8


def hash_codes(apps: Any, _editor: Any) -> None:
    for row in apps.get_model("otp_static", "StaticToken").objects.select_related("device"):
        if len(row.token) == _LENGTH_OF_A_CODE:
            salt = f"egtei recovery code of {row.device.user_id}".encode()
            hashed = hashlib.scrypt(row.token.encode(), salt=salt, n=2**14, r=8, p=1, dklen=12)
            row.token = b64encode(hashed).decode()
            row.save(update_fields=["token"])


class Migration(migrations.Migration):
    dependencies = [
        ("accounts", "0007_label_of_name"),
        ("otp_static", "0003_add_timestamps"),
    ]

    operations = [
        migrations.RunPython(hash_codes, migrations.RunPython.noop),
    ]
