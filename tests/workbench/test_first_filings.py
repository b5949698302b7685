"""From an empty area to a first filing of each kind, by the links of set-up and of the tasks."""

import html
import re
from datetime import date
from decimal import Decimal
from urllib.parse import parse_qs, urlsplit

import pytest

from apps.core.models import Preferences
from apps.documents.pages.headlines import headlines
from apps.documents.pages.overview import application_text
from apps.filings.models import Filing, PrintedFigure
from apps.ratemaking.problems import Ref
from apps.tariffs.models import Area
from apps.workbench.inputs import admin_url
from apps.workbench.sources import form_url
from apps.workbench.task_list import Tasks
from tests.support import site
from tests.support.years import M

PAGE = "/admin/cases/L-2/"
HEADINGS = "Class", "Code", "Label", "Rate", "Unit", "Group", "Billed on", "Season"
TARIFF = (
    HEADINGS,
    ("General service", "fixed", "Monthly charge", "$20.00", "$/month", "Delivery", "Month", ""),
    ("rate 1", "delivery", "Delivery", "10.0000¢", "¢/m³", "Delivery", "Volume", "Summer"),
    ("1", "delivery", "Delivery", "12.0000", "¢/m³", "Delivery", "Volume", "HEATING SEASON"),
    ("1", "gas", "Gas", "15.0000", "¢/m³", "Gas supply", "Volume", ""),
    ("1", "fee", "Franchise fee", "5.25%", "%", "Upstream", "Percentage of other lines", ""),
)
QUANTITIES = (
    ("class", "season", "customers", "volume"),
    ("General Service", "Summer", "1,000", "500,000"),
    ("General Service", "Heating season", "1,000", "1,500,000"),
)
MONTHS = [str(month) for month in M("2024-12").through(M("2025-12"))]


def table(*rows):
    return "\n".join("\t".join(row) for row in rows)


def said(response):
    return html.unescape(
        " ".join(re.sub(r"(?s)<style.*?</style>|<[^>]+>", " ", response.text).split())
    )


class Analyst:
    def __init__(self, client):
        self.client = client

    def link(self, page, words):
        links = re.findall(r'<a [^>]*href="([^"]+)"[^>]*>([^<]*)</a>', self.client.get(page).text)
        self.client.defaults["HTTP_REFERER"] = page  # as a browser says where a link was
        found = [html.unescape(url) for url, text in links if words in html.unescape(text)]
        assert found, f"{page} has no link with {words!r}: {[text for _, text in links]}"
        return found[0].partition("#")[0]

    def save(self, url, inlines=None, **typed):
        """Returns where saving leads."""
        response = site.submit(self.client, url, inlines, **typed)
        assert response.status_code == 302, said(response)
        return response.url

    def send_grid(self, url, *rows, **typed):
        page = self.client.get(url)
        return self.client.post(url, site.form_data(page) | {"rows": table(*rows), **typed})

    def grid(self, url, *rows, **typed):
        response = self.send_grid(url, *rows, **typed)
        assert response.status_code == 302, said(response)
        return response.url

    def task(self, words):
        site.recompute("L-2")
        return self.link(PAGE, words)

    def start_filing(self, setup, words):
        self.save(self.link(setup, words), docket="L-2", title="Rates", effective="2025-01-01")

    def file(self):
        """Do the tasks that every first filing has, and file once none is left."""
        self.save(
            self.task("The application lacks"),
            statute="The Gas Act",
            authority="section 1 of the Act",
            applicant="A company.",
            service_address="1 Main Street",
            hearing="written",
            signatory="A. Officer",
        )
        for task in self.open_tasks():
            if task.section:
                self.save(task.url, text="As the records show.", action="save")
        assert [each.text for each in self.open_tasks()] == []
        site.file("L-2", date(2024, 9, 1))
        now = site.standing("L-2")
        assert now.filing.status == "filed"
        assert not [each for each in application_text(now.case, now.run.result) if ".." in each]
        return now.run.result

    def open_tasks(self):
        return Tasks(site.recompute("L-2"), date(2024, 9, 1)).open


@pytest.fixture
def analyst(admin_client):
    Preferences.objects.update_or_create(pk=1, defaults={"self_review": True})
    return Analyst(admin_client)


