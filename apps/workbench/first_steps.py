"""The ways to begin a draft that asks for nothing yet, each at the first form that it needs."""

from collections.abc import Iterator

from apps.determinants.models import Study
from apps.filings.models import Filing
from apps.ratemaking.methods import METHODS
from apps.ratemaking.problems import Ref
from apps.workbench.inputs import admin_url
from apps.workbench.sources import form_url
from apps.workbench.steps import Action

_METHODS = {
    "price_cap": "a price cap",
    "cost_of_service": "a rate case",
    "gas_supply": "gas supply",
    "riders": "a rider",
}


def ways_to_begin(filing: Filing) -> Iterator[Action]:
    """A method whose form would be refused for want of determinants is offered once it has them."""
    waiting = [m.name for m in METHODS if m.needs_determinants and not filing.determinants_id]
    if waiting:
        wanted = " or ".join(words for name, words in _METHODS.items() if name in waiting)
        url = form_url(filing.area, Ref("filing", (filing.docket,), "determinants"))
        yield Action(f"Give determinants, for {wanted}", url)
    for name in (each for each in _METHODS if each not in waiting):
        url = admin_url(filing.part(name), "add", filing=filing.pk)
        if name == "cost_of_service" and not filing.area.studies.exists():  # its form names one
            url = admin_url(Study, "add", area=filing.area_id, next=url)
        yield Action(f"Add {_METHODS[name]}", url)
    yield Action("State the rates", filing.grid_url)
