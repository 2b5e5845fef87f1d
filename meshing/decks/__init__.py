"""Solver decks: one module per format, whose `deck` gives its text piece by piece."""

from pathlib import Path

from tredgold.meshing.model import Model

from . import abaqus, ansys, calculix, keywords, nastran

DECKS = ("model.inp", "model.abaqus.inp", "model.cdb", "model.bdf")


def write_decks(model: Model, folder: Path) -> None:
    shared = list(keywords.nodes_and_elements(model.mesh))
    decks = calculix.deck(model, shared), abaqus.deck(model, shared), ansys.deck(model), nastran.deck(model)
    for name, deck in zip(DECKS, decks, strict=True):
        with (folder / name).open("w", encoding="ascii", newline="\n") as file:
            file.writelines(f"{text}\n" for text in deck if text)
