"""`egtei create-secretariat`, for the first account or a way back in, and `egtei create-token`."""

import argparse
import sys

from egtei_site.commands import Commands, start_django
from egtei_site.commands.serve import refuse_demonstration
from egtei_site.errors import RefusedError, WrongCallError


def add_to(commands: Commands) -> None:
    parser = commands.add_parser(
        "create-secretariat",
        help="make a secretariat account",
        description="Make a secretariat account and print a one-use link that sets its password. "
        "For an existing secretariat account, print a new link and remove its second factor.",
    )
    parser.add_argument("email", metavar="EMAIL")
    parser.add_argument("--name", default="Secretariat")
    parser.add_argument("--password-stdin", action="store_true", help="read the password instead")
    parser.set_defaults(run=run)
    parser = commands.add_parser("create-token", help="print a new API token for an account")
    parser.add_argument("email", metavar="EMAIL")
    parser.set_defaults(run=run_token)


def run_token(options: argparse.Namespace) -> int:
    start_django()
    from egtei_site.accounts import tokens
    from egtei_site.accounts.models import User
    from egtei_site.operations import installation

    if not installation.holds_data():
        raise RefusedError("There is no site here. Check EGTEI_DATA_DIR and DATABASE_URL.")
    if not installation.is_up_to_date():
        installation.prepare()
    user = User.objects.filter(email=options.email.strip().lower(), is_active=True).first()
    if user is None:
        raise RefusedError(f"{options.email} has no active account.")
    secret = tokens.create(user, "Made by the operator")
    print(f"This token acts as {user.email} for {tokens.LIFETIME.days} days:\n{secret}")
    return 0


def run(options: argparse.Namespace) -> int:
    start_django()
    from django.contrib.auth.password_validation import validate_password
    from django.core.exceptions import ValidationError

    from egtei_site.accounts import second_factor
    from egtei_site.accounts.models import Role, User
    from egtei_site.operations import installation
    from egtei_site.people import management

    refuse_demonstration()
    installation.prepare()
    email = options.email.strip().lower()
    user = User.objects.filter(email=email).first() or User(
        email=email, name=options.name, role=Role.SECRETARIAT
    )
    if not user.is_secretariat:
        raise RefusedError(f"{email} is a national expert's account. Use another address.")
    password = sys.stdin.readline().rstrip("\r\n") if options.password_stdin else None
    try:
        user.clean_fields(exclude=["password"])
        if password is not None:
            validate_password(password, user)
    except ValidationError as error:
        raise WrongCallError(" ".join(error.messages)) from error
    if password is not None or not user.pk:
        user.set_password(password)
    user.is_active = True
    user.save()
    user.end_sessions()
    if second_factor.turn_off(user, by="The operator"):
        print(f"The second factor of {email} is removed. Set up a new one after signing in.")
    if password is None:
        invitation, url = management.make_link(user)
        print(f"Open this link by {invitation.expires_at:%Y-%m-%d} to set the password:\n{url}")
    else:
        print(f"{email} can sign in.")
    return 0
