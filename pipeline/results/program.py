"""Which program made a result."""

import hashlib
from functools import cache
from pathlib import Path


@cache
def program() -> str:
    """A checksum of the code, the same on every platform."""
    digest, root = hashlib.sha256(), Path(__file__).parents[2]
    for package in ("geometry", "meshing", "validation", "pipeline"):
        for file in sorted((root / package).rglob("*.py"), key=Path.as_posix):
            digest.update(file.read_bytes().replace(b"\r\n", b"\n"))
    return digest.hexdigest()
