from apps.documents.pages.effects import effects
from tests.support.areas import fernhollow, northfield


def test_only_what_an_assumption_moves_is_marked():
    base = fernhollow().compute()
    tried = fernhollow().change("filing", "cost = 9", "cost = 19").compute()
    found = effects(base, tried)
    rates = {each.key: each for each in found.rates}
    block = rates["rate/1/delivery_1"]
    assert block.was == "17.2296 ¢/m³"
    assert block.change == f"+{tried['rate/1/delivery_1'] - base['rate/1/delivery_1']}"
    assert (rates["rate/1/fixed"].has_moved, rates["rate/1/fixed"].change) == (False, "")
    assert "rate/1/gas" not in rates
    assert [each.label for each in found.bills] == ["Rate 1", "Rate 2", "Rate 3"]
    assert all(each.has_moved for each in (*found.headlines, *found.bills))


def test_a_result_beside_itself_or_nothing_has_not_moved():
    result = northfield().compute()
    assert effects(None, result) == effects(result, result)
    assert effects(None, result).rates
    assert not effects(None, result).moved
