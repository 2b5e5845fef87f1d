"""The plots of a contact analysis."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from . import BLUE, GREEN, GREY, ORANGE, Plot, panels

ACROSS = "Across the face (mm)"
_ROLL = "Roll angle (°)"


def contact_plots(names: Sequence[str], contact: dict[str, Any]) -> list[Plot]:
    return [_pattern(names, contact), _through_the_cycle(names, contact)]


def _pattern(names: Sequence[str], contact: dict[str, Any]) -> Plot:
    figure, (axes,) = panels((ACROSS, "Section diameter (mm)"), height=3.0)
    pressure = np.ma.masked_equal(contact["pattern"]["pressure"], 0)
    top = max(contact["pressure"], 1e-9)
    shown = axes.pcolormesh(
        contact["face_position"],
        contact["pattern"]["diameter"],
        pressure,
        cmap="turbo",
        vmin=0,
        vmax=top,
        rasterized=True,
    )
    axes.grid(False)
    figure.colorbar(shown, ax=axes, label="Pressure (MPa)", fraction=0.09)
    caption = (
        f"The highest pressure that each point of the {names[0]}'s flank meets in a cycle, from the form circle to the "
        f"tip. Away from its edges the peak is {contact['pressure']:.0f} MPa."
    )
    if contact["edge_contact"]:
        caption += " Edges carry load too, and the pressure on them has no bound."
    return Plot("Contact pattern", caption, figure)


def _through_the_cycle(names: Sequence[str], contact: dict[str, Any]) -> Plot:
    over_the_cycle = ("Transmission error (µm)", "Load share of each pair", "Root stress (MPa)", "Peak pressure (MPa)")
    across = ("Mean line load (N/mm)", "Highest root stress (MPa)")
    figure, axes = panels(*((_ROLL, y) for y in over_the_cycle), *((ACROSS, y) for y in across), height=2.7)
    for each in axes:
        each.set_prop_cycle(color=[BLUE, ORANGE, GREEN, "k", GREY])
    error, share, root, pressure, line_load, root_across = axes
    angle, face = contact["roll_angle"], contact["face_position"]
    loads = {each["torque"]: each for each in (contact, *contact["by_torque"])}
    for torque, each in loads.items():
        error.plot(angle, each["transmission_error"], ".-", label=f"{torque:g} N·m")
    if len(loads) > 1:
        error.legend()
    share.plot(angle, np.transpose(contact["load_share"]), ".-")
    root.plot(angle, np.transpose(contact["root_stress_over_cycle"]), ".-")
    root.legend(names)
    pressure.plot(angle, contact["pressure_over_cycle"], ".-")
    line_load.plot(face, contact["line_load"])
    root_across.plot(face, np.transpose(contact["root_stress_across_face"]))
    for each in (line_load, root_across):
        each.set_ylim(0, 1.05 * each.get_ylim()[1])
    caption = (
        f"The transmission error is {contact['transmission_error_range']:.2f} µm peak to peak. The worst root stress "
        f"may lie between two steps. K_Hβ = {contact['K_Hbeta']:.3f} and K_Fβ = {contact['K_Fbeta']:.3f}."
    )
    return Plot("Through the mesh cycle and across the face", caption, figure)
