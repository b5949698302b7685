"""What the application says of claims."""

from collections.abc import Iterator

from apps.ratemaking.methods.claims.inputs import ZFactor
from apps.ratemaking.methods.wording import Wording
from apps.ratemaking.tariff.placeholders import literal


class ZFactorWording(Wording[tuple[ZFactor, ...]]):
    section, results = "incentive", "z_factor/.*/eligible"

    def paragraphs(self) -> Iterator[str]:
        for claim in self.settings:
            key = f"z_factor/{claim.code}"
            yield (
                f"{literal(claim.label)} is claimed as a Z-factor at [[{key}/amount]], of which "
                f"[[{key}/eligible]] is eligible."
            )


class CapitalWording(Wording[object]):
    section, results = "incentive", "capital/eligible"

    def paragraphs(self) -> Iterator[str]:
        yield (
            "Of a capital budget of [[input/capital/budget]], [[capital/eligible]] is eligible "
            "as incremental capital."
        )
