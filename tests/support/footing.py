"""Adding up every table as its reader would, by the sums that it declares."""

from decimal import Decimal

EXACT = Decimal("1e-12")  # what a division leaves in the last of a decimal's digits


def tables_of(result):
    return [*result.schedules, *([result.impact.table] if result.impact else [])]


def footing_faults(result):
    return [
        (table.title, *fault) for table in tables_of(result) for fault in _faults(table, result)
    ]


def _faults(table, result):
    grid = [[result[c.figure] if c.figure else None for c in row.cells] for row in table.rows]

    def misses(numbers, rule):
        worked = sum(numbers[at] or 0 for at in rule.adds) - sum(
            numbers[at] or 0 for at in rule.less
        )
        return numbers[rule.total] is not None and abs(numbers[rule.total] - worked) > EXACT

    for rule in table.down:
        if not table.summed:
            yield "no column is summed", rule.total
        for column in table.summed:
            if misses([numbers[column] for numbers in grid], rule):
                yield table.rows[rule.total].cells[0].text, table.columns[column]
    for rule in table.across:
        for row, numbers in zip(table.rows, grid, strict=True):
            if misses(numbers, rule):
                yield row.cells[0].text, table.columns[rule.total]

    declared = {rule.total for rule in table.down}
    for at, row in enumerate(table.rows):
        if row.cells[0].text.startswith("Total") and at and at not in declared:
            yield row.cells[0].text, "is not declared as a sum"
    for at, name in enumerate(table.columns):
        if name in ("Change", "Change ($)") and at not in {rule.total for rule in table.across}:
            yield name, "is not declared as a difference"
