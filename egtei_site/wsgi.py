import os

from django.core.wsgi import get_wsgi_application

from egtei_site import request_bodies
from egtei_site.operations import database_timeout

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "egtei_site.settings")
application = request_bodies.measuring_chunks(get_wsgi_application())
database_timeout.limit_waiting()
