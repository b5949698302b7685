"""The names that Ratecase gives its files. A shared bucket holds other programs' files too."""

import re

STAGED = "staged"
PROBE = "probe"

_RANDOM_ENDING = r"\.[0-9a-f]{8}"
# By top folder, the form of the rest of a name.
_LASTING = {
    "documents": rf"[0-9a-f]{{2}}/[0-9a-f]{{12}}-.+{_RANDOM_ENDING}",
    "uploads": r"[0-9a-f]{64}",
    "usage": rf"[0-9a-f]{{32}}/.+{_RANDOM_ENDING}",
}
_OWN = _LASTING | {STAGED: r"[0-9a-f]{32}"}

LASTING_FOLDERS = tuple(_LASTING)  # those that a backup holds


def is_own(name: str) -> bool:
    """Whether Ratecase could have stored a file of this name. It copies and deletes no other."""
    folder, _, rest = name.partition("/")
    if folder in _OWN:
        return bool(re.fullmatch(_OWN[folder], rest))
    return bool(re.fullmatch(PROBE + _RANDOM_ENDING, name))
