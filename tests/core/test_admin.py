"""Every admin form, generically."""

from django.contrib import admin

from apps.core.models import Record
from apps.filings.selectors import area_data
from apps.workbench.inputs import admin_url
from tests.support import site


def record_models():
    return [model for model in admin.site._registry if issubclass(model, Record)]


def test_every_page_opens_and_saving_a_form_untouched_changes_nothing(aylmer, admin_client):
    aylmer.filings.update(status="draft")
    before = area_data(aylmer)
    for model in record_models():
        for url in (admin_url(model, "changelist"), admin_url(model, "add")):
            assert admin_client.get(url).status_code == 200, url
        for record in filter(None, {model.objects.first(), model.objects.last()}):
            assert admin_client.get(admin_url(record, "history")).status_code == 200
            if record.locked:
                assert record.locked in admin_client.get(admin_url(record)).text
            else:
                assert site.errors(site.submit(admin_client, admin_url(record))) == "", record
    assert repr(area_data(aylmer)) == repr(before)


def test_an_empty_form_gives_errors_and_never_a_crash(area, admin_client):
    for model in record_models():
        response = site.submit(admin_client, admin_url(model, "add"))
        assert "required" in site.errors(response) or "already exists" in site.errors(response), (
            model
        )
