import random

import numpy as np
import polars as pl
import pytest

from apps.usage.grouping import Numbering, groups_by, groups_of, hashes_of


def by_appearance(values):
    numbers = {}
    return [numbers.setdefault(each, len(numbers)) for each in values]


@pytest.mark.parametrize("most", [3, 1000, 2**40, 2**62, 2**100])
def test_rows_are_in_one_group_just_when_they_are_equal(most):
    rng = random.Random(most)
    pool = [tuple(rng.randint(-most, most) for _ in range(3)) for _ in range(300)]
    rows = rng.choices([*pool, *(row[::-1] for row in pool)], k=2000)
    dtype = np.int64 if most < 2**63 else object
    groups = groups_of([np.array(column, dtype) for column in zip(*rows, strict=True)])
    assert by_appearance(groups.of_row.tolist()) == by_appearance(rows)
    assert groups.firsts.take(groups.of_row).tolist() == list(map(rows.index, rows))


def test_hashes_that_all_want_one_slot_are_told_apart():
    hashes = np.array([2**64 - 1 - n % 50 for n in range(200)], np.uint64)
    numbering = Numbering()
    assert groups_by(hashes).of_row.tolist() == by_appearance(hashes.tolist())
    assert numbering.add(hashes[:30]).firsts.tolist() == list(range(30))
    assert numbering.add(hashes).of_row.tolist() == by_appearance(hashes.tolist())


@pytest.mark.parametrize("run", [1, 12])
def test_accounts_keep_their_numbers_from_block_to_block(run):
    accounts = np.random.default_rng(run).integers(0, 300_000, 400_000).repeat(run)[:2_000_000]
    hashes, numbering = hashes_of(pl.DataFrame({"a": accounts}).cast(pl.String)), Numbering()
    blocks = [numbering.add(each) for each in np.array_split(hashes, 7)]
    numbers = np.concatenate([each.of_row for each in blocks])
    assert numbers.tolist() == by_appearance(accounts.tolist())
    assert sum(len(each.firsts) for each in blocks) == numbers.max() + 1


def test_accounts_keep_their_numbers_when_a_few_come_and_go_each_month():
    rng, accounts, months = np.random.default_rng(0), np.arange(50_003), []
    for month in range(1, 5):
        months.append(accounts)
        accounts = np.delete(accounts, rng.integers(0, len(accounts), 200))
        joining = np.arange(300) + month * 100_000
        accounts = np.insert(accounts, rng.integers(0, len(accounts), 300), joining)
    numbering = Numbering()
    blocks = [numbering.add(hashes_of(pl.DataFrame({"a": each}))) for each in months]
    numbers = np.concatenate([each.of_row for each in blocks])
    assert numbers.tolist() == by_appearance(np.concatenate(months).tolist())
