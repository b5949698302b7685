import json
from argparse import ArgumentParser
from dataclasses import asdict
from typing import Any

from django.core.management.base import CommandError

from apps.exchange.management.base import DjangoCommand
from apps.exchange.operations.database import require_database
from apps.filings.verification import Verifier


class Command(DjangoCommand):
    help = "Re-hash every filed document and recompute every revision. Exits 1 if one is altered."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--json", action="store_true", help="print one JSON object")

    def handle(self, *args: Any, **options: Any) -> None:
        require_database()
        verifier = Verifier()
        found = list(verifier.differences())
        if options["json"]:
            report = {"checked": verifier.checked, "differences": list(map(asdict, found))}
            self.stdout.write(json.dumps(report, indent=1))
        else:
            for each in found:
                self.stdout.write(f"{each.kind}: {each.subject}: {each.message}")
            counts = ", ".join(f"{name} {count}" for name, count in verifier.checked.items())
            self.stdout.write(f"Checked {counts}. Differences: {len(found) or 'none'}.")
        if any(each.kind == "altered" for each in found):
            raise CommandError("Something has been tampered with or damaged.", returncode=1)
