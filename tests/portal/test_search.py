from importlib import import_module
from pkgutil import iter_modules
from types import SimpleNamespace

import pytest
from django.apps import apps
from django.db import connection

from apps.exchange.loading import load
from apps.filings import migrations
from apps.filings.models import Revision, SearchText
from apps.filings.services import lifecycle
from apps.filings.upgrading import index_revisions
from tests.support import site
from tests.support.areas import sample


def found(client, text):
    dockets = [each.docket for each in client.get("/", {"q": text}).context["page"]]
    listed = client.get("/api/v1/filings/", {"search": text}).json()["results"]
    assert sorted(each["docket"] for each in listed) == sorted(dockets)
    return dockets


def write(area, text):
    area.filings.get(docket="N-2").narrative.update_or_create(code="plan", defaults={"text": text})


@pytest.mark.parametrize(
    ("query", "found"),
    [
        ("q=n-2+ADJUST", True),
        ("area=northfield&kind=price_cap&status=filed&year=2031", True),
        ("q=N-9", False),
        ("kind=gas_supply", False),
        ("status=approved", False),
        ("year=2030", False),
        ("year=soon", False),
    ],
)
def test_filings_are_searched(area, client, query, found):
    site.file("N-2")
    assert ("/filings/N-2/" in client.get(f"/?{query}").text) == found


def test_the_samples_are_found_by_what_people_know_of_them(aylmer, client):
    load(folder=sample("EB-2018-0264").read())
    supply, cap, bruce = "EB-2017-0355", "EB-2018-0235", "EB-2018-0264"
    assert found(client, "reda") == []  # only the draft has it
    site.file(latest := "EB-2022-0183")
    expected = {
        "EPCOR": [latest, bruce, supply, cap],
        "aylmer": [latest, supply, cap],
        "PGCVA": [latest, supply, cap],  # the price caps mention its reference price
        "purchased gas COMMODITY variance": [latest, supply],
        "epcor bruce": [bruce],
        "reda_2023": [latest],
        "Unrecovered IRM": [cap],
        '"stretch factor"': [latest, cap],
        '"factor stretch"': [],
        "aylmer nowhere": [],
    }
    assert {text: found(client, text) for text in expected} == expected


def test_capitals_accents_and_signs_mean_the_same_on_either_database(area, client):
    write(area, "The main on Rue de l’ÉGLISE is 100% new.")
    site.file("N-2")
    for text in ("église", "EGLISE", "L'Église", "egli", "“rue de”", '"rue'):
        assert found(client, text) == ["N-2"], text
    for text in ("glise", "%", "_", "\\", "r%e"):
        assert found(client, text) == [], text


def test_an_amendment_is_found_only_once_it_is_filed(area, client):
    write(area, "Aardvarks.")
    site.file("N-2")
    lifecycle.amend(filing=area.filings.get(), user=None, reason="Quokkas.")
    write(area, "Zebras.")
    area.filings.get().riders.update(label="Yaks")
    site.recompute("N-2")
    SearchText.objects.all().delete()
    index_revisions(using="default")
    words = "aardvarks", "quokkas", "zebras", "yaks"
    assert [word for word in words if found(client, word)] == ["aardvarks"]
    site.file("N-2")
    assert [word for word in words if found(client, word)] == ["quokkas", "zebras", "yaks"]


def test_a_docket_comes_before_the_filings_that_cite_it(aylmer, client):
    draft = aylmer.filings.get(docket="EB-2022-0183")
    draft.narrative.update_or_create(code="plan", defaults={"text": "As in EB-2018-0235."})
    site.file(draft.docket)
    assert found(client, "eb-2018-0235") == ["EB-2018-0235", "EB-2022-0183"]


def test_the_page_has_one_box_for_words(area, client):
    assert list(client.get("/").context["form"].fields) == ["q", "area", "kind", "status", "year"]


def test_migrating_makes_only_the_texts_that_are_missing(aylmer):
    before = list(SearchText.objects.order_by("pk").values())
    assert len(before) == Revision.objects.count() == 2
    SearchText.objects.first().delete()
    index_revisions(using="default")
    assert list(SearchText.objects.order_by("pk").values()) == before


def test_every_word_of_a_table_or_a_rate_schedule_is_found(aylmer, client):
    for revision in Revision.objects.all():
        result, text = revision.run.result, revision.search_text.text
        words = [cell.text for s in result.schedules for row in s.rows for cell in row.cells]
        words += [each for s in result.schedules for each in (*s.columns, *s.notes)]
        words += [term.text for sheet in result.books[0].sheets for term in sheet.terms]
        assert [each for each in words if SearchText.folded(each) not in text] == []
    assert "EB-2018-0235" in found(client, '"meters are read every month"')


def test_upgrading_reads_stored_revisions_again(aylmer, client):
    SearchText.objects.update(text=" stale")
    [name] = [n for _, n, _ in iter_modules(migrations.__path__) if n.endswith("_search_tables")]
    forget_texts = import_module(f"{migrations.__name__}.{name}").forget_texts
    forget_texts(apps, SimpleNamespace(connection=connection))
    index_revisions(using="default")
    assert (found(client, "stale"), len(found(client, "epcor"))) == ([], 2)
