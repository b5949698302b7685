import io

import pytest

from apps.tables.large import open_large
from apps.tables.text import decode

ENCODINGS = "utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"


@pytest.mark.parametrize("encoding", ENCODINGS)
@pytest.mark.parametrize("word", ["¢", "m³", "é", "’", "–", "¢/m³", "O’Neil – été", "1\xa0234"])
def test_one_character_is_enough_wherever_it_is(word, encoding):
    for text in f"a,b\n{word},1\n", f"a,b\n1,{word}", "12,3.5\n" * 40_000 + f"{word},1\n":
        assert decode("f", text.encode(encoding)) == text


@pytest.mark.parametrize("encoding", ENCODINGS)
def test_a_large_table_may_have_its_only_accent_in_its_last_row(encoding):
    text = "name,volume\n" + "North,12\n" * 20_000 + "Lévis,3\n"
    table = open_large("f", io.BytesIO(text.encode(encoding)), "", lambda cells: "name" in cells)
    names = [name for block in table.blocks for name in block.cells["0"]]
    assert names == ["North"] * 20_000 + ["Lévis"]
