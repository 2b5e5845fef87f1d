"""Rating a case's pair: by its standard, and by the segment model where the load is uneven."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from tredgold.geometry.frozen import cached_property, frozen
from tredgold.geometry.gears.meshing import Meshing
from tredgold.geometry.numerics import Array, np
from tredgold.pipeline.case.kinds.gears import GearCase
from tredgold.pipeline.results.record import Record, record
from tredgold.pipeline.results.result import plain
from tredgold.validation.analytic.materials.steels import as_steel, elastic_warnings, require_modulus, strength_warnings
from tredgold.validation.analytic.rating.given import GearGiven, Given
from tredgold.validation.analytic.rating.rated import Duty, RatedMeshing
from tredgold.validation.analytic.rating.result import Rating, Standard
from tredgold.validation.analytic.standards import STANDARDS

from .pair import NAMES, field_names, per_gear

if TYPE_CHECKING:
    from tredgold.validation.analytic.face_load import FaceLoad

_STAND_INS = ("K_v", "Z_v", "Z_NT", "Y_NT")
"""Factors whose default only stands in for a missing speed or life. They are no part of the case."""


@frozen
class PairRating:
    rated: RatedMeshing
    standard: Standard
    rating: Rating
    record: Record
    position: float
    """At which the segment model takes the teeth."""

    @cached_property
    def segment(self) -> "FaceLoad | None":
        """The segment model under the pair's own misalignment and crowning."""
        return self._across_the_face(None) if self.rated.meshing.uneven else None

    @cached_property
    def spread(self) -> "FaceLoad | None":
        """The segment model under `load.face_distribution`."""
        distribution = self.rated.duty.face_distribution
        return self._across_the_face(np.array(distribution)) if distribution else None

    def _across_the_face(self, distribution: Array | None) -> "FaceLoad | None":
        meshing, torque = self.rated.meshing, self.rated.duty.torque
        if not is_spur(meshing):
            return None
        from tredgold.validation.analytic.face_load import face_load

        return face_load(meshing, torque, self.position, distribution, self.rating.stiffness.c_prime)


def _options(case: GearCase) -> dict[str, Any]:
    """The keys of [load] and [rating] that belong to the duty."""
    wanted = field_names(Duty)
    return {key: value for key, value in (vars(case.load) | vars(case.rating)).items() if key in wanted}


def _factors(case: GearCase) -> dict[str, Any]:
    options = field_names(Duty) | {"standard"}
    return {symbol: value for symbol, value in vars(case.rating).items() if value is not None and symbol not in options}


def rate_pair(case: GearCase, meshing: Meshing, position: float) -> PairRating:
    """Of a case with a torque."""
    require_modulus(as_steel(partner.member.material) for partner in meshing.partners)
    factors, duty, standard = _factors(case), Duty(**_options(case)), STANDARDS[case.rating.standard]
    given = Given(**{symbol: value for symbol, value in factors.items() if not isinstance(value, tuple)})
    by_gear = {name: GearGiven(**own) for name, own in zip(NAMES, per_gear(case.rating, GearGiven), strict=True)}
    rated = RatedMeshing(meshing, duty, given, by_gear)
    rating = standard.rate(rated)
    return PairRating(rated, standard, rating, record(rating, factors), position)


def is_spur(meshing: Meshing) -> bool:
    return not (meshing.overlap_ratio or meshing.path.side.on_cone)


def analytic_result(pair: PairRating) -> dict[str, Any]:
    method = "standard" if pair.rated.meshing.symmetric else "extension of the standard to asymmetric teeth"
    analytic = {"standard": pair.standard.name} | pair.record.as_result() | {"root_method": method}
    if segment := pair.spread or pair.segment:
        analytic["segment"] = {key.replace("_driven", "_wheel"): value for key, value in plain(segment).items()}
    return analytic


def default_factors(case: GearCase, pair: PairRating) -> dict[str, object]:
    """The keys of [rating] whose defaults were used."""
    keys, used = type(case.rating).model_fields, {}
    for symbol, value in pair.record.values.items():
        if pair.record.origins[symbol] == "default" and symbol in keys and symbol not in _STAND_INS:
            used[symbol] = tuple(value) if isinstance(value, list) else value
    if "accuracy_grade" in used:
        used["accuracy_grade"] = tuple(map(round, used["accuracy_grade"]))
    return used


def rating_warnings(case: GearCase, pair: PairRating, backlash: float) -> Iterator[str]:
    meshing, name = pair.rated.meshing, pair.standard.name
    yield from pair.record.warnings
    for symbol in _factors(case):
        if symbol not in pair.record.values:
            yield f"rating.{symbol} is given, but this case's rating by {name} has no use for it"
    for gear in pair.rated.gears:
        yield from elastic_warnings(gear.steel)
        yield from strength_warnings(gear.steel)
    if not meshing.symmetric:
        yield f"{name} does not cover asymmetric teeth; the root stress is an extension of it"
    # Unless their thickness is given the teeth are nominal, and nothing says what backlash the real ones have.
    thickness_given = case.gears.backlash is not None or case.gears.thickness_allowance is not None
    if thickness_given and abs(meshing.misalignment) > backlash + meshing.crowning + 1e-9:
        yield (
            "load.misalignment exceeds the backlash, so the coast flanks overlap in the assembly; raise gears.backlash"
        )


def segment_warnings(pair: PairRating) -> Iterator[str]:
    meshing = pair.rated.meshing
    if meshing.overlap_ratio and (meshing.uneven or pair.rated.duty.face_distribution):
        yield (
            "the segment model covers spur gears only; the load across this face comes from the standard "
            "and the FE model"
        )
