"""Standard wording says only what the filing's own data shows."""

from dataclasses import replace
from decimal import Decimal

import pytest

from apps.documents.package.notice import notice_html
from apps.documents.pages.overview import application_text, overview
from apps.documents.subject import Subject
from apps.ratemaking.compute import compute
from apps.ratemaking.records.tariff import Charge
from tests.support.areas import northfield, sample

TYPED = """
[riders.typed]
label = "Typed"
source = "amount"
amount = 12000
classes = ["R"]
allocate_by = "volume"
recover_by = "volume"
"""


def computed(draft, *stated):
    case = draft.case()
    if stated:
        filing = replace(case.filing, charges=(*case.filing.charges, *stated))
        case = replace(case, data=replace(case.data, filings=(filing, *case.data.filings[1:])))
    return case, compute(case)


def said(case, result, stage="filed"):
    """The application, the notice and the public summary."""
    summary = overview(case, result, is_pending=True)
    return (
        " ".join(application_text(case, result)),
        notice_html(Subject(case, result, stage, bytes)),
        " ".join([summary.lead, *summary.summary, *summary.requests]),
    )


def test_a_typed_amount_and_a_proposed_rider_are_not_said_to_have_been_reviewed():
    draft = northfield()
    draft = draft.write("filings/N-2.toml", draft.text("filing") + TYPED)
    rider = Charge(
        order="N-2", rate_class="R", code="extra", label="Extra", group="rider", basis="month",
        rate=Decimal(1), unit="$/month",
    )  # fmt: skip
    texts = said(*computed(draft, rider))
    for text in texts:
        assert "an amount that the utility has stated" in text
        assert [claim for claim in ("reviewed", "has approved") if claim in text] == []
    assert "A separate charge, with no end date set." in texts[1]


@pytest.mark.parametrize(
    ("stage", "phrases"),
    [
        ("filed", ["rates may change", "If approved", "bill would increase"]),
        ("approved", ["rates are changing", "has approved", "bill will increase"]),
    ],
)
def test_the_notice_does_not_presume_the_decision(stage, phrases):
    notice = said(*computed(northfield()), stage)[1]
    assert [each for each in phrases if each not in notice] == []


def test_a_stated_price_of_gas_is_not_said_to_clear_its_account():
    case, result = computed(sample("EB-2017-0355"))
    claims = "recovers the forecast cost", "clears it by", "rests on a forecast", "as it does now"
    assert [each for each in claims if each not in " ".join(said(case, result))] == []

    current = case.data.order("EB-2017-0293").charges
    held = [replace(each, order="EB-2017-0355") for each in current]
    text = " ".join(said(*computed(sample("EB-2017-0355"), *held)))
    assert [each for each in (*claims, "from rounding", "(not available)") if each in text] == []
    assert text.count("is stated, not calculated") == 2
    assert "The gas supply charge is to stay at" in text


def test_rates_with_none_before_them_on_record_are_not_called_the_first():
    for text in said(*computed(sample("EB-2018-0264"))):
        assert [each for each in ("the first rates", "first natural gas") if each in text] == []
