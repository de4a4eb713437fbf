"""The site's addresses, gathered from its parts."""

from django.urls import include, path

from egtei_site.operations.health import health

urlpatterns = [
    path("health/", health, name="health"),
    path("", include("egtei_site.accounts.urls")),
    path("", include("egtei_site.people.urls")),
    path("", include("questionnaires.urls")),
]
