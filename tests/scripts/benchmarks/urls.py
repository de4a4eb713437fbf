"""The site's addresses, and the empty signed-in page that serves as a yardstick."""

from django.shortcuts import render
from django.urls import path

from egtei_site import urls

urlpatterns = [path("empty/", lambda request: render(request, "base.html")), *urls.urlpatterns]
