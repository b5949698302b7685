"""What a folder leaves unsaid about the two gas supply accounts."""

from collections.abc import Sequence
from dataclasses import replace

from apps.folders.keys import AreaFile
from apps.folders.places import Places
from apps.ratemaking.records.accounts import GAS_ACCOUNTS, NEW_GAS_ACCOUNTS
from apps.ratemaking.records.area import AreaData


def with_gas_accounts(spec: AreaFile) -> AreaFile:
    """An area that names its price of gas has both accounts, whether or not it lists them."""
    listed = {each.code for each in spec.accounts}
    made = (each for each in NEW_GAS_ACCOUNTS if spec.area.gas_price and each.code not in listed)
    return replace(spec, accounts=(*spec.accounts, *made))


def is_listed(places: Places, *path: str) -> bool:
    """Whether area.toml itself has an account, or one of an account's keys."""
    return places.area is not None and places.area.has("accounts", *path)


def with_signs_as_fixed(
    data: AreaData, places: Places, frozen: Sequence[tuple[AreaData, Places]]
) -> AreaData:
    """Keep the sign that closed months and filed figures were worked in.

    Ratecase writes every account's sign. Earlier versions left out the default, and worked the gas
    supply accounts as credit accounts whatever their sign. So one with no sign is a credit account
    if the folder has its closed figures, or if a `frozen` adjustment gives it no sign either.
    """

    def is_unsigned(code: str, where: Places) -> bool:
        return is_listed(where, code) and not is_listed(where, code, "positive")

    def is_fixed(code: str) -> bool:
        filed = (where for each, where in frozen if any(f.gas_supply for f in each.filings))
        is_closed = any(each.account == code for each in data.closed)
        return is_closed or any(is_unsigned(code, where) for where in filed)

    debits = (a.code for a in data.accounts if a.code in GAS_ACCOUNTS and a.positive == "debit")
    fixed = [code for code in debits if is_unsigned(code, places) and is_fixed(code)]
    accounts = (replace(a, positive="credit") if a.code in fixed else a for a in data.accounts)
    return replace(data, accounts=tuple(accounts))
