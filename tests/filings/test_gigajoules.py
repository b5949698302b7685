"""A utility that has never used a cubic metre, from an empty database to approved rates."""

import re
from datetime import date

import pytest

from apps.documents.catalogue import catalogue
from apps.exchange.exporting import area_files
from apps.exchange.loading import load
from apps.filings.models import Filing
from apps.filings.services.documents import subject_of
from apps.folders.reader import read_folder
from apps.tariffs.models import Area
from apps.workbench.inputs import admin_url
from tests.support import site
from tests.support.areas import D, cedar
from tests.support.documents import figures_in, saved, through_libreoffice, workbook

CUBIC = re.compile(r"m³|\bm3\b(?!\")")  # a choice of unit that is offered is no use of it


def test_from_a_price_cap_and_a_gas_adjustment_to_approved_rates(db, admin_client, tmp_path):
    load(folder=cedar().read())
    area, models, results, texts = Area.objects.get(), {}, {}, {}
    pages = ["/admin/areas/cedar/grids/purchases/", "/rates/cedar/?on=2030-04-01"]
    for docket, decided in ("C-2", date(2029, 12, 1)), ("C-3", date(2030, 3, 20)):
        run = site.file(docket).run
        site.approve(docket, decided)
        items = {item.name: item for item in catalogue(subject_of(run))}
        printed = "application.pdf", "rate-schedules.pdf", "redline.pdf", "customer-notice.pdf"
        texts |= {f"{docket} {name}": items[name].source() for name in printed}
        models[f"{docket}.xlsx"] = saved(workbook(items["model.xlsx"].make("", [])))
        results[f"{docket}.xlsx"] = run.result
        texts[docket] = " ".join(f"{f.label} {f.unit}" for f in run.result.figures.values())
        pages += [f"/filings/{docket}/", f"/admin/cases/{docket}/inputs/"]
    statement = area.accounts.get(code="pgcva").statement_url
    pages += [admin_url(Filing.objects.get(docket="C-3").gas_supply), statement]
    pages.append("/rates/cedar/calculator/?rate_class=R&period=0&volume=90&filing=C-2")
    for page in pages:
        response = admin_client.get(page)
        assert response.status_code == 200, page
        texts[page] = response.text
    assert [name for name, text in texts.items() if CUBIC.search(text)] == []
    for words in ("First 0.3 GJ per day", "3.0928%", "of daily and delivery charges and gas"):
        assert words in texts["C-2 rate-schedules.pdf"]
    assert "uses about 90 GJ" in texts["C-2 customer-notice.pdf"]
    assert "Franchise fee" in texts[pages[-1]]

    listed = admin_client.get("/api/v1/areas/cedar/rates/?on=2030-04-01").json()["charges"]
    rates = {each["code"]: each for each in listed}
    assert (rates["daily"]["rate"], rates["delivery_1"]["per"]) == ("0.4100", "day")
    assert rates["franchise"]["of"] == ["delivery", "supply"]
    # Three months at 40 cents under cost are made up over twelve, with their interest.
    assert D("3.50") < D(rates["reference_price"]["rate"]) < D("3.503")
    asked = {"class": "R", "start": "2030-01-01", "end": "2030-01-31", "volume": "10"}
    bill = admin_client.post("/api/v1/areas/cedar/bill/", asked, "application/json").json()
    assert [line["amount"] for line in bill["lines"]] == [
        "12.71",
        "47.66",
        "2.87",
        "1.00",
        "30.00",
        "2.88",
    ]

    for name, content in through_libreoffice(tmp_path, models, "xlsx").items():
        figures = {key: float(each.number) for key, each in results[name].figures.items()}
        recalculated = figures_in(content)
        assert len(recalculated) > 100
        assert recalculated == pytest.approx({key: figures[key] for key in recalculated}, abs=1e-6)

    assert load(folder=read_folder(area_files(area))) == []
    assert "Differences: none" in site.command("verify")
    assert "so that stays" in site.errors(site.submit(admin_client, admin_url(area), unit="m3"))
