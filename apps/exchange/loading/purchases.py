"""Refusing a purchase whose price and cost disagree, as a folder or an upload enters it."""

from apps.folders.reader import Folder
from apps.ratemaking.ledgers.gas_months import is_closed
from apps.ratemaking.problems import Problem
from apps.ratemaking.records.area import AreaData


def check_purchases(folder: Folder, old: AreaData) -> None:
    """Rows that are already stored, or that the folder has closed, are not being entered."""
    stored = set(old.purchases)
    problems = [
        Problem(each.ref.at("cost"), each.disagreement)
        for each in folder.stated.purchases
        if each.disagreement and each not in stored and not is_closed(folder.stated, each)
    ]
    if problems:
        raise folder.places.error(problems)
