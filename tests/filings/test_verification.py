import json
from pathlib import Path

import pytest
from django.core.management.base import CommandError
from django.db import connection

from apps.core.history import freezing
from apps.filings import verification
from apps.filings.models import Document, Revision, Run
from apps.ratemaking.graph.units import PUBLISHED_PLACES
from apps.tariffs.models import Charge, Season
from tests.support import site
from tests.support.areas import D


@pytest.fixture
def run(area):
    run = site.file("N-2").run
    site.run_jobs(name_starts="model")
    site.approve("N-2")
    return run


def found():
    return [(each.kind, each.message) for each in verification.Verifier().differences()]


def refigured(run):
    for figure in run.output["figures"]:
        if figure[0] == "price_cap/percent":
            figure[3] = "9"
    return run.output


def by_sql(*statements):
    with connection.cursor() as cursor:
        for statement in statements:
            cursor.execute(statement)


def resealed(run, **changes):
    """As someone who knows how the digest is made would do it."""
    run.output = changes.get("output") or refigured(run)
    Run.objects.filter(pk=run.pk).update(output=run.output, digest=run.current_digest())


TAMPERING = {
    "no longer has the SHA-256": lambda run: Path(
        run.documents.get().rendering.file.path
    ).write_bytes(b"x"),
    "model.xlsx is missing: ": lambda run: Path(run.documents.get().rendering.file.path).unlink(),
    "model.xlsx is missing.": lambda run: Document.objects.all().delete(),
    "not as it was approved": lambda run: Charge.objects.filter(
        order__docket="N-2", code="demand"
    ).update(rate=D(1)),
    "not those that were frozen": lambda run: Run.objects.filter(pk=run.pk).update(
        output=refigured(run)
    ),
    "inputs or figures are not": lambda run: Run.objects.filter(pk=run.pk).update(
        engine_version="0"
    ),
    "price_cap/percent was 9 and is 2.0": resealed,
    "under that name": lambda run: Document.objects.update(digest="another's"),
    "approved, and is missing": lambda run: by_sql(
        *(f"DELETE FROM tariffs_{table}" for table in ("term_classes", "term")),
        "DELETE FROM tariffs_charge",
        "DELETE FROM tariffs_order WHERE docket = 'N-1'",
    ),
    "as its history has it": lambda run: Season.objects.filter(code="warm").update(start="06-01"),
    "cannot be read": lambda run: resealed(run, output={"figures": 1}),
    "title or dates": lambda run: Revision.objects.update(title="Other"),
    "revision is missing": lambda run: Revision.objects.all().delete(),
}


def without_triggers(work):
    connection.check_constraints()
    freezing.remove(connection)
    work()
    connection.check_constraints()
    freezing.install(connection)


def test_an_untouched_installation_verifies(run):
    assert json.loads(site.command("verify", "--json")) == {
        "checked": {"orders": 2, "revisions": 1, "decisions": 1, "documents": 1},
        "differences": [],
    }


@pytest.mark.parametrize("message", TAMPERING)
def test_tampering_is_found_and_fails_the_command(run, message):
    without_triggers(lambda: TAMPERING[message](run))
    [(kind, said), *_] = sorted(found(), key=lambda each: message not in each[1])
    assert (kind, message in said) == ("altered", True)
    with pytest.raises(CommandError, match="tampered"):
        site.command("verify")


def test_a_trigger_that_was_left_off_is_found(run):
    connection.check_constraints()
    freezing.remove(connection)
    assert set(found()) == {("altered", "A trigger is off. `migrate` puts it back.")}


def test_a_newer_engine_is_told_from_tampering(run, monkeypatch):
    monkeypatch.setattr(verification, "ENGINE_VERSION", "99")
    assert found() == []
    monkeypatch.setitem(PUBLISHED_PLACES, "c/m3", 1)
    [(kind, said)] = found()
    assert (kind, f"engine {run.engine_version}, and this is engine 99" in said) == ("engine", True)
    assert "engine: N-2 revision 1: Figures that recompute otherwise" in site.command("verify")

    without_triggers(lambda: Run.objects.filter(pk=run.pk).update(output=refigured(run)))
    assert [kind for kind, _ in found()] == ["altered"]
