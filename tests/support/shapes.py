"""Lays answers out as people do: in any order and orientation, with totals, units and titles."""

import csv
import io
from decimal import Decimal

import openpyxl

from questionnaires.method.answers import Address
from questionnaires.method.questions import Table
from tests.support.workbooks import saved

TONNES = {"t/y": 1, "t": 1, "tonnes": 1, "kt": 1000, "Gg": 1000, "1000 t": 1000, "kt/yr": 1000}
PRICES = {
    "€/kWh": {"€/MWh": Decimal("0.001"), "ct/kWh": Decimal("0.01"), "EUR/kWh": 1},
    "€/kg": {"€/t": Decimal("0.001"), "€/kg": 1},
    "€/h": {"EUR per hour": 1, "€/h": 1},
}


def documents_table(questionnaire, table, texts):
    """A table as the background documents print it, filled in with decimal commas."""

    def typed(field, code, year=None):
        return texts.get(Address(field, code, year), "").replace(".", ",")

    def printed(value):
        return str(value).replace(".", ",")

    sector, years = questionnaire.sector, questionnaire.terms.years
    rows = [[f"Table {questionnaire.table_numbers[table]} : {TITLES[table]}"]]
    if table in (Table.COUNTRY_PRICES, Table.SECTOR_PRICES):
        rows.append(["Parameters", "Default values", "Country specific costs"])
        for q in questionnaire.by_table[table][:-1]:
            label = f"{q.place} [{q.unit}] (net of taxes)"
            rows.append([label, printed(q.default), typed(*q.address)])
    elif table is Table.ACTIVITY:
        rows.append(["RIC", *(cell for year in years for cell in (str(year), "CI%"))])
        for item in sector.installations:
            pairs = ((typed(f, item.code, y) for f in ("activity", "activity_ci")) for y in years)
            rows.append([item.code, *(cell for pair in pairs for cell in pair)])
        cis = questionnaire.terms.default_cis
        rows.append(["Default values for CI", *(cell for ci in cis for cell in ("", str(ci)))])
        rows.append(["Total", "Calculated automatically by the tool"])
    elif table is Table.RATES:
        columns = [(f, y) for y in years for f in ("application_rate", "applicability")]
        del columns[1]
        titles = {"application_rate": "Application rate in {} [%]", "applicability": "Appl. [%]"}
        rows.append(["RIC PMC SMC", *(titles[field].format(year) for field, year in columns)])
        for group in questionnaire.rate_groups[table]:
            for row in group.rows:
                rows.append([row.code, *(typed(field, row.code, year) for field, year in columns)])
                if len(sector.installations) == 1:
                    cells = (str(row.proposal) if f == "applicability" else "" for f, _ in columns)
                    rows.append(["Proposal of the secretariat for applicability ⁽¹⁾", *cells])
            totals = ("" if field == "applicability" else "100" for field, _ in columns)
            rows.append([f"Total RIC {group.code}", *totals])
    elif table is Table.UNABATED_EF:
        rows.append(["RI", "Default data mean", "CI %", "User input mean", "CI %"])
        for item in sector.installations:
            factor = sector.unabated(item.code).emission_factor
            own = (typed(field, item.code) for field in ("unabated_ef", "unabated_ef_ci"))
            rows.append([item.code, printed(factor.value), printed(factor.ci), *own])
    else:
        fields = ("investment", "variable_cost", "fixed_cost")
        rows.append(["RIC PMC SMC", "Investment [€]", "Variable OC [€/y]", "Fixed OC [€/y]"])
        rows += ([c.code, *(typed(f, c.code) for f in fields)] for c in sector.combinations)
    return rows


TITLES = {
    Table.COUNTRY_PRICES: "Country-specific data",
    Table.SECTOR_PRICES: "Sector specific data",
    Table.ACTIVITY: "Activity levels on Reference Installations (t products manufactured / year)",
    Table.RATES: "Application rate and Applicability",
    Table.UNABATED_EF: "Unabated emission factor [g VOC/kg product]",
    Table.COSTS: "Investments and operating costs",
}


def clipboard(rows):
    return "".join("\t".join(map(str, row)) + "\r\n" for row in rows)


def as_csv(rows, delimiter=","):
    output = io.StringIO()
    csv.writer(output, delimiter=delimiter).writerows(rows)
    return output.getvalue().encode()