@pytest.fixture
def charges(analyst):
    """The grid of Lakeview's first order, once its class has seasons."""
    setup = analyst.save(
        analyst.link("/admin/", "Set up a service area"),
        utility="Lakeview Gas Ltd.",
        name="Lakeview Twp.",
        code="lakeview",
        regulator="Board",
        contact="555-0100",
    )
    analyst.grid(
        analyst.link(setup, "Enter the classes"), ("code", "name"), ("1", "General service")
    )
    seasons = [
        {"code": "summer", "start": "04-01", "end": "10-31"},
        {"code": "Heating season", "start": "11-01", "end": "03-31"},
    ]
    assert analyst.save(analyst.link(setup, "Add seasons"), {"seasons": seasons}) == setup
    return analyst.save(setup, docket="L-1", effective="2024-01-01", decided="2023-12-01")


@pytest.fixture
def setup(analyst, charges):
    """The set-up page, with the tariff in force."""
    return analyst.save(analyst.grid(charges, *TARIFF, in_force=""), status="final")


@pytest.fixture
def draft(analyst, setup):
    analyst.grid(analyst.save(setup, name="actual-2023"), *QUANTITIES)
    analyst.start_filing(setup, "Start the first filing")


def rules(analyst, url):
    """What "Escalate all" chooses."""
    return dict(
        re.findall(r'name="(rules-\d+-rule)" data-usual="(\w*)"', analyst.client.get(url).text)
    )


def test_a_first_price_cap(analyst, draft):
    url = analyst.task("Add a price cap")
    analyst.save(url, inflation="2.5%", stretch="0.5 %", **rules(analyst, url))
    result = analyst.file()
    assert result["rate/1/fixed"] == Decimal("20.40")
    assert result["rate/1/delivery/heating_season"] == Decimal("12.24")
    assert headlines(result)[-1].label.startswith("Change in typical bill, ")


def test_a_price_cap_with_no_determinants_is_led_to_a_new_set(analyst, setup):
    analyst.start_filing(setup, "go on to the filing")
    analyst.grid(analyst.task("Give determinants"), *QUANTITIES, name="actual-2023")
    url = analyst.task("Add a price cap")
    analyst.save(url, inflation="2%", **rules(analyst, url))
    assert analyst.file()["rate/1/fixed"] == Decimal("20.40")


COSTS = (
    ("line", "kind", "amount", "factor"),
    ("plant", "Gross plant", "$1,000,000", "customers"),
    ("upkeep", "Operating expenses", "$447,000", "customers"),
)


def test_a_first_rate_case(analyst, draft):
    costs = analyst.save(analyst.task("Add a rate case"), name="test-2025")
    url = analyst.grid(costs, *COSTS)
    analyst.save(url, return_percent="7%", **rules(analyst, url))
    result = analyst.file()
    assert (result["cost/base"], result["rate/1/fixed"]) == (517_000, 22)


def test_an_empty_study_is_led_to_its_costs(analyst, draft):
    costs = analyst.save(analyst.task("Add a rate case"), name="test-2025")
    analyst.save(analyst.link(costs, "Cancel"), return_percent="7%")
    assert analyst.task("has no costs or assets") == urlsplit(costs).path


def test_a_first_gas_supply_adjustment(analyst, setup):
    analyst.start_filing(setup, "go on to the filing")
    analyst.save(analyst.task("Add gas supply"), opening_inventory="0", unaccounted_for_gas="0%")
    analyst.save(analyst.task("Say which charge is the price of gas"), gas_price="gas")
    analyst.grid(analyst.task("prescribed interest"), ("from", "percent"), ("2024-01", "0%"))
    analyst.grid(
        analyst.task("purchases"),
        ("month", "source", "status", "volume", "price"),
        *((m, "Hub", "Forecast", "1,000", "$0.15" if m < "2025" else "$0.16") for m in MONTHS),
    )
    analyst.grid(
        analyst.task("throughput"), ("month", "throughput"), *((m, "1,000") for m in MONTHS)
    )
    assert analyst.file()["rate/1/gas"] == 16


def test_first_stated_rates(analyst, draft):
    analyst.grid(analyst.task("State the rates"), HEADINGS, (*TARIFF[1][:3], "$21", *TARIFF[1][4:]))
    assert analyst.file()["rate/1/fixed"] == 21


