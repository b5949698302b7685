"""A staff member in a process and a database connection of their own.

Each line in is an expression; each line out is its value or its refusal, as JSON.
"""

import json
import sys
from dataclasses import replace
from datetime import date
from decimal import Decimal

from django.apps import apps
from django.db import connection, transaction

from tests.faults.gates import app, gate


def main():
    from apps.accounts.services.administrators import keeping_an_administrator
    from apps.core.errors import RefusedError
    from apps.core.signals import input_changed
    from apps.filings.services import consents, copies, documents, lifecycle, runs
    from tests.support import site

    models = {model.__name__: model for model in apps.get_models()}

    def filing(docket):
        return models["Filing"].objects.get(docket=docket)

    def copy(docket, **changes):
        """A new draft like N-2, of a year of its own."""
        base = filing("N-2")
        record = replace(base.to_record(), docket=docket, **changes)
        copies.add_filing(area=base.area, record=record, user=None)

    @transaction.atomic
    def edit(docket, inflation):
        cap = filing(docket).price_cap
        cap.lock()
        cap.inflation = Decimal(inflation)
        cap.save()
        input_changed.send(type(cap), record=cap, user=None)

    @keeping_an_administrator()
    def deactivate(username):
        models["User"].objects.filter(username=username).update(is_active=False)

    def jobs(docket):
        own = models["Job"].objects.filter(title__endswith=f" {docket}").order_by("pk")
        return list(own.values("id", "task", "status", "attempts", "error", "step", "sent_at"))

    @transaction.atomic
    def slowly(work):
        """Do it, then wait before committing."""
        work()
        gate("commit")

    names = models | {
        **{each.__name__: each for each in (filing, copy, edit, jobs, slowly, date)},
        **{"site": site, "runs": runs, "lifecycle": lifecycle, "documents": documents, "app": app},
        **{"copies": copies, "consents": consents, "deactivate": deactivate},
    }
    for line in sys.stdin:
        try:
            answer = eval(line, names)
        except RefusedError as error:
            answer = {"refused": str(error)}
        connection.close()
        print(json.dumps(answer, default=str), flush=True)


if __name__ == "__main__":
    main()
