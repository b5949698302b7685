from apps.ratemaking.graph.figures import OPERATIONS, Step


def evaluate(figures, changed):
    """Work every figure out again from its formula alone, with some inputs `changed`."""
    numbers = {}

    def number(formula):
        if isinstance(formula, Step):
            return OPERATIONS[formula.operator](*map(number, formula.operands))
        return numbers[formula] if isinstance(formula, str) else formula

    # A figure is named after those it uses, so one pass in order is enough.
    for key, figure in figures.items():
        if figure.formula is None:
            numbers[key] = changed.get(key, figure.number)
        else:
            numbers[key] = number(figure.formula)
    return numbers
