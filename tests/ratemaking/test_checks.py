"""Each check is silent on Northfield as it stands, and speaks up, at the input, for its slip."""

import pytest

from tests.support.areas import found, northfield, ready_to_file

EARNINGS = "[earnings]\napproved_roe = 9\nactual_roe = { 2028 = 9, 2029 = 12.01 }\n[bills.annual]"


def states(row):
    return "charges.csv", "N-1,R S C,gas", f"N-2,{row}\nN-1,R S C,gas"


SEVERITIES = {
    **dict.fromkeys(["ends-before-start", "blocks", "seasons", "outside-band"], "error"),
    **dict.fromkeys(["disposed-twice", "no-quantity", "placeholder"], "error"),
    **dict.fromkeys(["rising-block", "forecast-interest"], "note"),
}
SLIPS = [
    (
        "ends-before-start",
        states("R,x,,X,rider,month,,,,1,,,$/month,,2030-12-31,"),
        "row 14, column 16",
    ),
    ("blocks", ("charges.csv", "volume,2,,", "volume,3,,"), "N-2.toml"),
    ("blocks", states("R,delivery_2,,D,delivery,volume,2,500,,10,,,c/m3,,,"), "row 14, column 9"),
    ("blocks", states("R,delivery_3,,D,delivery,volume,3,,,9,,,c/m3,,,"), "N-2.toml"),
    ("seasons", ("area.toml", '"04-30"', '"04-29"'), "area.toml, row 12"),
    ("seasons", ("area.toml", '"04-30"', '"05-01"'), "area.toml, row 12"),
    ("outside-band", ("charges.csv", "4.0000,6.0000", "4.0000,5.0500"), "N-2.toml, row 13"),
    (
        "unit-slip",
        states("R,gas,,Gas,supply,volume,,,supply=system,0.15,,,c/m3,,,"),
        "row 14, column 11",
    ),
    ("system-volume", ("determinants.csv", "1200000", "1600001"), "determinants.csv, row 5"),
    (
        "rider-volume",
        ("filing", 'recover_by = "volume"', 'recover_by = "volume"\nvolumes.R = 1'),
        "volumes",
    ),
    ("volume-equals-demand", ("determinants.csv", "48000", "250000"), "determinants.csv"),
    ("unpriced", ("determinants.csv", "block_2", "block_3"), "determinants.csv, row 4"),
    ("unpriced", ("charges.csv", ",5.0000,4.0000", ",,4.0000"), "determinants.csv, row 13"),
    ("off-target", ("filing", 'escalate = ["fixed", "delivery"]', 'hold = ["fixed"]'), "row 12"),
    ("charge-lapses", ("charges.csv", "$/m3,,", "$/m3,,2031-06-30"), "row 14, column 16"),
    ("bill-impact", ("filing", "2.5", "14"), "bills.annual"),
    ("off-ramp", ("filing", "[bills.annual]", EARNINGS), "earnings"),
    ("rising-block", states("R,delivery_2,,D,delivery,volume,2,,,21,,,c/m3,,,"), "row 14"),
]


def test_a_sound_filing_has_no_errors_or_warnings():
    assert [finding.code for finding in ready_to_file().compute().findings] == ["forecast-interest"]


@pytest.mark.parametrize(("code", "edit", "place"), SLIPS)
def test_a_slip_is_found_at_its_input(code, edit, place):
    draft = northfield().change(*edit)
    finding = found(draft.compute(), code)[0]
    assert finding.severity == SEVERITIES.get(code, "warning")
    assert place in str(draft.read().places.of(finding.ref))


def test_the_same_rate_in_another_unit_is_no_slip():
    edit = states("R,gas,,Gas,supply,volume,,,supply=system,15,,,c/m3,,,")
    assert not found(northfield().change(*edit).compute(), "unit-slip")


def test_a_season_that_ends_on_february_28_covers_the_leap_day():
    draft = (
        northfield().change("area.toml", '"04-30"', '"02-28"').change("area.toml", "05-01", "03-01")
    )
    assert not found(draft.compute(), "seasons")


@pytest.mark.parametrize(
    ("row", "differs"),
    [("20.77,", False), ("20.7,", True), ("20.7,0.07", False), ("20.7693,", True)],
)
def test_the_tie_out_allows_half_the_last_printed_digit(row, differs):
    draft = northfield().write(
        "filings/N-2.printed.csv", f"figure,printed,tolerance\nrate/R/delivery_1,{row}"
    )
    assert bool(found(draft.compute(), "tie-out")) == differs
