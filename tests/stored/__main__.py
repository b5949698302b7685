"""`python -m tests.stored NAME` keeps a small installation of this version, for later ones to open.

Run it once for each release that changes what is stored, and never again for the same name.
"""

import json
import shutil
import sqlite3
import sys
import tempfile
from contextlib import closing
from pathlib import Path

from tests.stored.answers import answers
from tests.support.areas import fernhollow, northfield
from tests.support.installation import EMBEDDED, Installation

FILL = """
import io
from datetime import date
from apps.deferrals.services.closing import close_months
from apps.determinants.extracts import add_extract
from apps.filings.selectors import area_data
from apps.filings.services import copies, dismissals, rebilling
from apps.ratemaking.dates import Month
from apps.usage.records import UsageAnswers
from tests.support import site, usage

area, user = Area.objects.get(), User.objects.create_superuser("keeper")
site.file("N-2")
extract = add_extract(
    area=area, name="usage.csv", content=io.BytesIO(usage.town(3).encode()),
    answers=UsageAnswers(), on=date(2030, 6, 1), user=user,
)
site.run_jobs("usage.")
rebilling.start(filing=Filing.objects.get(), extract=extract, user=user)
site.run_jobs("usage.")
copies.start_next(filing=site.approve("N-2"), docket="N-3", title="Next year", user=user)
close_months(account=area.accounts.get(code="costs"), through=Month(2030, 3), data=area_data(area))
site.run_jobs("filings.recompute")
# Its run is the latest and is gone, but jobs still name it, so its id must not be used again.
scenario = copies.make_scenario(filing=Filing.objects.get(docket="N-3"), title="Gone", user=user)
site.run_jobs("filings.recompute")
scenario.delete()
site.run_jobs(name_starts="model", docket="N-2")
site.run_jobs(name_starts="approved-customer")
dismissals.set_aside(filing=Filing.objects.get(docket="N-3"), key="method", user=user)
"""
# A rate case in draft, with a change that can be undone.
RATE_CASE = """
from apps.filings.services import copies
from tests.support import site

filing = Filing.objects.get(docket="FH-2025-07")
copies.use_copy_of_study(filing=filing, name="lean-2026", user=None)
site.run_jobs("filings.recompute")
"""

target = Path(__file__).parent / sys.argv[1]
target.mkdir()
with tempfile.TemporaryDirectory() as name, Installation(Path(name, "home"), **EMBEDDED) as site:
    site.manage("migrate")
    site.manage("load", northfield().save(Path(name, "area")))
    site.python(FILL)
    site.manage("load", fernhollow().save(Path(name, "case")))
    site.python(RATE_CASE)
    site.manage("backup", target / "backup.zip")
    kept = Path(name, "kept")
    shutil.copytree(site.home / "files", kept / "files")
    with closing(sqlite3.connect(site.home / "ratecase.sqlite3")) as database:
        database.execute("VACUUM INTO ?", [str(kept / "ratecase.sqlite3")])
    shutil.make_archive(target / "home", "xztar", kept, owner="root", group="root")
    (target / "answers.json").write_text(json.dumps(answers(site), indent=1) + "\n")
