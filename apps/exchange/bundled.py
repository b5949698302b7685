"""The sample areas that come with Ratecase."""

from pathlib import Path

SAMPLES = Path(__file__).parent / "samples"


def sample_folders() -> list[Path]:
    return sorted(path.parent for path in SAMPLES.glob("*/area.toml"))
