"""An extract's rows as numbers: each one's customer, kind and scaled quantities."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np
import polars as pl

from apps.tables.errors import Fault
from apps.usage.arrays import Array, column_of, size_of
from apps.usage.grouping import Numbering, hashes_of, mixed
from apps.usage.headings import QUANTITIES, Heading, Layout
from apps.usage.integers import largest
from apps.usage.kinds import MAX_FAULTS, Written
from apps.usage.pieces import UNUSED, Piece
from apps.usage.records import MAX_VOLUME
from apps.usage.sifting import Sifted, faults_at
from apps.usage.volumes import NumberReader, Scaled

MAX_ACCOUNT = 100


class Cutter:
    """It takes the blocks in order."""

    def __init__(self, layout: Layout, roles: Sequence[str], mark: str | None) -> None:
        self.layout, self.mark, self._roles = layout, mark, roles
        self.first_rows: dict[Written, int] = {}  # of the kinds, in the order of their numbers
        self.accounts = pl.Series(dtype=pl.String)  # by customer
        self.faults: list[Fault] = []
        self._kinds, self._customers = Numbering(), Numbering()
        self._readers: dict[str, NumberReader] = defaultdict(lambda: NumberReader(mark))

    def piece(self, sifted: Sifted) -> Piece:
        rows, hashes = sifted.rows, sifted.hashes
        self.faults += sifted.faults
        numbers = {"quantity": self._numbers(rows, "volume", sifted.volume, hashes["volume"])}
        # A contract quantity's kind says only whether it is empty, zero or more.
        kind, states = hashes["texts"], {}
        for basis in (each for each in self._roles if each in QUANTITIES):
            numbers[basis] = own = self._contract(rows, basis)
            states[basis] = rows[basis].is_not_null().to_numpy() * (1 + (own.numbers > 0))
            kind = mixed(kind + states[basis].astype(np.uint64))

        kinds = self._kinds.add(kind)
        firsts = rows[kinds.firsts].iter_rows(named=True) if len(kinds.firsts) else ()
        for at, cells in zip(kinds.firsts.tolist(), firsts, strict=True):
            cells |= {basis: (None, "0", "1")[state[at]] for basis, state in states.items()}
            self.first_rows[tuple(cells[role] for role in self._roles)] = cells["row"]
        kept = "row", "meter", UNUSED
        columns = {each.name: each.rechunk() for each in rows if each.name in kept}
        columns["customer"] = pl.Series(self._customers_of(sifted).astype(np.uint32))
        is_few = len(self.first_rows) <= 2**16
        columns["kind"] = pl.Series(kinds.of_row.astype(np.uint16 if is_few else np.uint32))
        for name, each in numbers.items():
            is_small = size_of(each.numbers) < 2**31
            columns[name] = column_of(each.numbers.astype(np.int32) if is_small else each.numbers)
        return Piece(pl.DataFrame(columns), {name: each.places for name, each in numbers.items()})

    def _customers_of(self, sifted: Sifted) -> Array:
        rows, customers = sifted.rows, self._customers.add(sifted.hashes["account"])
        if len(customers.firsts):
            self.accounts.append(new := rows["account"].gather(customers.firsts))
            if largest(new.str.len_bytes()) > MAX_ACCOUNT:
                long = rows["row"].filter(rows["account"].str.len_bytes() > MAX_ACCOUNT)
                message = f"An account may have {MAX_ACCOUNT} characters at most."
                self.faults += faults_at(self.layout, self.layout.roles["account"], long, message)
        return customers.of_row

    def _contract(self, rows: pl.DataFrame, basis: str) -> Scaled:
        heading = self.layout.roles[basis]
        own = self._numbers(rows, basis, heading, hashes_of(rows[[basis]]))
        if (is_negative := own.numbers < 0).any():
            message = f"{basis} must be from 0 to {MAX_VOLUME:,}."
            self.faults += faults_at(self.layout, heading, rows["row"].filter(is_negative), message)
        return own

    def _numbers(self, rows: pl.DataFrame, role: str, heading: Heading, hashes: Array) -> Scaled:
        numbers = self._readers[role].scaled(rows[role], hashes)
        if numbers.errors:
            bad = rows.filter(pl.col(role).is_in(list(numbers.errors))).head(MAX_FAULTS)
            for row, text in bad.select("row", role).iter_rows():
                self.faults.append(Fault.of(self.layout.place(row, heading), numbers.errors[text]))
        return numbers
