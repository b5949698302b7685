"""Values that staff gave and that had no effect, each reported as `ignored` at its input.

A setting that counts only in some filings needs a check in one of this package's modules.
`tests/ratemaking/test_every_setting.py` changes each setting in turn, and fails if nothing shows.
"""

from apps.ratemaking.cases.ignored import charges, determinants, settings, study
from apps.ratemaking.cases.ignored.calculation import Calculation
from apps.ratemaking.methods.protocol import Worksheet
from apps.ratemaking.result import Result
from apps.ratemaking.tariff.proposal import Proposal
from apps.ratemaking.workings import Workings

CHECKS = *settings.CHECKS, *study.CHECKS, *charges.CHECKS, *determinants.CHECKS


def check_ignored(w: Workings, sheet: Worksheet, proposal: Proposal, result: Result) -> None:
    done = Calculation(w, sheet, proposal, proposal.tariff(w, w.filing.effective), result)
    for check in CHECKS:
        for each in check(done):
            (w.error if each.moves_money else w.warn)("ignored", each.message, each.ref)