def test_a_first_rider_is_led_to_its_accounts_ledger(analyst, draft):
    area = Area.objects.get()
    area.accounts.create(code="other", name="Other", interest=False)
    account = area.accounts.create(code="storm", name="Storm account", interest=False)
    analyst.save(
        analyst.task("Add a rider"),
        code="storm_2025",
        label="Storm rider",
        classes=area.classes.get().pk,
        source="account",
        account=account.pk,
        vintages="2023",
        interest_through="2024-12",
        allocate_by="volume",
        recover_by="volume",
    )
    analyst.save(analyst.task("takes the 2023 vintage"), amount="$20,000")
    entry = account.entries.get()
    assert (entry.vintage, entry.month, entry.amount) == (2023, M("2023-12"), 20_000)
    assert analyst.file()["rate/1/storm_2025"] == 1


def test_each_unopened_gas_account_is_led_to_its_own_ledger(analyst, draft):
    area = Area.objects.get()
    accounts = [area.accounts.create(code=code, name=code) for code in ("pgcva", "gpra")]
    analyst.save(analyst.task("Add gas supply"), opening_inventory="0")
    for account in accounts:
        url = analyst.task(f"The account {account.code} needs a balance")
        assert parse_qs(urlsplit(url).query) == {"account": [str(account.pk)], "month": ["2024-11"]}
        analyst.save(url, amount="0")
        assert account.entries.get().month == M("2024-11")


def test_the_grid_refuses_a_rate_in_another_unit_with_its_other_faults(analyst, charges):
    assert "season" in site.form_data(analyst.client.get(charges))["rows"][0].split()
    rows = [(*TARIFF[2][:3], rate, *TARIFF[2][4:]) for rate in ("$0.10", "ten")]
    page = said(analyst.send_grid(charges, HEADINGS, *rows))
    assert 'row 2, column 4 (rate): "$0.10" is in $, but this is in ¢/m³.' in page
    assert 'row 3, column 4 (rate): "ten" is not a number.' in page


def test_a_filings_form_reads_rates_and_names_as_the_grid_does(analyst, draft):
    filing = Filing.objects.get()
    fee = {"code": "fee", "label": "Fee", "group": "upstream", "basis": "percent", "unit": "%"}
    fee |= {"rate_class": filing.area.classes.get().pk, "season": "SUMMER", "rate": "5.5%"}
    analyst.save(admin_url(filing), {"charges": [fee]})
    assert (filing.charges.get().season, filing.charges.get().rate) == ("summer", Decimal("5.5"))
    assert filing.respelt({"closes": ("general", "service")}) == {"closes": ("1",)}


def test_a_rules_amount_takes_its_charges_unit(analyst, draft):
    step = {"rules-0-rule": "step", "rules-0-amount": "5%"}
    url = analyst.task("Add a price cap")
    assert "but this is in $/month" in site.submit(analyst.client, url, inflation="2", **step).text
    analyst.save(url, inflation="2", **step | {"rules-0-amount": "$1 per month"})
    assert Filing.objects.get().price_cap.rules.get().amount == 1


def test_a_message_that_ends_with_a_name_has_one_full_stop(analyst, setup):
    analyst.grid(analyst.link(setup, "Prescribed interest"), ("from", "percent"), ("2024-01", "1"))
    assert "interest of Lakeview Twp. " in said(analyst.client.get(setup))


def test_a_pasted_block_may_be_headed_class(analyst, charges):
    [rows] = site.form_data(analyst.client.get(charges))["rows"]
    sent = {"action": "paste", "rows": rows, "block": table(*TARIFF)}
    pasted = analyst.client.post(charges, sent).json()
    assert pasted["said"] == "Updated no rows and added 5."
    analyst.grid(charges, [pasted["rows"]])
    assert Area.objects.get().orders.get().charges.get(code="fee").rate == Decimal("5.25")


def test_a_printed_percentage_takes_its_sign(analyst, draft):
    url = admin_url(PrintedFigure, "add", filing=Filing.objects.get().pk)
    analyst.save(url, figure="price_cap/percent", printed="2.00%", where="Page 1")
    assert str(PrintedFigure.objects.get().printed) == "2.00"


def test_an_input_that_has_gone_leads_to_its_own_areas_list(area, admin_client):
    for name in ("ledger", "recoveries", "charges", "filing"):
        url = form_url(area, Ref(name, ("gone",)))
        assert url.endswith(f"area__id__exact={area.pk}")
        assert admin_client.get(url).status_code == 200
