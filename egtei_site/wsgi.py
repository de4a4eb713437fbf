import os

from django.core.wsgi import get_wsgi_application

from egtei_site import patience

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "egtei_site.settings")
application = get_wsgi_application()
patience.limit_waiting()
