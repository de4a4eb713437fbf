"""What django-axes needs to know to lock out repeated failed sign-ins."""

from contextlib import suppress
from ipaddress import IPv4Address, IPv6Address, IPv6Network, ip_address
from typing import Any
from urllib.parse import urlsplit

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render


def attempted_address(request: HttpRequest, credentials: dict[str, Any] | None) -> str:
    """The e-mail address that was tried, in one spelling, so that others earn no more tries."""
    typed = (credentials or {}).get("username") or request.POST.get("username", "")
    return str(typed).strip().lower().replace("\x00", "")[:254]


def client_address(request: HttpRequest) -> str | None:
    """The client's IP address. Of IPv6 only the network, since a subscriber has a whole /64."""
    address = _parsed(request.META.get("REMOTE_ADDR", ""))
    if settings.SECURE_PROXY_SSL_HEADER:
        # Only the last entry is the proxy's own; the client can write the others.
        address = _parsed(request.headers.get("X-Forwarded-For", "").rpartition(",")[2]) or address
    if isinstance(address, IPv6Address):
        address = (
            address.ipv4_mapped or IPv6Network((int(address), 64), strict=False).network_address
        )
    return str(address) if address else None


def _parsed(text: str) -> IPv4Address | IPv6Address | None:
    """A bare address, or one with a port, as some proxies write it."""
    with suppress(ValueError):
        return ip_address(text.strip())
    with suppress(ValueError):
        return ip_address(urlsplit(f"//{text.strip()}").hostname or "")
    return None


def locked_out(request: HttpRequest, *args: Any) -> HttpResponse:
    minutes = int(settings.AXES_COOLOFF_TIME.total_seconds() // 60)
    return render(request, "accounts/locked_out.html", {"minutes": minutes}, status=429)
