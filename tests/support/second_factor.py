"""Sets up a second factor, as a person with an authenticator app would."""

import base64
import hmac
import re
import time

from tests.support.world import PASSWORD

PAGE = "/second-factor/"


def code_of(key, steps_ahead=0):
    """RFC 6238, as an app works it out."""
    counter = (int(time.time()) // 30 + steps_ahead).to_bytes(8)
    digest = hmac.digest(base64.b32decode(key), counter, "sha1")
    return f"{(int.from_bytes(digest[digest[-1] & 15 :][:4]) & 0x7FFFFFFF) % 10**6:06}"


def shown_key(client):
    return re.search(r'id="key"[^>]*>(\w+)', client.get(PAGE).content.decode())[1]


def turn_on(client):
    key = shown_key(client)
    page = client.post(PAGE, {"code": code_of(key), "password": PASSWORD})
    return key, re.findall(r"<li>(\w{4}-\w{4})</li>", page.content.decode())
