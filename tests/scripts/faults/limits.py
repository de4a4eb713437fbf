"""Tries every stated limit of an input's size: at a tenth of it, just below it and just past it.

Below a limit, cost must grow with the input. Past it, the refusal must name the limit. Each attempt
runs in a process of its own, under caps on memory and CPU time. To try another limit or another
shape of input, add a row to `TRIALS`.
"""

import contextlib
import io
import logging
import multiprocessing
import re
import resource
import shutil
import signal
import tempfile
import time
import traceback
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from typing import NamedTuple

from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection

from egtei_site import cli
from egtei_site.accounts import tokens
from questionnaires.models import UploadBatch
from tests.scripts.faults import large_inputs as inputs
from tests.scripts.faults import large_own_files as own
from tests.scripts.faults.large_inputs import SIGN, as_csv, as_text, as_xlsx
from tests.support import large_sector
from tests.support.world import client_of, text_of

MB = 1024 * 1024
MOST_MEMORY, MOST_SECONDS = 1024 * MB, 10
# Ten times the input costs ten times as much if growth is linear, and a hundred if quadratic.
MOST_GROWTH = 25
# Shorter times are mostly noise.
SHORTEST_SECONDS = 0.04
TOO_SLOW, NOT_LINEAR = f"over {MOST_SECONDS} s", "growth: far beyond linear"
# A busy machine can add half to a time, so a trial that fails only by its time is repeated alone.
REPEATS = 2
_FORK = multiprocessing.get_context("fork")


# The ways in. Each sends one input, and returns what the person is told.


def _client(user):
    return client_of(user, headers={"host": "127.0.0.1:8000"})


def _post_file(user, url, content):
    return _client(user).post(url, {"file": SimpleUploadedFile("input", content)}, follow=True)


def _told(response):
    """The page's own words, without the hints that name limits whether or not one is passed."""
    response.content = response.content[max(response.content.find(b"<main"), 0) :]
    response.content = re.sub(
        rb'<\w+ id="\w+_helptext".*?</\w+>', b"", response.content, flags=re.S
    )
    return text_of(response)


def upload(site, content):
    content = content if isinstance(content, bytes) else as_csv(content)
    return _told(_post_file(site.expert, site.url("upload"), content))


def upload_xlsx(site, rows):
    return upload(site, as_xlsx(rows))


def upload_download(site, count):
    site.enter({"activity-01-2000": SIGN})
    download = _client(site.expert).get(site.url("workbook")).getvalue()
    site.enter({"activity-01-2000": ""})
    return upload(site, inputs.download_of_elements(download, count))


def _command(*arguments):
    """Bytes among the arguments are given as a file."""
    output = io.StringIO()
    with (
        tempfile.TemporaryDirectory() as folder,
        contextlib.redirect_stdout(output),
        contextlib.redirect_stderr(output),
    ):
        paths = {a: Path(folder, f"{n}.toml") for n, a in enumerate(arguments) if type(a) is bytes}
        for content, path in paths.items():
            path.write_bytes(content)
        cli.main([str(paths.get(argument, argument)) for argument in arguments])
    return output.getvalue()


def calculate(site, content):
    content = content if isinstance(content, bytes) else as_csv(content)
    return _command("calculate", content, "--sector", "paints", "--format", "json")


def try_sector(site, text):
    return _command(
        "calculate", as_csv(inputs.SMALL), "--sector", text.encode(), "--format", "json"
    )


def restore(site, content):
    connection.settings_dict["NAME"] += ".empty"
    told = _command("restore", content)
    return SIGN if "Restored 3 accounts" in told else told


def edit_figures(site, content):
    _post_file(site.secretariat, "/sectors/upload/", content)
    slug = large_sector.data()["slug"]
    page = _client(site.secretariat).get(f"/sectors/{slug}/next/01/", follow=True)
    return _told(page) if page.redirect_chain else SIGN


def paste(site, rows):
    body = {"tool": "paste", "at": "activity-01-2000", "block": as_text(rows, "\t")}
    url = site.url("save", "activity")
    return _client(site.expert).post(url, body, content_type="application/json").text


def type_remark(site, text):
    body = {"edits": [{"key": "remarks-activity", "seen": "", "text": text}]}
    url = site.url("save", "activity")
    return _client(site.expert).post(url, body, content_type="application/json").text


def comment(site, text):
    data = {"about": "activity", "text": text}
    response = _client(site.expert).post(site.url("comments"), data, follow=True)
    return SIGN if response.redirect_chain else _told(response)


def load_many(site, contents):
    """Up to the page that starts to check them, since checking goes on in steps of its own."""
    files = [SimpleUploadedFile(f"{n}.csv", content) for n, content in enumerate(contents)]
    response = _client(site.expert).post(f"/rounds/{site.round.pk}/files/", {"file": files})
    batch = UploadBatch.objects.first()
    return SIGN if batch and not batch.files.filter(content="").exists() else _told(response)


