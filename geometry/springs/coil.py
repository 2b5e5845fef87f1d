"""Helical springs whose radius, wire and material vary along the wire.

Every function takes the winding angle φ. The active turns run from 0 to 2π · turns, and dead ones go on beyond both
ends with the radius and the wire of the last active one.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from tredgold.geometry.numerics import Array, Two, smoothstep
from tredgold.geometry.placement import cartesian

from .ends import END_FORMS, SEAT_TURNS, EndForm, EndType, closed_pitch

Shape = Literal["parabolic", "conical", "cylindrical"]
SectionLaw = Literal["exponential", "parabolic"]
End = Literal["clamped", "pinned", "free"]
Hand = Literal["right", "left"]
_BLEND = 0.1 * math.tau
"""The pitch and the taper set in over this angle before and after the first active point."""
_TIGHT, _SLENDER = 12, 16
"""Mean spring indices. From the second on, the wire's curvature changes the rate by under 0.3 %, and is left out as in
the literature on slender springs. It fades out between the two, so that no result jumps."""


def _ramp(x: Array, blend: float) -> Two[Array]:
    """max(x, 0) with its corner rounded, and its slope."""
    t = np.clip((x + blend) / (2 * blend), 0, 1)
    return 2 * blend * (t**3 - t**4 / 2) + np.maximum(x - blend, 0), smoothstep(t)


@dataclass(frozen=True)
class Spring:
    """mm and degrees. A conical spring's radius runs straight through `middle_radius` to `end_radius` at the top."""

    middle_radius: float
    end_radius: float
    shape: Shape
    turns: float
    wire_diameter: float
    helix_angle: float | None = None
    """The rise per radian is then R(φ) · tan α."""
    pitch: float = 0.0
    """Without a helix angle, the rise of every active turn."""
    section_law: SectionLaw = "exponential"
    section_beta: float = 0.0
    material_beta: float = 0.0
    ends: Two[End] = ("clamped", "clamped")
    end_type: EndType = "open"
    dead_turns: float = 0.0
    """At each end."""
    hand: Hand = "right"

    @property
    def angle(self) -> float:
        return 2 * math.pi * self.turns

    @property
    def total_turns(self) -> float:
        return self.turns + 2 * self.dead_turns

    @property
    def span(self) -> Two[float]:
        """φ of the wire's two tips."""
        return -math.tau * self.dead_turns, self.angle + math.tau * self.dead_turns

    @property
    def form(self) -> EndForm:
        return END_FORMS[self.end_type]

    @property
    def lifted(self) -> float:
        """The angle of each dead end that stands clear of its seat, next to the active turns."""
        return math.tau * min(max(self.dead_turns - SEAT_TURNS, 0), 1 - SEAT_TURNS)

    @property
    def rests(self) -> bool:
        """Whether the first and the last active point lie on a closed turn."""
        return self.form.closed and self.dead_turns >= 1

    @property
    def rest_points(self) -> Array:
        """Under the first active point, and over the last."""
        return self.place(np.array([[0.0, -1.0], [0.0, 1.0]]), np.array([0, self.angle]))

    @property
    def is_even(self) -> bool:
        """Whether all active turns are alike."""
        even_wire = self.section_beta == float(self.section_law == "parabolic")
        return self.end_radius == self.middle_radius and even_wire and not self.material_beta

    @cached_property
    def tightness(self) -> float:
        """How far the wire's curvature counts, from 0 to 1. Its effect goes with 1 / w² at the spring index w, and each
        piece of wire weighs by its share of the travel."""
        phi, lengths = self.samples()
        R, d = self.radius(phi), self.diameter(phi)
        travel = lengths * R**2 / (d**4 * self.grading(phi))
        mean_index = np.average((d / (2 * R)) ** 2, weights=travel) ** -0.5
        return float(smoothstep((_SLENDER - mean_index) / (_SLENDER - _TIGHT)))

    @cached_property
    def active(self) -> "Spring":
        """Those turns alone, as the formulas know them."""
        return replace(self, end_type="open", dead_turns=0.0)

    @cached_property
    def _radius(self) -> np.polynomial.Polynomial:
        x = np.polynomial.Polynomial([-1, 2 / self.angle])
        return self.middle_radius + (self.end_radius - self.middle_radius) * x ** (1 if self.shape == "conical" else 2)

    @cached_property
    def _rise(self) -> np.polynomial.Polynomial:
        """Per radian."""
        if self.helix_angle is None:
            return np.polynomial.Polynomial([self.pitch / math.tau])
        return self._radius * math.tan(math.radians(self.helix_angle))

    def _wound(self, phi: Array) -> Two[Array]:
        """The angle of the active turns that lies before φ, and its slope."""
        if not self.dead_turns:
            return phi, np.ones_like(phi)
        blend = min(_BLEND, self.angle / 2)
        (entered, rising), (left, falling) = _ramp(phi, blend), _ramp(phi - self.angle, blend)
        return entered - left, rising - falling

    def _dead_rise(self, phi: Array) -> Array:
        """Per radian, at the nearer end."""
        ends = np.array([0, self.angle])
        closed = [closed_pitch(*each) / math.tau for each in zip(self.diameter(ends), self._radius(ends), strict=True)]
        start, end = closed if self.form.closed else self._rise(ends)
        return np.where(phi < self.angle / 2, start, end)

    def _climbed(self, phi: Array) -> Array:
        """From the first active point."""
        wound = self._wound(phi)[0]
        return self._rise.integ()(wound) + (self._dead_rise(phi) * (phi - wound) if self.dead_turns else 0.0)

    @cached_property
    def _faces(self) -> Two[float]:
        """Where the spring's two ends lie, from the first active point."""
        tips = np.array(self.span)
        low, high = self._climbed(tips) + self.form.overhang * self.diameter(tips) * [-1, 1]
        return float(low), float(high)

    @property
    def free_length(self) -> float:
        return self._faces[1] - self._faces[0]

    @property
    def _lift(self) -> float:
        """The spring stands on z = 0; but an open one that is given by its helix angle starts there with its centre."""
        return 0.0 if self.helix_angle and self.end_type == "open" else -self._faces[0]

    @property
    def _mirror(self) -> Array:
        return np.array([1.0, 1.0 if self.hand == "right" else -1.0, 1.0])

    def radius(self, phi: ArrayLike) -> Array:
        return np.asarray(self._radius(self._wound(np.asarray(phi, float))[0]))

    def centre(self, phi: Array) -> Array:
        return cartesian(self.radius(phi), phi, self._climbed(phi) + self._lift) * self._mirror

    def velocity(self, phi: Array) -> Array:
        """d centre / dφ; its length is ds/dφ."""
        wound, slope = self._wound(phi)
        rise = self._rise(wound) * slope + (self._dead_rise(phi) * (1 - slope) if self.dead_turns else 0.0)
        outward = cartesian(self._radius.deriv()(wound) * slope, phi)
        return (outward + cartesian(self._radius(wound), phi + math.pi / 2, rise)) * self._mirror

    def diameter(self, phi: Array) -> Array:
        share = self._wound(phi)[0] / self.angle
        if self.section_law == "exponential":
            return self.wire_diameter * np.exp(-self.section_beta * share)
        return self.wire_diameter * (self.section_beta + (1 - self.section_beta) * (1 - 2 * share) ** 2)

    def grading(self, phi: Array) -> Array:
        """Young's modulus and density over their values at the start."""
        return np.exp(-self.material_beta * self._wound(phi)[0] / self.angle)

    def _section_axes(self, phi: Array) -> Two[Array]:
        """Outward and upward, as long as the wire's radius."""
        tangent = self.velocity(phi) * self._mirror
        up = np.cross(cartesian(1.0, phi), tangent)
        scale = self.diameter(phi)[..., None] / 2 * self._mirror
        out, up = (scale * axis / np.linalg.norm(axis, axis=-1, keepdims=True) for axis in (np.cross(tangent, up), up))
        return out, up

    def place(self, across: Array, phi: Array) -> Array:
        """Points of the round wire, from positions (..., 2) in its section of radius 1: outward and upward."""
        out, up = self._section_axes(phi)
        return self.centre(phi) + across[..., :1] * out + across[..., 1:] * up

    def grinding(self, phi: Array) -> Array:
        """How far below the wire's centre the ground face cuts a section, or above it in the upper half of the spring.
        It is in the wire's radii, and 1 where nothing is ground."""
        if not self.form.ground:
            return np.ones_like(phi)
        z = self.centre(phi)[..., 2]
        clear = np.where(phi < self.angle / 2, z, self.free_length - z)
        return np.minimum(clear / self._section_axes(phi)[1][..., 2], 1)

    def area(self, phi: Array) -> Array:
        """Of the wire's section, less what is ground off."""
        cut = np.arccos(np.clip(self.grinding(phi), -1, 1))
        return self.diameter(phi) ** 2 / 4 * (math.pi - cut + np.sin(cut) * np.cos(cut))

    def place_ground(self, across: Array, phi: Array) -> Array:
        """As `place`, with each section drawn together into what the grinding leaves of it."""
        if not self.form.ground:
            return self.place(across, phi)
        flip = np.stack([np.ones_like(phi), np.where(phi < self.angle / 2, 1.0, -1.0)], axis=-1)
        points = self.place(flip * _into_segment(flip * across, self.grinding(phi)), phi)
        points[..., 2] = np.clip(points[..., 2], 0, self.free_length)
        return points

    def samples(self, span: Two[float] | None = None) -> tuple[Array, Array]:
        """Gauss points along the active turns or a `span`, and the length that each stands for."""
        (start, stop), (x, w) = span or (0.0, self.angle), np.polynomial.legendre.leggauss(4)
        count = math.ceil(8 * (stop - start) / math.tau) + 8
        phi = start + ((np.arange(count)[:, None] + (x + 1) / 2) * (stop - start) / count).ravel()
        return phi, np.tile(w, count) * (stop - start) / count / 2 * np.linalg.norm(self.velocity(phi), axis=1)


