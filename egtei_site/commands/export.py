"""`egtei export`: the consolidated results of a round."""

import argparse
from pathlib import Path

from egtei_site.commands import Commands, replacing, start_django
from egtei_site.errors import RefusedError, WrongCallError


def add_to(commands: Commands) -> None:
    parser = commands.add_parser(
        "export", help="write the consolidated results of the latest round"
    )
    parser.add_argument("file", type=Path, metavar="FILE.xlsx|FILE.csv")
    parser.add_argument("--round", metavar="NAME", help="another round than the latest")
    parser.add_argument("--submitted", action="store_true", help="also take versions under review")
    parser.add_argument("--iamc", action="store_true", help="write the workbook in IAMC format")
    parser.add_argument(
        "--common-regions", action="store_true", help="with --iamc: use the IAMC's region names"
    )
    parser.add_argument(
        "--plans",
        action="store_true",
        help="add the plans (WAM): as a scenario with --iamc, or else to the workbook's answers",
    )
    parser.add_argument("--confidential", action="store_true", help="include confidential figures")
    parser.set_defaults(run=run)


def run(options: argparse.Namespace) -> int:
    suffix = options.file.suffix.lower()
    endings = (".xlsx",) if options.iamc or options.plans else (".xlsx", ".csv")
    if suffix not in endings:
        because = " with --iamc" if options.iamc else " with --plans" if options.plans else ""
        raise WrongCallError(f"The file's name must end in {' or '.join(endings)}{because}.")
    start_django()
    from egtei_site.operations import installation
    from questionnaires.models import Round
    from questionnaires.reports import consolidated_export, iamc_export
    from questionnaires.services.consolidation import Basis, Consolidation

    if installation.holds_data() and not installation.is_up_to_date():
        raise RefusedError(
            "The database is from an earlier release. Start `egtei serve` once to upgrade it."
        )
    rounds = (
        {round_.name: round_ for round_ in Round.objects.all()} if installation.holds_data() else {}
    )
    if not rounds:
        raise RefusedError("There is no round here. Check EGTEI_DATA_DIR and DATABASE_URL.")
    if options.round and options.round not in rounds:
        raise WrongCallError(
            f"There is no round “{options.round}”. Use one of: {'; '.join(rounds)}."
        )

    round_ = rounds[options.round or next(iter(rounds))]
    found = Consolidation(
        round_,
        Basis.LATEST if options.submitted else Basis.ACCEPTED,
        detailed=True,
        with_confidential=options.confidential,
        with_planned_answers=options.plans,
    )
    with replacing(options.file) as path:
        if suffix == ".csv":
            path.write_bytes(consolidated_export.as_csv(found.results_table, found.cover))
        elif options.iamc:
            wanted = {"common_regions": options.common_regions, "with_plans": options.plans}
            path.write_bytes(iamc_export.as_iamc(found.tables, found.cover, **wanted))
        else:
            path.write_bytes(consolidated_export.as_workbook(found.tables, found.cover))
    count = sum(contribution.has_figures for contribution in found.contributions)
    print(
        f"{options.file}: {round_}, {found.basis.label.lower()}. "
        f"Questionnaires with figures: {count}."
    )
    return 0
