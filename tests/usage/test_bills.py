import numpy as np
import pytest

from apps.usage.bills import bills_of

ROWS = 20_000
VARIANTS = np.array([0, 1, 0, 2, 3])  # by kind
IS_PLAIN = np.array([True, True, True, False])


def shard(most, dtype=np.int64):
    """One kind is rare, the last has a contract, and a few volumes are negative or huge."""
    rng = np.random.default_rng(most)
    kind = rng.choice(5, ROWS, p=[0.5, 0.3, 0.149, 0.001, 0.05])
    volume = rng.integers(0, most, ROWS).astype(dtype)
    volume[5:9] = -1, -(2**62), 2**63 - 1, most
    return kind, {"quantity": volume, "demand": rng.integers(1, 4, ROWS) * (kind == 4)}


@pytest.mark.parametrize("dtype", [np.int64, object])
@pytest.mark.parametrize("most", [1, 200, 30_000, 2**50])
def test_a_rows_bill_has_its_variant_and_its_quantities(most, dtype):
    kind, columns = shard(most, dtype)
    bills = bills_of(kind, columns, VARIANTS, IS_PLAIN)
    assert bills.variant[bills.of_row].tolist() == VARIANTS[kind].tolist()
    for name, column in columns.items():
        assert bills.quantities[name][bills.of_row].tolist() == column.tolist()
    assert bills.rows.tolist() == np.bincount(bills.of_row).tolist()
    assert bills.rows.all()


@pytest.mark.parametrize("step", [1, 10**9])
def test_repeated_volumes_share_bills_however_large_they_are(step):
    kind, columns = shard(200)
    columns["quantity"][9:] *= step
    assert len(bills_of(kind, columns, VARIANTS, IS_PLAIN).rows) < ROWS / 10