def as_workbook(*sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append([None if cell == "" else cell for cell in row])
    return saved(book)


def turned(rows):
    width = max(map(len, rows))
    return [[row[at] if at < len(row) else "" for row in rows] for at in range(width)]


def spelt(rows, chance):
    """The numbers of a table as text, all in one national spelling."""
    point, group = chance.choice([(".", ""), (",", ""), (",", " "), (".", "'"), (",", "\u202f")])

    def text(cell):
        if not isinstance(cell, Decimal):
            return str(cell)
        digits = f"{cell.normalize():,f}"
        # With three decimals, a number has two readings, and the reader must ask.
        digits += "0" if len(digits.partition(".")[2]) == 3 else ""
        return digits.translate({ord("."): point, ord(","): group})

    return [[text(cell) for cell in row] for row in rows]


def random_table(questionnaire, table, texts, chance):
    """Rows of cells, and the answers that they hold."""
    if table is Table.COUNTRY_PRICES:
        return _random_prices(questionnaire, texts, chance)
    sector, is_activity = questionnaire.sector, table is Table.ACTIVITY
    fields = ["activity", "activity_ci"] if is_activity else ["application_rate", "applicability"]
    del fields[chance.choice((1, 2)) :]
    items = list(sector.installations if is_activity else sector.combinations)
    years = list(questionnaire.terms.years)
    items, years = (
        chance.sample(each, chance.randint(2, len(each))) if len(each) > 1 else each
        for each in (items, years)
    )
    own = sector.activity.unit
    sizes = TONNES if own == "t" else {f"{own}/y": 1, f"thousand {own}": 1000}
    unit = chance.choice(list(sizes)) if is_activity else "%"
    labels = chance.choice(_ways_to_label(sector, is_activity))
    held = {}

    def value(field, item, year):
        address = Address(field, item.code, year)
        if address not in texts:
            return ""
        held[address] = texts[address]
        return Decimal(texts[address]) / (sizes[unit] if field == "activity" else 1)

    main, second = ("Activity", "CI %") if is_activity else ("Rate", "Applicability")
    place = chance.choice(("title", "heading", "corner"))
    headed = f"{main} ({unit})" if place == "heading" else main
    corner = [""] * len(labels(items[0]))
    corner[0] = f"Code [{unit}]" if place == "corner" else chance.choice(("Code", "RIC", ""))
    shape = chance.choice(("one heading", "two headings", "long"))
    if shape == "long":
        rows = [[*corner, "Year", *(headed, second)[: len(fields)]]]
        rows += ([*labels(i), y, *(value(f, i, y) for f in fields)] for i in items for y in years)
    else:
        columns = [(field, year) for year in years for field in fields]
        if shape == "two headings":
            upper = [year if field == fields[0] else "" for field, year in columns]
            lower = [headed if field == fields[0] else second for field, _ in columns]
            rows = [[*([""] * len(corner)), *upper], [*corner, *lower]]
        else:
            first = (
                f"{{}} ({unit})" if place == "heading" else chance.choice(("{}", f"{main} {{}}"))
            )
            rows = [[*corner, *(first.format(y) if f == fields[0] else second for f, y in columns)]]
        body = [[*labels(item), *(value(f, item, y) for f, y in columns)] for item in items]
        rows += body
        if is_activity and chance.random() < 0.5:
            sums = (
                sum(row[len(corner) + at] for row in body) if f == fields[0] else ""
                for at, (f, _) in enumerate(columns)
            )
            rows.append(["Total", *corner[1:], *sums])
        if chance.random() < 0.5:
            rows = turned(rows)
    if place == "title":
        rows[:0] = [[f"{main} of the sector, in {unit}"], *[[]] * chance.randint(0, 1)]
    elif chance.random() < 0.3:
        rows[:0] = [["Ministry of the Environment"], []]
    if chance.random() < 0.3:
        rows += [[], ["Source: national statistics"]]
    return rows, held


def _ways_to_label(sector, is_activity):
    if is_activity:
        return [
            lambda item: [item.code],
            lambda item: [int(item.code)],
            lambda item: [f"RIC {item.code}"],
            lambda item: [item.name],
            lambda item: [item.code, item.name],
            lambda item: [f"{item.code} · {item.name}"],
        ]
    return [
        lambda item: [item.code],
        lambda item: [item.code.replace(" ", "")],
        lambda item: [item.code.replace(" ", "-")],
        lambda item: [item.code, sector.name_of(item)],
        lambda item: [f"{item.code} · {sector.name_of(item)}"],
        lambda item: [sector.installation(item.ric).name, sector.name_of(item)],
    ]


def _random_prices(questionnaire, texts, chance):
    asked = questionnaire.by_table[Table.COUNTRY_PRICES][:-1]
    chance.shuffle(asked)
    has_units, rows, held = chance.random() < 0.5, [], {}
    for question in asked:
        unit, factor = chance.choice(list(PRICES[question.unit].items()))
        held[question.address] = texts.get(question.address, "2")
        label = chance.choice((question.place, question.place.upper(), question.address.code))
        value = Decimal(held[question.address]) / factor
        rows.append([label, unit, value] if has_units else [f"{label} ({unit})", value])
    if chance.random() < 0.7:
        rows.insert(0, ["Parameter", "Unit", "Value"] if has_units else ["", "Price"])
    return (turned(rows) if chance.random() < 0.3 else rows), held
