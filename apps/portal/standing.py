"""Where a docket stands, in the sentences that its page and the feed share."""

from apps.filings.public_standing import PublicStanding
from apps.ratemaking.dates import long_date


def where_it_stands(standing: PublicStanding) -> str:
    regulator = standing.filing.area.regulator or "regulator"
    if standing.status == "withdrawn":
        return "It was withdrawn, and changes no rate."
    if standing.status == "approved":
        return _approval(standing, regulator)
    if standing.decision:
        return (
            f"The {regulator} decided it on {long_date(standing.decision)}. Its rates apply once "
            "the rate order is issued."
        )
    again = " again" if standing.rescinded else ""
    return f"It is before the {regulator}{again}. Its rates apply only if it is approved."


def _approval(standing: PublicStanding, regulator: str) -> str:
    text = f"The {regulator} approved it"
    if standing.decided:
        text += f" on {long_date(standing.decided)}"
    if standing.is_interim:
        return f"{text} on an interim basis. A later order may change the rates."
    if standing.made_final_by:
        return f"{text}. Its rates have since been made final by {standing.made_final_by}."
    return f"{text}."


def when_rates_start(standing: PublicStanding) -> str:
    """Empty if they never will."""
    if standing.status == "withdrawn":
        return ""
    verb = "are" if standing.status == "approved" else "would be"
    text = f"The rates for {standing.filing.area.name} {verb} effective"
    text += f" {long_date(standing.effective)}"
    if standing.implemented_on > standing.effective:
        text += f", and billed from {long_date(standing.implemented_on)}"
    return f"{text}."
