import os

from django.core.wsgi import get_wsgi_application

from egtei_site import patience, request_bodies

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "egtei_site.settings")
application = request_bodies.measuring_chunks(get_wsgi_application())
patience.limit_waiting()
