"""Getting a folder's files from disk or from a zip, and putting them back."""

import io
import re
import shutil
import tempfile
import zipfile
import zlib
from collections.abc import Iterable, Mapping
from pathlib import Path, PurePosixPath

from apps.tables.errors import Place, unreadable
from apps.tables.writer import encode

MAX_BYTES = 200_000_000

Files = Mapping[str, bytes]  # by path from the folder's root

# area.toml and its tables, filings/*, uploads/*, and the same again under filings/DOCKET/rN/
_OURS = re.compile(
    r"(filings/[^/]+/r\d+/)?((filings/)?[^/.~][^/]*\.(csv|toml|xlsx)|uploads/(\w+/)?[^/.][^/]*)",
    re.I,
)
_DAMAGE = OSError, zipfile.BadZipFile, zlib.error, RuntimeError, NotImplementedError, EOFError


def files_at(path: Path) -> Files:
    try:
        if path.is_dir():
            return _from_directory(path)
        if zipfile.is_zipfile(path):
            return _from_zip(path, path)
    except _DAMAGE as error:
        raise unreadable(Place(str(path)), f"This cannot be read: {error}") from None
    problem = "This is neither a folder nor a zip." if path.exists() else "There is no such folder."
    raise unreadable(Place(str(path)), problem)


def files_in_zip(name: str, content: bytes) -> Files:
    try:
        return _from_zip(Path(name), io.BytesIO(content))
    except (*_DAMAGE, ValueError) as error:
        raise unreadable(Place(name), f"This cannot be read as a zip: {error}") from None


def _check_size(path: Path, sizes: Iterable[int]) -> None:
    if sum(sizes) > MAX_BYTES:
        message = f"An area's files may come to {MAX_BYTES // 1_000_000} MB at most."
        raise unreadable(Place(str(path)), message)


def _from_directory(root: Path) -> Files:
    inside = "*", "filings/*", "uploads/*", "uploads/*/*"
    patterns = *inside, *(f"filings/*/r*/{each}" for each in inside)
    found = {p.relative_to(root).as_posix(): p for each in patterns for p in root.glob(each)}
    paths = {name: path for name, path in found.items() if _OURS.fullmatch(name) and path.is_file()}
    _check_size(root, (path.stat().st_size for path in paths.values()))
    return {name: path.read_bytes() for name, path in sorted(paths.items())}


def _from_zip(path: Path, source: Path | io.BytesIO) -> Files:
    with zipfile.ZipFile(source) as archive:
        members = {each.filename.replace("\\", "/"): each for each in archive.infolist()}
        # A zip is often made of the folder itself, not of its contents.
        areas = [name for name in members if PurePosixPath(name).name.lower() == "area.toml"]
        root = min(areas, key=len, default="")[: -len("area.toml")]
        ours = {
            name.removeprefix(root): member
            for name, member in sorted(members.items())
            if name.startswith(root) and _OURS.fullmatch(name.removeprefix(root))
        }
        _check_size(path, (member.file_size for member in ours.values()))
        return {name: archive.read(member) for name, member in ours.items()}


def as_bytes(texts: Mapping[str, str]) -> dict[str, bytes]:
    return {
        name: encode(text) if name.endswith(".csv") else text.encode()
        for name, text in texts.items()
    }


def write_files(path: Path, files: Files, *, stale: Iterable[str] = ()) -> None:
    """Write a folder or a zip. Everything is staged first, so a full disk changes nothing."""
    path.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=path if path.is_dir() else path.parent, prefix=".") as tmp:
        staged = Path(tmp, "area")
        for name, data in files.items():
            (staged / name).parent.mkdir(parents=True, exist_ok=True)
            (staged / name).write_bytes(data)
        if path.suffix.lower() == ".zip":
            Path(shutil.make_archive(str(staged), "zip", staged)).replace(path)
            return
        for name in files:
            (path / name).parent.mkdir(parents=True, exist_ok=True)
            (staged / name).replace(path / name)
        for name in stale:
            (path / name).unlink()
