"""What the application says of claims."""

from collections.abc import Iterator

from apps.ratemaking.methods.claims.inputs import ZFactor
from apps.ratemaking.methods.wording import Topic, Wording, evidence, topic
from apps.ratemaking.tariff.placeholders import literal

_EVENTS, _CAPITAL = "Unforeseen events (Z-factors)", "Incremental capital"


class ZFactorWording(Wording[tuple[ZFactor, ...]]):
    section, results = "incentive", "z_factor/.*/eligible"
    absent = topic("z-factors", _EVENTS, "This application works out no Z-factor claim.")

    def requests(self) -> Iterator[str]:
        for claim in self.settings:
            if self.result[key := f"z_factor/{claim.code}/eligible"]:
                yield f"accept [[{key}]] as a Z-factor, for {literal(claim.label)}"

    def topics(self) -> Iterator[Topic]:
        claims = (
            f"{literal(claim.label)} is claimed as a Z-factor at [[z_factor/{claim.code}/amount]], "
            f"of which [[z_factor/{claim.code}/eligible]] is eligible."
            for claim in self.settings
        )
        yield topic("z-factors", _EVENTS, *claims)
        for claim in self.settings:
            yield evidence(
                f"z-factor-{claim.code}",
                f"The event: {claim.label}",
                "Describe the event, and show that it caused the cost, that the cost was prudent, "
                "and that it was outside management’s control.",
            )


class CapitalWording(Wording[object]):
    section, results = "incentive", "capital/eligible"
    absent = topic("capital", _CAPITAL, "This application works out no incremental capital.")

    def requests(self) -> Iterator[str]:
        if self.result["capital/eligible"]:
            yield "accept [[capital/eligible]] as incremental capital"

    def topics(self) -> Iterator[Topic]:
        yield topic(
            "capital",
            _CAPITAL,
            "Of a capital budget of [[input/capital/budget]], [[capital/eligible]] is eligible "
            "as incremental capital.",
        )
        yield evidence(
            "capital",
            "Need for the projects",
            "Say why each project is needed and prudent, and why current rates do not fund it.",
        )
