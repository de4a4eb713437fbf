from django.urls import include, path

from egtei_site.health import health

urlpatterns = [
    path("health/", health, name="health"),
    path("", include("egtei_site.accounts.urls")),
    path("", include("questionnaires.urls")),
]
