import gc

from django.urls import include, path

from egtei_site.operations.health import health

urlpatterns = [
    path("health/", health, name="health"),
    path("", include("egtei_site.accounts.urls")),
    path("", include("questionnaires.urls")),
]

# All code is loaded by now. Left to itself, the collector would walk it again whenever a page makes
# many objects, which takes as long as a round's sums do.
gc.freeze()
gc.set_threshold(50_000)
