"""What a line of a bill is for, in a sentence that a customer can follow."""

from collections.abc import Sequence

from apps.ratemaking.dates import long_date
from apps.ratemaking.graph.display import in_sentence, listed
from apps.ratemaking.methods.protocol import Worksheet
from apps.ratemaking.records.tariff import Charge
from apps.ratemaking.tariff.glossary import acronyms_in, spelled_out
from apps.ratemaking.workings import Workings

_BY_BASIS = {
    "month": "A fixed amount each month, whatever you use.",
    "day": "A fixed amount each day, whatever you use.",
    "demand": "Charged on the daily amount of gas in your contract.",
    "minimum": "Brings a small bill up to the least that is charged.",
    "percent": "A percentage of other lines of the bill.",
}
_BY_GROUP = {
    "delivery": "For bringing gas to you through our pipes. It depends on how much you use.",
    "upstream": "For costs that arise before gas reaches our pipes.",
    "carbon": "A charge for greenhouse gas emissions.",
    "supply": "The charge for the gas itself.",
    "service": "A charge for a service.",
}


def explanation(w: Workings, sheet: Worksheet, charges: Sequence[Charge]) -> str:
    """Staff's words, or else standard ones. The `charges` share a line."""
    area, own = w.data.area, [each for each in charges if not each.within] or charges
    charge = max(own, key=lambda each: each.order == w.filing.docket)
    code = "supply" if charge.group == "supply" else charge.code
    if written := area.label("explanation", code):
        return written
    sentences = [sheet.explanations.get(code) or _standard(w, charge)]
    if inner := [in_sentence(each.label) for each in charges if each not in own]:
        sentences.append(f"It includes the {listed(inner)}.")
    for letters in acronyms_in("" if code == "supply" else charge.label):
        if (name := spelled_out(w.data, letters, charge)) in sentences[0] and name:
            sentences[0] = sentences[0].replace(name, f"{name} ({letters})")
        elif name:
            sentences.append(f"{letters} is the {name}.")
        else:
            message = (
                f"The notice prints {charge.label} and does not say what {letters} is. Explain "
                f"{code} in the labels."
            )
            w.warn("notice", message, w.filing.ref("labels"))
    return " ".join(sentences)


def _standard(w: Workings, charge: Charge) -> str:
    if charge.is_adjustment or (charge.group == "delivery" and charge.basis in _BY_BASIS):
        return _BY_BASIS[charge.basis]
    if charge.group == "supply" and charge.conditions.get("supply") == "system":
        return f"{_BY_GROUP['supply']} You pay it only if you buy your gas from us."
    if charge.group != "rider":
        return _BY_GROUP[charge.group]
    what = "credit" if (charge.rate or 0) < 0 else "charge"
    if not charge.until:
        return f"A separate {what}, with no end date set."
    return f"A temporary {what}, until {long_date(charge.until)}."
