"""A plot as the page takes it. This needs no Matplotlib, so another process can do the drawing."""

import base64
from dataclasses import dataclass


@dataclass(frozen=True)
class Drawn:
    """The fields are those of `Plot`."""

    title: str
    caption: str
    svg: str
    is_half: bool
    leading: bool
    steps: tuple[float, float] | None

    def data_uri(self) -> str:
        return "data:image/svg+xml;base64," + base64.b64encode(self.svg.encode()).decode()
