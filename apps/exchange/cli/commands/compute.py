from argparse import ArgumentParser
from dataclasses import replace
from pathlib import Path
from typing import Any

from apps.core.errors import RefusedError
from apps.documents.pages.corrections import corrections_of
from apps.documents.parts.tables import draw
from apps.documents.subject import Stage, Subject
from apps.exchange.cli.base import ExitError, FolderCommand, folder_in
from apps.exchange.output import writing
from apps.folders.files import write_files
from apps.folders.reader import Folder
from apps.ratemaking.cases.case import Case, as_approved, as_filed
from apps.ratemaking.compute import compute
from apps.ratemaking.result import SECTIONS, Finding, Result


class Command(FolderCommand):
    help = "Compute a filing from an area folder. Exits 1 if a check finds an error."

    def add_arguments(self, parser: ArgumentParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("docket")
        parser.add_argument("--out", type=Path, metavar="DIR", help="write every document here")
        parser.add_argument("--detail", action="store_true", help="print supporting schedules too")

    def handle(self, *args: Any, **options: Any) -> None:
        folder, docket = folder_in(options), options["docket"]
        inputs = folder.inputs_of(docket)
        case = inputs.case(docket)
        with inputs.located():
            result = compute(case)

        if options["out"]:
            self._write(options["out"], _subjects(folder, docket, result))
        if options["json"]:
            findings = [_finding(inputs, finding) for finding in result.findings]
            self.print_json({"figures": result.computed, "findings": findings})
        else:
            self.stdout.write(f"{docket}: {case.filing.title}")
            self._print(inputs, result, detail=options["detail"])
        if result.errors:
            raise ExitError(f"Errors found by the checks: {len(result.errors)}.")

    def _write(self, out: Path, subjects: list[Subject]) -> None:
        import django  # only documents need it, for their templates

        django.setup()
        from apps.documents.catalogue import UnprintableError, render

        try:
            documents = {name: made for each in subjects for name, made in render(each).items()}
        except UnprintableError as error:
            raise RefusedError(str(error)) from None
        with writing(out):
            write_files(out, documents)
        self.stderr.write(f"Wrote {', '.join(documents)} to {out}.")

    def _print(self, inputs: Folder, result: Result, *, detail: bool) -> None:
        for section in SECTIONS:
            for schedule in result.schedules:
                if schedule.section == section and (detail or not schedule.detail):
                    self.print_table(draw(schedule, result))
        self.stdout.write("\nChecks\n\n" if result.findings else "\nThe checks found nothing.")
        for finding in result.findings:
            self.stdout.write(f"{finding.severity} [{finding.code}] {finding.message}")
            if place := inputs.places.of(finding.ref):
                self.stdout.write(f"    at {place}")


def _subjects(folder: Folder, docket: str, result: Result) -> list[Subject]:
    """What was filed or is drafted, and what was approved if it has been."""

    def about(
        source: Folder,
        case: Case,
        stage: Stage,
        previous: Subject | None = None,
        known: Result | None = None,
    ) -> Subject:
        with source.located():
            return Subject(
                case, known or compute(case), stage, source.uploads.__getitem__, previous
            )

    inputs, status = folder.inputs_of(docket), folder.case(docket).filing.status
    earlier = [each for each in folder.revisions.get(docket, ()) if each is not inputs]
    previous = about(earlier[-1], earlier[-1].case(docket), "filed") if earlier else None
    case = inputs.case(docket)
    applications = [each for each in earlier if not each.case(docket).filing.decision]
    applied = None
    if case.filing.decision and applications:
        applied = about(applications[-1], applications[-1].case(docket), "filed")
    if case.filing.status == "draft":
        return [replace(about(inputs, case, "draft", previous, result), applied=applied)]
    filed = about(inputs, as_filed(case, case.filing.filed), "filed", previous, result)
    filed = replace(filed, applied=applied)
    if status != "approved":
        return [filed]
    approved = about(folder, as_approved(folder.data, docket), "approved", filed)
    return [filed, replace(approved, corrections=corrections_of(folder.data, docket))]


def _finding(inputs: Folder, finding: Finding) -> dict[str, str | None]:
    place = inputs.places.of(finding.ref)
    return {
        "code": finding.code,
        "severity": finding.severity,
        "message": finding.message,
        "where": str(place) if place else None,
    }