def post_form(site, body):
    kind = "application/x-www-form-urlencoded"
    response = _client(site.expert).post(site.url("step", "activity"), body, content_type=kind)
    return site.answers().get("activity-01-2000") or _told(response)


def patch_api(site, body):
    response = _client(None).patch(
        f"/api/v1/rounds/{site.round.pk}/FR/paints/answers",
        body,
        content_type="application/json",
        headers={"authorization": f"Bearer {tokens.create(site.expert, 'Trial')}"},
    )
    return site.answers().get("activity-01-2000") or response.text


def load_sector(site, content):
    return _told(_post_file(site.secretariat, "/sectors/upload/", content))


def load_people(site, content):
    content = content if isinstance(content, bytes) else as_csv(content)
    return _told(_post_file(site.secretariat, "/people/invite-many/", content))


def load_official(site, content):
    told = _told(_post_file(site.secretariat, "/official-emissions/", content))
    return SIGN if "Yearly totals loaded: 1." in told else told


class Trial(NamedTuple):
    name: str
    limit: int
    send: Callable
    make: Callable  # the input of a size
    # What the refusal must say. None where the size is bounded only through another limit.
    named: str | None
    # How far below and past the limit to go, where the input cannot be sized exactly.
    margin: int = 0


def _text(characters):
    return SIGN.ljust(characters, "x")


