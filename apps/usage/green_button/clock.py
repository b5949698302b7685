"""The days of a Green Button file's own clock."""

from datetime import UTC, date, datetime, timedelta

from apps.ratemaking.dates import YEARS, Month

DAY = 86_400


def moment_of(seconds: int) -> datetime:
    moment = datetime(1970, 1, 1, tzinfo=UTC) + timedelta(seconds=seconds)
    if moment.year not in YEARS:
        raise ValueError(f"A reading is dated {moment.year}.")
    return moment


def local_time(seconds: int, clock: dict[str, str]) -> datetime:
    standard = moment_of(seconds)
    rules = [clock.get(name, "FFFFFFFF").upper() for name in ("dstStartRule", "dstEndRule")]
    if "FFFFFFFF" in rules or not all(int(rule, 16) for rule in rules):
        return standard
    begins, ends = (_changeover(int(rule, 16), standard.year) for rule in rules)
    is_summer = (
        begins < standard.date() <= ends if begins < ends else not ends < standard.date() <= begins
    )
    return standard + timedelta(seconds=int(clock.get("dstOffset") or 0) * is_summer)


def _changeover(rule: int, year: int) -> date:
    """A rule's bits hold a month, a way of choosing its day, a day of it, and a weekday."""
    month, way, day, weekday = (
        Month(year, rule >> 28),
        rule >> 25 & 7,
        rule >> 20 & 31,
        rule >> 17 & 7,
    )
    earliest = {0: day, 1: day, 7: month.last_day.day - 6}.get(way, 7 * (way - 2) + 1)
    first = month.first_day + timedelta(earliest - 1)
    return first + timedelta((weekday - first.isoweekday()) % 7 if way else 0)
