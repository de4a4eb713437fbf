"""The addresses of the pages: of one questionnaire, of one round, and of the whole site."""

from django.urls import URLPattern, URLResolver, include, path, re_path, register_converter
from django.urls.converters import IntConverter, StringConverter

from questionnaires.api import reference_page
from questionnaires.api.base import not_found
from questionnaires.api.routes import api
from questionnaires.services.workflow import Move
from questionnaires.views import (
    bulk,
    comparison,
    consolidation,
    currency,
    curves,
    discussion,
    documents,
    handbook,
    history,
    home,
    live,
    moves,
    official,
    overview,
    plans,
    queue,
    report_pages,
    results,
    review,
    rounds,
    sector_editor,
    tables,
    uploads,
)


class PartyCode(StringConverter):
    regex = "[A-Z]{2}"


class RowId(IntConverter):
    regex = "[0-9]{1,18}"  # SQLite raises an error for a number beyond 64 bits


register_converter(PartyCode, "party")
register_converter(RowId, "id")

_QUESTIONNAIRE = [
    path("", overview.overview, name="overview"),
    path("start-from-earlier/", overview.start_from_earlier, name="start_from_earlier"),
    path("acknowledge-edition/", overview.acknowledge_edition, name="acknowledge_edition"),
    path("tables/<slug:step>/", tables.table, name="step"),
    path("tables/<slug:step>/save/", live.save, name="save"),
    path("currency/", currency.choose, name="currency"),
    path("check/", overview.check, name="check"),
    path("results/", results.results, name="results"),
    path("explain/", results.explanation, name="explain"),
    path("curve/", curves.of_questionnaire, name="curve"),
    path("curve/take/", plans.take, name="take_plan"),
    path("workbook.xlsx", results.workbook, name="workbook"),
    path("answers.csv", results.answers_table, name="answers_table"),
    path("upload/", uploads.upload, name="upload"),
    path("upload/confirm/", uploads.confirm, name="confirm_upload"),
    path("submit/", moves.submit, name="submit"),
    path("declare/", moves.declare, name="declare"),
    path("withdraw/", moves.reopen, {"move": Move.WITHDRAW}, name="withdraw"),
    path("revise/", moves.reopen, {"move": Move.REVISE}, name="revise"),
    path("versions/<int:number>/", moves.receipt, name="version"),
    path("amend/", moves.amend, name="amend"),
    path("review/", review.review, name="review"),
    path("history/", history.events, name="history"),
    path("history/<id:event_id>/restore/", history.restore, name="restore"),
    path("history/<id:event_id>/undo/", history.undo, name="undo"),
    path("handbook/", handbook.of_questionnaire, name="own_handbook"),
    path("compare/", history.compare, name="compare"),
    path("comments/", discussion.threads, name="comments"),
    path("comments/<id:thread_id>/", discussion.reply, name="reply"),
    path("documents/<id:attachment_id>/", documents.download, name="document"),
    path("missing-measure/", discussion.ask_for_measure, name="ask_for_measure"),
]
_ROUND: list[URLPattern | URLResolver] = [
    path("", rounds.status_board, name="board"),
    path("settings/", rounds.edit, name="edit_round"),
    path("editions/", rounds.editions_in_use, name="round_editions"),
    path("closing/", rounds.close_or_reopen, name="close_round"),
    path("queue/", queue.waiting, name="queue"),
    path("compare/", comparison.compare, name="compare_rounds"),
    path("files/", bulk.load, name="load_pile"),
    path("files/<id:batch_id>/", bulk.batch, name="pile"),
    path("all/<party:party>/", bulk.of_party, name="all_sectors"),
    path("all/<party:party>/workbooks.zip", bulk.workbooks, name="all_workbooks"),
    path("reminders/", rounds.remind, name="remind"),
    path("verdicts/", rounds.method_verdicts, name="verdicts"),
    path("requests/", discussion.measure_requests, name="measure_requests"),
    path("consolidation/", consolidation.results, name="consolidation"),
    path(
        "consolidated.xlsx", consolidation.export, {"kind": "consolidated"}, name="export_workbook"
    ),
    path("recalculation/", consolidation.recalculate, name="recalculation"),
    path("results.csv", consolidation.export, {"kind": "results"}, name="export_results"),
    path("answers.csv", consolidation.export, {"kind": "answers"}, name="export_answers"),
    path("iamc.xlsx", consolidation.export, {"kind": "iamc"}, name="export_iamc"),
    path("results/<party:party>/", report_pages.of_party, name="party_results"),
    path("report/", report_pages.round_report, name="report"),
    path("report.docx", report_pages.round_report, {"suffix": "docx"}, name="word_report"),
    path("report.xlsx", report_pages.round_report, {"suffix": "xlsx"}, name="excel_report"),
    path("report/<party:party>/", report_pages.party_report, name="party_report"),
    path(
        "report/<party:party>.docx",
        report_pages.party_report,
        {"suffix": "docx"},
        name="word_party_report",
    ),
    path(
        "report/<party:party>.xlsx",
        report_pages.party_report,
        {"suffix": "xlsx"},
        name="excel_party_report",
    ),
    path("projections.xlsx", report_pages.round_projections, name="projections"),
    path(
        "projections/<party:party>.xlsx", report_pages.party_projections, name="party_projections"
    ),
    path("curve/", curves.of_round, name="round_curve"),
    path("curve/<party:party>/", curves.of_party, name="party_curve"),
    path("<party:party>/<slug:slug>/", include(_QUESTIONNAIRE)),
]
urlpatterns = [
    path("", home.home, name="home"),
    path("rounds/", rounds.index, name="rounds"),
    path("rounds/new/", rounds.edit, name="open_round"),
    path("rounds/<id:round_id>/", include(_ROUND)),
    path("official-emissions/", official.load, name="official"),
    path("api/", reference_page.reference, name="api_reference"),
    path("api/v1/", api.urls),
    re_path("^api/v1/", not_found, name="not_in_api"),
    path("sectors/", handbook.index, name="sectors"),
    path("sectors/new/", sector_editor.create, name="create_sector"),
    path("sectors/upload/", sector_editor.upload, name="upload_sector"),
    path("sectors/<slug:slug>/<int:edition>/", handbook.handbook, name="handbook"),
    path("sectors/<slug:slug>/<int:edition>.toml", handbook.sector_file, name="sector_file"),
    path("sectors/<slug:slug>/revise/", sector_editor.revise, name="revise_sector"),
    path("sectors/<slug:slug>/discard/", sector_editor.discard, name="discard_sector"),
    path("sectors/<slug:slug>/next/", sector_editor.preview, name="preview_sector"),
    path("sectors/<slug:slug>/next/<slug:part>/", sector_editor.edit, name="edit_sector"),
]
