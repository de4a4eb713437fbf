"""Codes from an authenticator app, and recovery codes for when the app is lost."""

import hashlib
import logging
import re
from base64 import b64encode
from datetime import timedelta

from django.conf import settings
from django.db import transaction
from django.utils import timezone
from django_otp import verify_token
from django_otp.plugins.otp_static.models import StaticDevice, StaticToken
from django_otp.plugins.otp_totp.models import TOTPDevice

from egtei_site.accounts.models import User
from egtei_site.errors import RefusedError
from egtei_site.language import _, ngettext

logger = logging.getLogger("egtei.accounts")

RECOVERY_CODES = 10
_HASH_COST = 2**14  # stored codes depend on it
# In the session of a person who has given a code.
PASSED = "second_factor"


def is_on(user: User) -> bool:
    return bool(TOTPDevice.objects.filter(user=user, confirmed=True).exists())


def is_required(user: User) -> bool:
    return bool(settings.SECRETARIAT_NEEDS_SECOND_FACTOR and user.is_secretariat)


def is_missing(user: User) -> bool:
    return is_required(user) and not is_on(user)


def codes_left(user: User) -> int:
    return int(StaticToken.objects.filter(device__user=user).count())


def propose(user: User, key: str = "") -> TOTPDevice:
    """A device for an app to scan. It is stored only once the app has given a right code."""
    return TOTPDevice(user=user, name="Authenticator app", **({"key": key} if key else {}))


def turn_on(device: TOTPDevice, code: str) -> list[str]:
    """Store the device if `code` comes from it. Returns new recovery codes."""
    with transaction.atomic():
        user = User.objects.select_for_update().get(pk=device.user_id)
        if is_on(user):
            raise RefusedError(_("This account has a second factor already."))
        device.save()
        if not device.verify_token(_bare(code)):
            raise RefusedError(
                _("That code is not the app's. Check the phone's clock, and try again.")
            )
        device.user.end_sessions()
        logger.info("%s turned on a second factor", user.email)
        return new_recovery_codes(user)


@transaction.atomic
def new_recovery_codes(user: User) -> list[str]:
    StaticDevice.objects.filter(user=user).delete()
    device = StaticDevice.objects.create(user=user, name="Recovery codes")
    codes = [StaticToken.random_token() for _index in range(RECOVERY_CODES)]
    StaticToken.objects.bulk_create(
        StaticToken(device=device, token=_hashed(user, code)) for code in codes
    )
    return [f"{code[:4]}-{code[4:]}" for code in codes]


def _hashed(user: User, code: str) -> str:
    """What is stored for a recovery code, in the 16 characters that django-otp has for it.

    A code has only 40 bits, so the hash is slow. It uses no secret key, so a restore keeps it.
    """
    salt = f"egtei recovery code of {user.pk}".encode()
    hashed = hashlib.scrypt(code.encode(), salt=salt, n=_HASH_COST, r=8, p=1, dklen=12)
    return b64encode(hashed).decode()


@transaction.atomic
def turn_off(user: User, by: str) -> bool:
    """Remove the second factor and its recovery codes. Returns whether there was one."""
    StaticDevice.objects.filter(user=user).delete()
    if was_on := bool(TOTPDevice.objects.filter(user=user).delete()[0]):
        user.end_sessions()
        logger.info("%s removed the second factor of %s", by, user.email)
    return was_on


def check(user: User, code: str) -> None:
    """Raises RefusedError unless the code is right. Each wrong one doubles the wait."""
    code = _bare(code)
    kind = TOTPDevice if re.fullmatch("[0-9]{6}", code) else StaticDevice
    device = kind.objects.filter(user=user).first()
    if device and not (allowed := device.verify_is_allowed())[0]:
        minutes = (allowed[1]["locked_until"] - timezone.now()) // timedelta(minutes=1) + 1
        raise RefusedError(
            ngettext(
                "After a wrong code you must wait a moment: at most {count} minute.",
                "After a wrong code you must wait a moment: at most {count} minutes.",
                max(minutes, 1),
            )
        )
    token = code if kind is TOTPDevice else _hashed(user, code)
    if not (device and verify_token(user, device.persistent_id, token)):
        logger.warning("A wrong code was given for %s", user.email)
        raise RefusedError(_("That code is wrong, or has been used."))


def _bare(code: str) -> str:
    return re.sub(r"[\s-]", "", code).lower()
