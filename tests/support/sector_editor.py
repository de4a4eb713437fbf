"""Fills in the sector editor's forms as the secretariat."""

from tests.support.world import client_of, text_of


class Editor:
    def __init__(self, site, slug):
        self.client, self.base = client_of(site.secretariat), f"/sectors/{slug}/next/"
        self.client.post(f"/sectors/{slug}/revise/")

    def shown(self, address):
        """What a browser would post without a change."""
        page = self.client.get(address)
        form = page.context["form"]
        if hasattr(form, "management_form"):
            forms = [form.management_form, *form]
        else:
            forms = [form, *getattr(form, "rows", [])]
        values = {field.html_name: field.value() for each in forms for field in each}
        revision = {"revision": page.context["revision"]} if "revision" in page.context else {}
        return {name: value for name, value in values.items() if value is not None} | revision

    def send(self, part, changes, address=None):
        address = address or f"{self.base}{part}{part and '/'}"
        return text_of(self.client.post(address, self.shown(address) | changes, follow=True))
