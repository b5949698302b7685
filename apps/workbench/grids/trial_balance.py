"""A general ledger's trial balance, as the lines of a study."""

import re
from collections.abc import Collection, Sequence
from decimal import Decimal

from apps.folders import layout
from apps.ratemaking.graph.display import counted, listed, plain
from apps.ratemaking.records.study import COST_KINDS
from apps.tables.columns import Column, folded
from apps.tables.numbers import parse_number
from apps.workbench.grids.sheet import Cells

_OWN = {each.name: each for each in layout.TABLES["costs"].columns}
_SPELLINGS = {
    "account": "acct, acct., account no, account no., account #, account number, gl account, "
    "gl, g/l, gl no, gl no., gl #, gl code, gl number, g/l account, account code, acct no, acct #",
    "label": "name, account name, account description, account title, description",
    "balance": "balance, net, net balance, closing balance, ending balance",
    "debit": "debit, debits, dr",
    "credit": "credit, credits, cr",
}
HEADINGS = {
    folded(spelling): _OWN.get(name, Column(name, "number", units=_OWN["amount"].units))
    for name, spellings in _SPELLINGS.items()
    for spelling in spellings.split(", ")
}
_CREDITS = {
    folded(name) for kind in ("other_revenue", "revenue") for name in (kind, COST_KINDS[kind])
}


def as_lines(
    pasted: Sequence[Cells], lines: Sequence[Cells], assets: Collection[str], remarks: list[str]
) -> list[Cells]:
    """Rows that name no line are matched by account. A study has revenue as positive amounts."""
    by_account: dict[str, list[Cells]] = {}
    for line in lines:
        by_account.setdefault(line.get("account") or line.get("line", ""), []).append(line)
    found, split, held, new = [], [], [], []
    for row in (each for each in pasted if each.get("line") or each.get("account")):
        account = row.get("account", "")
        own = by_account.get(account, [])
        if row.get("line"):
            own = [each for each in lines if each.get("line") == row["line"]]
        elif account in assets and not own:
            held.append(account)
            continue
        elif own[1:]:
            split.append(account)
            continue
        else:
            row["line"] = own[0].get("line", "") if own else re.sub(r"[^\w.-]+", "-", account)
            new += [] if own or row.get("kind") else [account]
        kind = row.get("kind") or (own[0].get("kind", "") if own else "")
        found.append(_with_amount(row, is_credit=folded(kind) in _CREDITS))
    if not (found or split or held):
        raise ValueError("Each row needs a line or an account.")
    negative = [
        r["account"]
        for r in found
        if r.get("account") in new and r.get("amount", "")[:1] in ("-", "(")
    ]
    named = {
        *(each["line"] for each in found),
        *(e.get("line") for a in split for e in by_account[a]),
    }
    kept = [each.get("line", "") for each in lines if each.get("line") not in named]
    for codes, remark in (
        (
            new,
            "Give a kind and a factor to the new {}, or clear those that are no part of the study.",
        ),
        (negative, "If {} is revenue, make its amount positive."),
        (split, "Enter {} by hand: each has several lines."),
        (held, "The assets table already has {}."),
        (kept, "Not in the block, and so unchanged: {}."),
    ):
        remarks += [remark.format(_some(codes))] if codes else []
    return found


def _some(codes: Sequence[str]) -> str:
    return listed([*codes[:8], *([counted(len(codes) - 8, "other")] if codes[8:] else [])])


def _with_amount(row: Cells, *, is_credit: bool) -> Cells:
    """Debits less credits, or the other way round for revenue."""
    sides = {name: row.pop(name) for name in ("balance", "debit", "credit") if name in row}
    if sides and "amount" not in row:
        balance, debit, credit = (
            _number(row, sides.get(name, "")) for name in ("balance", "debit", "credit")
        )
        is_split = "debit" in sides or "credit" in sides
        net = debit - credit if is_split and "balance" not in sides else balance
        row["amount"] = plain(
            abs(net) if is_credit and not is_split else -net if is_credit else net
        )
    return row


def _number(row: Cells, text: str) -> Decimal:
    try:
        return parse_number(text, ".") if text.strip("$ -–") else Decimal(0)
    except ValueError as error:
        raise ValueError(f"Account {row.get('account') or row['line']}: {error}") from None
