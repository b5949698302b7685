"""Seeded damage to files, of the kinds that accidents and odd programs do."""

import io
import os
import random
import re
import zipfile

# More rounds, or other seeds: FUZZ_ROUNDS=5000 FUZZ_SEED=7 make test ARGS=tests/fuzz
ROUNDS = int(os.environ.get("FUZZ_ROUNDS", 150))
SEED = os.environ.get("FUZZ_SEED", "0")

VALUES = [
    *(
        "",
        "0",
        "-0",
        "-1",
        "1",
        "0.0",
        "13",
        "101",
        "-100",
        "1e999",
        "1e-999",
        "1e14",
        "NaN",
        "inf",
    ),
    *(
        "999999999999999",
        "0.00000000000000000001",
        "9" * 5000,
        "32768",
        "2147483648",
        "1,5",
        "(",
        "()",
    ),
    *(
        "0000-00-00",
        "0001-01-01",
        "1900-01-01",
        "2199-12-31",
        "9999-12-31",
        "2030-02-30",
        "2030-13",
    ),
    *(
        "1900-01",
        "2199-12",
        "01/02/03",
        "02-29",
        "²",
        "٣",
        "\uff11\uff12",
        "Q5",
        "12:00",
        "true",
        "[]",
        "{}",
    ),
    *(
        "[[]]",
        "[1]",
        '[""]',
        "{ a = 1 }",
        '""',
        '"',
        "'",
        '"\\u0000"',
        "\\",
        "=",
        "a=b=c",
        "/",
        "../x",
    ),
    *("R", "R R", "R/fixed", "total", "Total", "fixed", "N-1", "N-2", "month", "#", "%", "\t", ";"),
    *("\N{RIGHT-TO-LEFT OVERRIDE}", "\N{GRINNING FACE}", "x" * 300, "[[x]]", "<b>", "\r", "\x00"),
]
_WORD = re.compile(rb'"[^"\n]*"|[\w.:/+-]+|(?<=,)(?=,)')


def seeded(name, share=1):
    for number in range(max(int(ROUNDS * share), 1)):
        yield number, random.Random(f"{SEED} {name} {number}")


def text_mutant(rng, content):
    for _ in range(rng.choice([1, 1, 1, 2, 4])):
        lines, words, kind = content.split(b"\n"), list(_WORD.finditer(content)), rng.random()
        if kind < 0.7 and words:
            word, other = rng.choice(words), rng.choice(words)[0]
            value = rng.choice(VALUES).encode()
            if word[0].startswith(b'"') and rng.random() < 0.7:
                value = b'"' + value + b'"'
            content = (
                content[: word.start()] + rng.choice([value, value, other]) + content[word.end() :]
            )
        elif kind < 0.9:
            at = rng.randrange(len(lines))
            lines[at : at + 1] = rng.choice([[], [lines[at]] * 2, [rng.choice(lines)]])
            content = b"\n".join(lines)
        else:
            content = byte_mutant(rng, content)
    return content


def byte_mutant(rng, content):
    for _ in range(rng.choice([1, 1, 3, 10])):
        at = rng.randrange(len(content) + 1)
        ends = [rng.randbytes(1) + content[at + 1 :]] * 6 + [
            b"",
            content[at + 9 :],
            rng.randbytes(4) + content[at:],
        ]
        content = content[:at] + rng.choice(ends)
    return content


def zipped(members):
    with zipfile.ZipFile(content := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, member in members.items():
            archive.writestr(zipfile.ZipInfo(name), member, zipfile.ZIP_DEFLATED)
    return content.getvalue()


def zip_mutant(rng, content):
    """Mostly inside a member, since a damaged container is never opened."""
    if rng.random() < 0.3:
        return byte_mutant(rng, content)
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    name = rng.choice([name for name in members if "theme" not in name and "docProps" not in name])
    return zipped(members | {name: text_mutant(rng, members[name])})
