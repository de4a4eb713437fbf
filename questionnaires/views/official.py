"""The secretariat loads the Parties' officially reported emissions."""

from django.contrib import messages
from django.db.models import Count, Max, Min
from django.http import HttpResponse
from django.shortcuts import redirect, render

from egtei_site.accounts.access import SignedInRequest, secretariat_only
from egtei_site.language import _
from questionnaires.forms.workflow import ExportForm
from questionnaires.importing import webdab
from questionnaires.importing.limits import UnreadableFileError
from questionnaires.models import OfficialTotal
from questionnaires.services import official


@secretariat_only
def load(request: SignedInRequest) -> HttpResponse:
    form = ExportForm(request.POST, request.FILES) if request.method == "POST" else ExportForm()
    faults: list[str] = []
    if form.is_valid():
        try:
            export = webdab.read(form.cleaned_data["file"].read())
        except UnreadableFileError as error:
            form.add_error("file", str(error))
        else:
            faults = export.faults
            if not faults:
                count, unknown = official.store(by=request.user, export=export)
                news = [_("Yearly totals loaded: {count}.", count=count)]
                if unknown:
                    news.append(
                        _(
                            "Left out, because they are not Parties: {codes}.",
                            codes=", ".join(unknown),
                        )
                    )
                messages.success(request, " ".join(news))
                return redirect("official")
    held = OfficialTotal.objects.aggregate(
        parties=Count("party", distinct=True),
        first=Min("year"),
        last=Max("year"),
        loaded_at=Max("loaded_at"),
    )
    held["only_keys"] = OfficialTotal.objects.filter(tonnes=None).count()
    return render(
        request, "rounds/official.html", {"form": form, "faults": faults[:100], "held": held}
    )
