"""An area with something of every kind in it, and a marker in all that the public must not see."""

import hashlib
import io
from dataclasses import replace
from datetime import date

from django.apps import apps
from django.contrib.auth.models import User

from apps.core.files import keep_upload
from apps.core.models import ApiToken, Preferences
from apps.deferrals.models import Billed, Recovery
from apps.determinants import extracts
from apps.exchange.loading import load
from apps.filings.models import Filing
from apps.filings.services import copies, lifecycle, rebilling
from apps.ratemaking.dates import Month
from apps.tariffs.models import Area
from apps.usage.records import UsageAnswers
from tests.support import site
from tests.support.areas import D, northfield
from tests.support.usage import town

SECRETS = b"SECRET", b"HOME-0", b"77.77"


def build():
    """N-2 is approved, at its second revision. N-3 is filed and being amended. N-4 is a draft."""
    draft = northfield().add(
        "area.toml", 'SECRET-1 = { effective = 2030-02-01, status = "proposed" }'
    )
    draft.add("charges.csv", "SECRET-1,R,fixed,,SECRET,delivery,month,,,,77.77,,,$/month,,,")
    draft.add("determinants.csv", "SECRET-set,R,,,customers,77.77")
    load(folder=draft.read())
    unborn = northfield().change("area.toml", '"northfield"', '"unborn"').remove("filing")
    unborn.change("area.toml", '"Northfield"', '"SECRET"').change(
        "area.toml", '"final"', '"proposed"'
    )
    load(folder=unborn.read())
    area, user = Area.objects.get(code="northfield"), User.objects.create(username="SECRET-user")
    area.classes.create(code="SECRET", name="SECRET class of a draft")
    Preferences.current()
    ApiToken.objects.create(user=user, name="SECRET", digest="0")

    site.file("N-2")
    lifecycle.amend(filing=Filing.objects.get(docket="N-2"), user=None)
    site.file("N-2")
    record = replace(
        site.approve("N-2").to_record(), status="draft", filed=None, decided=None, riders=()
    )
    Billed.objects.create(recovery=Recovery.objects.first(), month=Month(2031, 1), quantity=D(5))
    for docket, year in ("N-3", 2032), ("N-4", 2033):
        own = replace(record, docket=docket, effective=date(year, 1, 1))
        copies.add_filing(area=area, record=own, user=None)
    site.file("N-3")
    lifecycle.amend(filing=Filing.objects.get(docket="N-3"), user=None)
    for filing in Filing.objects.filter(docket__in=["N-3", "N-4"]):
        filing.title = "SECRET title"
        filing.save()
        filing.charges.create(
            rate_class=area.classes.get(code="R"), code="fixed", label="SECRET", group="delivery",
            basis="month", rate=D("77.77"), unit="$/month",
        )  # fmt: skip
        site.recompute(filing.docket)
    copies.make_scenario(filing=Filing.objects.get(docket="N-4"), title="SECRET plan", user=None)

    usage = io.BytesIO(town().encode())
    extract = extracts.add_extract(
        area=area,
        name="SECRET.csv",
        content=usage,
        answers=UsageAnswers(),
        on=date(2030, 6, 1),
        user=user,
    )
    site.run_jobs("usage.")
    rebilling.start(filing=Filing.objects.get(docket="N-4"), extract=extract, user=user)
    site.run_jobs("usage.")
    for name in ("model.xlsx", "approved-customer"):
        site.run_jobs("filings.render", name)
    return area


def parts_of(filing):
    """One of each record that Northfield lacks, by the name of its admin pages."""
    area, day, month = filing.area, date(2030, 1, 1), Month(2031, 1)
    one = D(1)
    fields = {
        "filings.SharedTax": {"taxable_income": one, "base_federal": one, "current_federal": one},
        "filings.Earnings": {"approved_roe": one},
        "filings.IncrementalCapital": {"budget": one, "threshold": one},
        "filings.ZFactor": {
            "code": "z",
            "label": "Z",
            "amount": one,
            "occurred": day,
            "notified": day,
        },
        "filings.GasSupply": {"opening_inventory": one},
        "filings.CostOfService": {"study": area.studies.create(name="SECRET")},
        "filings.Rider": {"code": "r", "label": "R", "source": "amount", "amount": one},
        "filings.PrintedFigure": {"figure": "f", "printed": one},
        "filings.Attachment": {
            "title": "A",
            "name": "a.pdf",
            "sha256": hashlib.sha256(b"").hexdigest(),
        },
        "deferrals.Purchase": {"month": month, "source": "S", "volume": one, "price": one},
        "deferrals.Throughput": {"month": month, "throughput": one},
    }
    keep_upload(b"")
    made = {}
    for label, own in fields.items():
        parent = {"filing": filing} if label.startswith("filings") else {"area": area}
        made[label.lower().replace(".", "_")] = apps.get_model(label).objects.create(
            **parent, **own
        )
    return made
