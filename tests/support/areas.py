"""Area folders to test with, held in memory so that a test can change one line of them."""

from decimal import Decimal, getcontext
from functools import lru_cache
from pathlib import Path

from apps.exchange.bundled import SAMPLES
from apps.folders.files import files_at, write_files
from apps.folders.reader import read_folder
from apps.ratemaking.compute import compute

D = Decimal

SAMPLE_FILINGS = {
    "EB-2022-0183": "aylmer",
    "EB-2018-0235": "aylmer",
    "EB-2017-0355": "aylmer",
    "EB-2018-0264": "southern-bruce",
}


# The decimal context is in each key, so that a test of another one is really worked out in it.
@lru_cache(maxsize=32)
def _read(files, context):
    return read_folder(dict(files))


@lru_cache(maxsize=16)
def _compute(files, context, docket):
    folder = _read(files, context).inputs_of(docket)
    with folder.located():
        return compute(folder.case(docket))


class Draft:
    """A folder's files. Each edit returns the folder, so that edits chain."""

    def __init__(self, path, docket):
        self.files = dict(files_at(path))
        self.docket = docket

    @classmethod
    def empty(cls):
        draft = cls.__new__(cls)
        draft.files, draft.docket = {}, ""
        return draft

    def _name(self, name):
        return f"filings/{self.docket}.toml" if name == "filing" else name

    def text(self, name):
        return self.files.get(self._name(name), b"").decode()

    def write(self, name, text):
        self.files[self._name(name)] = text.encode()
        return self

    def change(self, name, old, new):
        assert old in self.text(name), f"{name} does not hold {old!r}"
        return self.write(name, self.text(name).replace(old, new, 1))

    def add(self, name, *lines):
        return self.write(name, self.text(name) + "\n".join(lines) + "\n")

    def set(self, *lines):
        """Add top-level settings to the filing."""
        return self.write("filing", "\n".join(lines) + "\n" + self.text("filing"))

    def remove(self, name):
        del self.files[self._name(name)]
        return self

    def _key(self):
        return tuple(self.files.items()), (getcontext().prec, getcontext().rounding)

    def read(self):
        """Tests share what this and `compute` return, so they must not change it."""
        return _read(*self._key())

    def case(self):
        return self.read().case(self.docket)

    def compute(self):
        return _compute(*self._key(), self.docket)

    def save(self, path):
        write_files(path, self.files)
        return path


def northfield():
    return Draft(Path(__file__).parent / "northfield", "N-2")


def ready_to_file():
    """Northfield, with all that only staff can supply."""
    settings = """statute = "Gas Utilities Act"
authority = "section 12 of that Act"
service_address = "1 Main Street, Northfield"
hearing = "written"
interim_relief = true
signatory = "Director of Rates"
contact = "555-0100"
energy_content"""
    draft = northfield().change("area.toml", "energy_content", settings)
    for code in ("plan", "evidence-inflation", "evidence-account-costs"):
        draft.add("filing", f"[narrative.{code}]", f'text = "Staff wrote of {code}."')
    return draft


def maple():
    return Draft(Path(__file__).parent / "maple", "")


def tamarack(name, docket=""):
    """One of the situations of an invented utility, as format 2 exported it."""
    return Draft(Path(__file__).parent.parent / "between/tamarack" / name, docket)


def closed_gas():
    """Q was approved, the PGCVA was closed through May 2021 at its price, and Q was rescinded."""
    return Draft(Path(__file__).parent / "tamarack-closed-gas", "Q")


def shapes():
    return Draft(Path(__file__).parent / "shapes", "")


def therms():
    return Draft(Path(__file__).parent / "therms", "")


def cedar():
    return Draft(Path(__file__).parent / "cedar", "C-2")


def fernhollow():
    return Draft(SAMPLES / "fernhollow", "FH-2025-07")


def rhode_island():
    return Draft(Path(__file__).parent / "studies/rhode-island", "25-45-GE")


def pge_gas():
    return Draft(Path(__file__).parent / "studies/pge-gas", "A.18-12-009")


def sample(docket="EB-2022-0183"):
    return Draft(SAMPLES / SAMPLE_FILINGS[docket], docket)


def found(result, code):
    return [finding for finding in result.findings if finding.code == code]


def assert_ties_out(figures, printed, at_least=51):
    """Each `agrees` row is within its tolerance, and each `differs` row is outside it."""
    assert len(printed) >= at_least
    wrong = [
        (row.figure, row.printed, figures[row.figure])
        for row in printed
        if (abs(figures[row.figure] - row.printed) <= row.allowance) != (row.expect == "agrees")
    ]
    assert wrong == []
