"""Only what a person changed is written, and a true clash shows both values."""

from html import unescape

import pytest

from apps.determinants.models import Determinant
from apps.filings.models import PriceCap
from apps.filings.services import copies
from apps.workbench.inputs import admin_url
from tests.support import site
from tests.support.areas import D

PAGE = "/admin/cases/N-2/"


@pytest.fixture
def other(area, signed_in):
    return signed_in("other", "Preparer")


def retyped(form, **changes):
    [text] = form["rows"]
    for old, new in changes.items():
        assert f"\t{old[1:]}" in text
        text = text.replace(f"\t{old[1:]}", f"\t{new}", 1)
    return form | {"rows": [text]}


def quantities(rate_class):
    rows = Determinant.objects.filter(rate_class__code=rate_class)
    return dict(rows.values_list("quantity", "value"))


class TestGrid:
    @pytest.fixture
    def url(self, area):
        return area.determinant_sets.get().grid_url

    def test_different_cells_are_both_saved(self, url, admin_client, other):
        opened = site.form_data(admin_client.get(url))
        other.post(url, retyped(opened, _600000=7, _48000=8, _200000=""))
        assert admin_client.post(url, retyped(opened, _1200000=9)).status_code == 302
        assert quantities("R") == {
            "customers": 1000, "block_1": 1_000_000, "block_2": 7, "system_volume": 9,
        }  # fmt: skip
        assert quantities("C") == {"customers": 2, "demand": 8, "interruptible_volume": 50_000}

    def test_a_clash_shows_both_and_saving_again_keeps_their_other_cells(
        self, url, admin_client, other
    ):
        opened = site.form_data(admin_client.get(url))
        other.post(url, retyped(opened, _600000=7, _48000=8, _200000=6))
        refused = admin_client.post(url, retyped(opened, _600000=5, _1200000=9, _200000=""))
        assert "Block 2 volume (m³): yours is “5”, and theirs is “7”." in refused.text
        assert "you removed it, and they changed it" in refused.text
        assert quantities("R")["system_volume"] == 1_200_000
        assert admin_client.post(url, site.form_data(refused)).status_code == 302
        assert [quantities("R")[each] for each in ("block_2", "system_volume")] == [5, 9]
        assert quantities("C") == {"customers": 2, "demand": 8, "interruptible_volume": 50_000}

    def test_a_fault_does_not_make_their_changes_look_seen(self, url, admin_client, other):
        opened = site.form_data(admin_client.get(url))
        other.post(url, retyped(opened, _48000=8))
        refused = site.form_data(admin_client.post(url, retyped(opened, _600000="many")))
        assert admin_client.post(url, retyped(refused, _many=5)).status_code == 302
        assert (quantities("R")["block_2"], quantities("C")["demand"]) == (5, 8)

    def test_two_cells_of_one_row_and_two_new_rows(self, area, admin_client, other):
        url, head = (
            f"{area.setup_url}grids/throughput/",
            "month\tthroughput\tdirect_purchase",
        )
        first = site.form_data(admin_client.get(url))
        admin_client.post(url, first | {"rows": f"{head}\n2020-01\t100\t10"})
        opened = site.form_data(admin_client.get(url))
        for client, rows in (
            (other, "2020-01\t200\t10\n2020-02\t2\t0"),
            (admin_client, "2020-01\t100\t20\n2020-03\t3\t0"),
        ):
            saved = client.post(url, opened | {"rows": f"{head}\n{rows}"})
            assert saved.status_code == 302, saved.context["faults"]
        stored = area.throughput.order_by("month").values_list("throughput", "direct_purchase")
        assert list(stored) == [(200, 20), (2, 0), (3, 0)]

    def test_it_is_shown_again_if_its_draft_has_been_filed(self, area, admin_client):
        url = area.filings.get().grid_url
        typed = site.form_data(admin_client.get(url)) | {"rows": "classes\tcode\nR\tmine"}
        site.file("N-2")
        refused = admin_client.post(url, typed)
        assert ("Nothing was saved" in refused.text, "R\tmine" in refused.text) == (True, True)


class TestForm:
    @pytest.fixture
    def url(self, area):
        return admin_url(PriceCap.objects.get())

    def test_different_fields_and_rules_are_both_saved(self, url, admin_client, other):
        def rules():
            return {(r.rate_class.code, r.code, r.season): r.rule for r in cap.rules.all()}

        cap, opened = PriceCap.objects.get(), site.form_data(admin_client.get(url))
        before = rules()
        mine, theirs = [k for k, v in opened.items() if k.endswith("-rule") and v == ["escalate"]][
            :2
        ]
        assert site.errors(other.post(url, opened | {"inflation": "3.1", theirs: "hold"})) == ""
        assert site.errors(admin_client.post(url, opened | {"stretch": "0.6", mine: "hold"})) == ""
        cap.refresh_from_db()
        assert (cap.inflation, cap.stretch) == (D("3.1"), D("0.6"))
        assert [rule for key, rule in rules().items() if before[key] != rule] == ["hold", "hold"]
        assert rules().keys() == before.keys()

    def test_a_clash_shows_both_and_saving_again_keeps_their_other_fields(
        self, url, admin_client, other
    ):
        opened = site.form_data(admin_client.get(url))
        other.post(url, opened | {"inflation": "3.1", "stretch": "0.6"})
        refused = admin_client.post(url, opened | {"inflation": "4"})
        assert "yours is “4”, and theirs is “3.1”" in site.errors(refused)
        assert PriceCap.objects.get().inflation == D("3.1")
        assert site.errors(admin_client.post(url, site.form_data(refused))) == ""
        assert PriceCap.objects.values_list("inflation", "stretch").get() == (4, D("0.6"))

    def test_rows_that_each_adds_changes_and_removes(self, area, admin_client, other):
        def adding(form, code):
            at = int(form["charges-INITIAL_FORMS"][0])
            row = {"rate_class": area.classes.first().pk, "code": code, "label": code, "rate": 1}
            row |= {"group": "delivery", "basis": "month", "unit": "$/month"}
            cells = {f"charges-{at}-{name}": value for name, value in row.items()}
            return form | cells | {"charges-TOTAL_FORMS": at + 1}

        def save(client, form):
            return site.errors(client.post(url, form))

        filing = area.filings.get()
        url = admin_url(filing)
        filing.charges.all().delete()
        for code in "abc":
            assert save(other, adding(site.form_data(other.get(url)), code)) == ""
        opened = site.form_data(admin_client.get(url))
        theirs = {"charges-0-DELETE": "on", "charges-1-rate": "2", "charges-2-DELETE": "on"}
        assert save(other, adding(opened, "d") | theirs) == ""
        mine = adding(opened, "e") | {"charges-1-label": "Mine", "charges-2-rate": "3"}
        refused = admin_client.post(url, mine)
        assert site.errors(refused).count("you changed it, and they removed it") == 1
        assert save(admin_client, site.form_data(refused)) == ""
        assert sorted(filing.charges.values_list("code", "label", "rate")) == [
            ("b", "Mine", 2), ("c", "c", 3), ("d", "d", 1), ("e", "e", 1),
        ]  # fmt: skip


