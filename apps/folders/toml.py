"""Reading a TOML file as a record, with each error at its row and column."""

import re
import tomllib
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, TypeVar, cast

from pydantic_core import ErrorDetails, ValidationError

from apps.folders.from_toml import build, validator_of
from apps.ratemaking.problems import unknown
from apps.tables.errors import Fault, Place, ReadError, unreadable
from apps.tables.text import decode

MAX_BYTES = 2_000_000

_Record = TypeVar("_Record")

_TOKEN = re.compile(
    r"""(?P<skip>\#[^\n]*|[ \t]+)"""
    r"""|(?P<string>\"\"\"(?:\\.|[^\\])*?\"{3,5}|'''.*?'{3,5}|"(?:\\.|[^"\\\n])*"|'[^'\n]*')"""
    r"""|(?P<word>[\w:+-]+)|(?P<mark>.)""",
    re.DOTALL,
)
_EXPECTED = {
    "string_type": "text in quotation marks",
    "bool_type": "true or false",
    "bool_parsing": "true or false",
    "tuple_type": "a list in square brackets",
    "dict_type": "a table",
}


@dataclass(frozen=True, slots=True)
class TomlFile:
    name: str
    text: str

    def has(self, *path: str) -> bool:
        return path in _key_positions(self.text)

    def place(self, path: Sequence[str]) -> Place:
        """Where a key is, or failing that, the nearest table that would hold it."""
        positions = _key_positions(self.text)
        for length in range(len(path), 0, -1):
            if (offset := positions.get(tuple(path[:length]))) is not None:
                row = self.text.count("\n", 0, offset) + 1
                column = offset - self.text.rfind("\n", 0, offset)
                return Place(self.name, row, column, ".".join(path))
        return Place(self.name, 1, 1, ".".join(path))


def read_toml(
    name: str, data: bytes, record: type[_Record], /, **given: Any
) -> tuple[_Record, TomlFile]:
    if len(data) > MAX_BYTES:
        raise unreadable(Place(name), f"A TOML file may be {MAX_BYTES // 1_000_000} MB at most.")
    file = TomlFile(name, decode(name, data).replace("\xa0", " "))
    try:
        document = tomllib.loads(file.text, parse_float=Decimal)
    except (ValueError, RecursionError) as error:
        raise _syntax_error(file, str(error)) from None
    try:
        table = validator_of(cast(Hashable, record)).validate_python(document)
        return build(record, table, **given), file
    except ValidationError as error:
        raise ReadError(_fault(file, each) for each in error.errors()) from None


def _syntax_error(file: TomlFile, message: str) -> ReadError:
    lines = file.text.split("\n")
    row, column = len(lines), 1
    if match := re.search(r" \(at line (\d+), column (\d+)\)", message):
        row, column, message = int(match[1]), int(match[2]), message[: match.start()]
    line = lines[row - 1].strip()
    if re.search("[“”‘’]", line):
        message = "Curly quotation marks are not TOML; use straight ones"
    return unreadable(Place(file.name, row, column), f"{message}: {line}" if line else message)


def _fault(file: TomlFile, error: ErrorDetails) -> Fault:
    path = [str(part) for part in error["loc"] if part != "[key]"]
    context: dict[str, Any] = error.get("ctx", {})
    kind, given = error["type"], error["input"]
    if kind == "unknown_key":
        path, message = [*path, context["key"]], context["text"]
    elif kind == "missing":
        message = f"{path[-1]} is missing."
    elif kind == "literal_error":
        message = unknown(
            "unit" if "'m3'" in context["expected"] else "value",
            str(given),
            re.findall(r"'(\w+)'", context["expected"]),
        )
    elif kind == "value_error":
        message = str(context["error"])
    elif kind in _EXPECTED:
        message = f"This must be {_EXPECTED[kind]}."
    else:
        message = f"{error['msg']}."
    return Fault(file.place(path), message)


def _key_positions(text: str) -> dict[tuple[str, ...], int]:
    """The offset of each key's first mention in valid TOML, which `tomllib` does not keep.

    A string in a list counts as a key of that list, so that `hold = ["fixed"]` has hold.fixed.
    """
    positions: dict[tuple[str, ...], int] = {}
    table: tuple[str, ...] = ()
    path = table
    nesting: list[tuple[str, tuple[str, ...]]] = []
    in_key, in_header = True, False
    for token in _TOKEN.finditer(text):
        word = token[0]
        if token.lastgroup in ("string", "word"):
            if in_key:
                path = (*path, word.strip("\"'"))
                positions.setdefault(path, token.start())
            elif token.lastgroup == "string":
                positions.setdefault((*path, word.strip("\"'")), token.start())
        elif word == "\n" and not nesting:
            table = path if in_header else table
            path, in_key, in_header = table, True, False
        elif word == "[" and in_key:
            path, in_header = (), True
        elif word == "=":
            in_key = False
        elif word in ("[", "{"):
            nesting.append((word, path))
            in_key = word == "{"
        elif word in ("]", "}") and nesting:
            path, in_key = nesting.pop()[1], False
        elif word == "," and nesting:
            path, in_key = nesting[-1][1], nesting[-1][0] == "{"
    return positions