CELLS, ROWS = "30000 cells", "20000 rows"
TRIALS = [
    Trial("File, bytes", 5 * MB, upload, inputs.csv_of_bytes, "5 MB"),
    Trial("Workbook, bytes unpacked", 80 * MB, upload, inputs.xlsx_unpacking_to, "80 MB"),
    Trial("Download, XML elements", 600_000, upload_download, int, "600000", margin=20_000),
    Trial("Own workbook, XML elements", 360_000, upload, inputs.xlsx_of_elements, "360000", 100),
    Trial("Workbook, parts", 2000, upload, inputs.xlsx_of_parts, "2000 parts"),
    Trial("Workbook, merged areas", 2000, upload, inputs.xlsx_of_merged_areas, "2000 merged"),
    Trial("Workbook, characters", 10_000_000, upload, inputs.xlsx_of_characters, "10000000"),
    Trial("Workbook, number formats", 5000, upload, inputs.xlsx_of_formats, "5000 number"),
    Trial("Workbook, sheets", 2000, upload, own.xlsx_of_sheets, "2000 sheets"),
    Trial("Download, tables", 30, upload, own.download_of_tables, "30 sheets"),
    Trial("Download, answer cells", 60_000, calculate, own.download_of_answer_cells, "60000", 500),
    Trial("Download, other cells", 30_000, upload, own.download_of_other_cells, "30000", 1500),
    Trial("Download, its sector", 25_000, calculate, own.download_of_questions, "25000", 320),
    Trial("Labelled cells: tall", 30_000, upload, inputs.tall, CELLS),
    Trial("Labelled cells: calculate", 30_000, calculate, inputs.tall, CELLS),
    Trial("Labelled cells: wide", 30_000, upload_xlsx, inputs.wide, CELLS),
    Trial("Labelled cells: totals", 30_000, upload, inputs.with_totals, CELLS),
    Trial("Labelled cells: defaults", 30_000, upload, inputs.with_defaults, CELLS),
    Trial("Labelled cells: stacked tables", 30_000, upload, inputs.stacked, CELLS),
    Trial("Labelled cells: side by side", 30_000, upload_xlsx, inputs.side_by_side, CELLS),
    Trial("Labelled cells: sparse tables", 30_000, upload, inputs.sparse, CELLS),
    Trial("Labelled cells: footnotes", 30_000, upload, inputs.with_footnotes, CELLS),
    Trial("Labelled cells: units", 30_000, upload, inputs.with_units_in_footnotes, CELLS),
    Trial("Labelled cells: titles", 30_000, upload, inputs.with_titles, CELLS),
    Trial("Labelled cells: headings", 30_000, upload_xlsx, inputs.with_headings_and_columns, CELLS),
    Trial("Labelled cells: groups", 30_000, upload, inputs.with_groups, CELLS),
    Trial("Labelled cells: notes", 30_000, upload_xlsx, inputs.with_notes, CELLS),
    Trial("Labelled cells: own labels", 30_000, upload, inputs.with_own_labels, CELLS),
    Trial("Labelled cells: merged labels", 30_000, upload, inputs.merged_labels, CELLS),
    Trial("Labelled cells: merged widely", 30_000, upload, inputs.merged_widely, CELLS),
    Trial("Labelled cells: hidden columns", 30_000, upload, inputs.with_hidden_columns, CELLS),
    Trial("Labelled cells: many sheets", 30_000, upload, inputs.on_many_sheets, CELLS),
    Trial("Labelled cells: unit by unit", 30_000, upload, inputs.with_units_above_and_below, CELLS),
    Trial(
        "Labelled cells: own headings", 30_000, upload_xlsx, inputs.with_different_headings, CELLS
    ),
    Trial("Labels, characters", 200_000, upload, inputs.with_words, "200000 characters"),
    Trial("Labels, characters: pasted", 200_000, paste, inputs.with_words, "200000 characters"),
    Trial("Workbook, parts: far rows", 2000, upload, inputs.with_a_far_line, "2000 parts"),
    Trial("Pasted cells: one row", 30_000, paste, inputs.one_row, CELLS),
    Trial("Pasted cells: one column", 30_000, paste, inputs.one_column, CELLS),
    Trial("Pasted cells: labelled", 30_000, paste, inputs.pasted_block, CELLS),
    Trial("Pasted dashes", 100_000, paste, inputs.long_rule, None),
    Trial("Rows: answers", 20_000, upload, inputs.answer_rows, ROWS),
    Trial("Rows: in a workbook", 20_000, upload, inputs.xlsx_of_rows, "20000"),
    Trial("Rows: not asked", 20_000, upload, inputs.unasked_rows, ROWS),
    Trial("Rows: other columns", 20_000, upload, inputs.with_other_columns, ROWS),
    Trial("Rows: units in the title", 20_000, upload, inputs.with_title_units, ROWS),
    Trial("Cells in a row", 1000, upload, inputs.wide_row, "1000 cells"),
    Trial("Cell, characters", 32_767, upload, inputs.long_cell, "32767"),
    Trial("Cell, characters: in a workbook", 32_767, upload_xlsx, inputs.long_cell, "32767", 1),
    Trial("Cell, characters: labels", 32_767, upload, inputs.with_long_labels, "32767"),
    Trial("Answer, characters: uploaded", 5000, upload, inputs.long_answer, "to 5000"),
    Trial("Answer, characters: typed", 5000, type_remark, _text, "to 5000"),
    Trial("Comment, characters", 5000, comment, _text, "5000 characters"),
    Trial("Files at once", 200, load_many, inputs.files, "200 files"),
    Trial("Files in a ZIP", 1000, load_many, inputs.zip_of_files, "1000 files"),
    Trial("ZIP, files and folders", 20_000, load_many, inputs.zip_of_entries, "20000 files"),
    Trial("ZIP, bytes unpacked", 200 * MB, load_many, inputs.zip_unpacking_to, "200 MB"),
    Trial("Request, bytes", 64 * MB, load_many, inputs.files_of_bytes, "64 MB", margin=10_000),
    Trial("Form, bytes", 5 * MB // 2, post_form, inputs.form_of_bytes, "2.5 MB"),
    Trial("Form, fields", 20_000, post_form, inputs.form_of_fields, "20000 fields"),
    Trial("API, bytes", 5 * MB // 2, patch_api, inputs.api_body, "2.5 MB"),
    Trial("API, answers", 20_000, patch_api, inputs.api_answers, "20000"),
    Trial("Sector file, bytes", MB, load_sector, inputs.sector_file, "1 MB"),
    Trial("Sector, combinations", 300, load_sector, inputs.sector_of_combinations, "most 300"),
    Trial("Sector, prices", 20, load_sector, inputs.sector_of_prices, "most 20 prices"),
    Trial("Sector, pairs in the editor", 400, edit_figures, own.sector_of_pairs, "400 pairs"),
    Trial("Sector file, bytes: calculate", 5 * MB, try_sector, own.sector_of_bytes, "5 MB"),
    Trial("Sector file, items", 250_000, try_sector, own.sector_of_items, "250000 keys"),
    Trial("Sector file, levels", 10, try_sector, own.sector_of_levels, "10 levels"),
    Trial("Sector file, digits", 100, try_sector, own.sector_of_digits, "100 digits"),
    Trial("Sector file, formulas", 10**6, try_sector, own.sector_of_formula_text, "1000000", 5000),
    Trial("Sector file, powers", 5000, try_sector, own.sector_of_powers, "5000 powers", 50),
    Trial("Backup, files", 1000, restore, own.backup_of_files, "1000 files"),
    Trial("List, people", 500, load_people, inputs.people, "to 500 people"),
    Trial("List, bytes", MB, load_people, inputs.people_of_bytes, "1 MB"),
    Trial("List, characters in a cell", 32_767, load_people, inputs.person_with_long_cell, "32767"),
    Trial("Official emissions, bytes", 30 * MB, load_official, inputs.official_emissions, "30 MB"),
]


class Attempt(NamedTuple):
    seconds: float = MOST_SECONDS
    megabytes: int = 0
    told: str = ""
    fault: str = ""


def run(site, only=""):
    """Print a line for each trial whose name holds `only`. Returns those that fail, with why."""
    trials = [trial for trial in TRIALS if only.lower() in trial.name.lower()]
    assert trials, f"No trial has “{only}” in its name."
    print(f"  {'CPU seconds':<32}{'limit':>10}{'a tenth':>9}{'below':>7}{'past':>7}{'MB':>6}")
    # A connection to SQLite must not cross a fork.
    connection.close()
    with ProcessPoolExecutor(2, _FORK, _warm_up, (site,)) as pool:
        tried = zip(trials, pool.map(partial(_attempts, site), trials), strict=True)
        faults = {trial: _report(trial, attempts) for trial, attempts in tried}
        for trial in trials * REPEATS:
            if faults[trial] and all(f.endswith((TOO_SLOW, NOT_LINEAR)) for f in faults[trial]):
                faults[trial] = _report(trial, pool.submit(_attempts, site, trial).result())
    return [f"{trial.name} ({', '.join(found)})" for trial, found in faults.items() if found]


def _report(trial, attempts):
    faults = _faults(trial, *attempts)
    print(_line(trial, *attempts), *(f" FAILS {fault}" for fault in faults), flush=True)
    return faults


def _warm_up(site):
    """Every attempt then starts with the modules, templates and patterns loaded."""
    # Each refusal would be logged. A server error is raised by the test client.
    logging.disable()
    with _own_database():
        upload(site, inputs.SMALL)
        paste(site, inputs.SMALL)


@contextlib.contextmanager
def _own_database():
    original = connection.settings_dict["NAME"]
    # Beside the original, whose folder is removed even if this process is killed.
    with tempfile.TemporaryDirectory(dir=Path(original).parent) as folder:
        connection.settings_dict["NAME"] = shutil.copy(original, folder)
        yield
        connection.close()
        connection.settings_dict["NAME"] = original


def _attempts(site, trial):
    return (
        _attempt(site, trial, trial.limit // 10),
        _attempt(site, trial, trial.limit - trial.margin),
        _attempt(site, trial, trial.limit + trial.margin + 1) if trial.named else None,
    )


def _line(trial, tenth, below, past):
    megabytes = max(attempt.megabytes for attempt in (tenth, below, past) if attempt)
    return (
        f"  {trial.name:<32}{trial.limit:>10}{tenth.seconds:>9.2f}{below.seconds:>7.2f}"
        f"{f'{past.seconds:.2f}' if past else '':>7}{megabytes:>6}"
    )


def _faults(trial, tenth, below, past):
    faults = []
    for name, attempt in (("at a tenth", tenth), ("below", below)):
        if attempt.fault:
            faults.append(f"{name}: {attempt.fault}")
        elif SIGN not in attempt.told or (trial.named and trial.named in attempt.told):
            faults.append(f"{name}: not read: {attempt.told[:600]}")
    if below.seconds > MOST_GROWTH * max(tenth.seconds, SHORTEST_SECONDS):
        faults.append(NOT_LINEAR)
    if past and past.fault:
        faults.append(f"past: {past.fault}")
    elif past and trial.named not in past.told:
        faults.append(f"past: does not say “{trial.named}”: {past.told[:600]}")
    return faults


def _attempt(site, trial, size):
    reader, writer = _FORK.Pipe(duplex=False)
    process = _FORK.Process(target=lambda: writer.send(_capped(site, trial, size)))
    process.start()
    writer.close()
    try:
        return reader.recv()
    except EOFError:
        process.join()
        is_slow = process.exitcode == -signal.SIGPROF
        return Attempt(fault=TOO_SLOW if is_slow else f"exit {process.exitcode}")
    finally:
        process.join()


def _capped(site, trial, size):
    content = trial.make(size)
    resource.setrlimit(resource.RLIMIT_AS, (MOST_MEMORY, MOST_MEMORY))
    # Unlike RLIMIT_CPU, this leaves out the time that making the input took.
    signal.setitimer(signal.ITIMER_PROF, MOST_SECONDS)
    started = time.process_time()
    try:
        with _own_database():
            told = trial.send(site, content)
    except Exception:
        return Attempt(time.process_time() - started, fault=traceback.format_exc(limit=-3))
    seconds = time.process_time() - started
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024
    # Messages may group digits.
    return Attempt(
        seconds, megabytes, re.sub(r"(?<=[0-9])(\s|,|\\u202f|\\u00a0)(?=[0-9]{3})", "", told)
    )