def test_labels_are_merged_and_a_clash_is_shown(area, admin_client, other):
    url = f"{PAGE}labels/"
    opened = site.form_data(admin_client.get(url))
    first, second = [k.removeprefix("initial-") for k in opened if k.startswith("initial-")][:2]
    other.post(url, opened | {first: "Theirs", second: "Also theirs"})
    refused = admin_client.post(url, opened | {first: "Mine"})
    assert "yours is “Mine”, and theirs is “Theirs”" in refused.text
    assert admin_client.post(url, site.form_data(refused)).status_code == 302
    area.refresh_from_db()
    assert (area.labels[first], area.labels[second]) == ("Mine", "Also theirs")


def write(client, docket, heading, text, code=""):
    url = f"/admin/cases/{docket}/write/{code}{'/' * bool(code)}"
    assert site.submit(client, url, heading=heading, text=text, action="save").status_code == 302


def test_a_sections_heading_and_text_are_merged(area, admin_client, other):
    site.recompute("N-2")
    write(other, "N-2", "Ours", "One.\n\nTwo.")
    url, passages = f"{PAGE}write/own-ours/", area.filings.get().narrative.filter(code="own-ours")
    opened = site.form_data(admin_client.get(url)) | {"action": "save"}
    other.post(url, opened | {"text": "Theirs."})
    assert "not discarded" in admin_client.post(url, opened | {"action": "remove"}).text
    assert "theirs is “Theirs.”" in admin_client.post(url, opened | {"text": "Mine."}).text
    assert admin_client.post(url, opened | {"heading": "Better"}).status_code == 302
    assert passages.values_list("heading", "text").get() == ("Better", "Theirs.")


def test_adopting_keeps_the_evidence_written_since_the_copy(area, admin_client):
    def adopt():
        return unescape(admin_client.post("/admin/cases/N-2-s1/steps/adopt/", follow=True).text)

    site.recompute("N-2")
    for heading in ("A", "B"):
        write(admin_client, "N-2", heading, "Old.")
    site.submit(admin_client, f"{PAGE}scenarios/", title="Other")
    site.recompute("N-2-s1")
    write(admin_client, "N-2", "A", "The draft’s.", "own-a")
    write(admin_client, "N-2", "C", "New.")
    write(admin_client, "N-2-s1", "B", "The copy’s.", "own-b")
    adopt()
    own = area.filings.get(docket="N-2").narrative.filter(code__startswith="own-")
    expected = {"A": "The draft’s.", "B": "The copy’s.", "C": "New."}
    assert dict(own.values_list("heading", "text")) == expected

    write(admin_client, "N-2-s1", "A", "Also the copy’s.", "own-a")
    assert "“Also the copy’s.”, and theirs is “The draft’s.”" in adopt()
    assert dict(own.values_list("heading", "text")) == expected


def test_adopting_keeps_the_drafts_attachments_and_terms_and_adds_the_copys(area, admin_client):
    def add(filing, name):
        filing.attachments.create(title=name, name=f"{name}.pdf", sha256=name * 64)
        term = filing.terms.create(code=f"new-{name}", heading=name, text="Words.")
        term.classes.set(area.classes.all())

    draft = area.filings.get()
    add(draft, "a")
    scenario = copies.make_scenario(filing=draft, title="Other", user=None)
    draft.attachments.all().delete()
    draft.terms.filter(code="new-a").delete()
    add(draft, "b")
    add(scenario, "c")
    copies.adopt_scenario(scenario=scenario, user=None)
    assert [each.title for each in draft.attachments.all()] == ["b", "c"]
    assert sorted(each.heading for each in draft.terms.filter(code__startswith="new-")) == [
        "b",
        "c",
    ]


def test_a_receipt_is_given_only_for_work_that_was_saved_or_shown_again(area, admin_client, client):
    url = admin_url(PriceCap.objects.get())
    form = site.form_data(admin_client.get(url)) | {"_sent": "7"}

    def has_receipt(sender, **changes):
        return "received-7" in sender.post(url, form | changes).cookies

    assert (has_receipt(admin_client, inflation="many"), has_receipt(admin_client)) == (True, True)
    assert not has_receipt(client)
    site.file("N-2")
    assert not has_receipt(admin_client)