def _into_segment(across: Array, depth: Array) -> Array:
    """Map the unit disc onto its part above y = −depth. Once the chord is longer than a quarter of the rim, it takes
    the lowest quarter, so that a mesh has its corners at the chord's ends."""
    x, y = np.moveaxis(across, -1, 0)
    radius, from_below, quarter = np.hypot(x, y), np.abs(np.arctan2(x, -y)), np.pi / 4
    corner = np.maximum(np.arccos(np.clip(depth, -1, 1)), quarter)
    on_arc = corner + (from_below - quarter) * (np.pi - corner) / (np.pi - quarter)
    flat = from_below < quarter
    rim_x = np.where(flat, np.sin(from_below) * np.sin(corner) / np.sin(quarter), np.sin(on_arc))
    rim_y = np.maximum(-np.cos(np.where(flat, from_below, on_arc)), -depth)
    middle, share = (1 - depth) / 2, radius**2
    # The inside only shrinks, so that its elements keep their angles.
    shrunk = x * np.where(depth < 0, np.sin(corner), 1), y * (1 - middle)
    drawn = np.sign(x) * radius * rim_x, radius * (rim_y - middle)
    new_x, new_y = (share * near + (1 - share) * far for near, far in zip(drawn, shrunk, strict=True))
    return np.stack([new_x, middle + new_y], axis=-1)
