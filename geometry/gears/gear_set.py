"""A gear set: where its members stand as it turns, and the torques that pass between them."""

from itertools import pairwise

from tredgold.geometry.errors import InputError
from tredgold.geometry.frozen import cached_property, frozen
from tredgold.geometry.placement import Placement, turn
from tredgold.geometry.tooth import Flank

from .member import Member, Turning
from .meshing import Meshing


@frozen(eq=False)
class GearSet:
    """One member is the input, and one meshing drives each other member. Both may be listed in any order.

    The set's position is that of the input's first meshing.
    """

    members: tuple[Member, ...]
    meshings: tuple[Meshing, ...]

    def __post_init__(self) -> None:
        names = [member.name for member in self.members]
        if len(set(names)) < len(names):
            raise InputError(f"the members {', '.join(names)} need names that differ")
        for meshing in self.meshings:
            for partner in meshing.partners:
                if partner.member not in self.members:
                    raise InputError(f"the {partner.name} is in a meshing, but no member of the set; add it")
            before = self.source(meshing.driver) or self.driven_by(meshing.driver)[0]
            if meshing.flank is not (before.flank if before.driver is meshing.driver else before.flank.other):
                raise InputError(
                    f"the {meshing.driver.name} turns the other way than its meshing with the {meshing.driven.name} "
                    "says; load the other flank there"
                )
        inputs = [member for member in self.members if self.source(member) is None]
        if len(inputs) != 1 or not 0 < len(self.meshings) == len(names) - 1 == self._count_after(inputs[0]):
            raise InputError(f"of {', '.join(names)}, one must be the input, and one meshing must drive each other")

    def _count_after(self, member: Member) -> int:
        """How many members it drives, directly or through others."""
        return sum(1 + self._count_after(meshing.driven) for meshing in self.driven_by(member))

    def source(self, member: Member) -> Meshing | None:
        """The meshing that drives a member."""
        return next((meshing for meshing in self.meshings if meshing.driven is member), None)

    def driven_by(self, member: Member) -> list[Meshing]:
        return [meshing for meshing in self.meshings if meshing.driver is member]

    def meshings_of(self, member: Member) -> list[Meshing]:
        return [meshing for meshing in self.meshings if member in (meshing.driver, meshing.driven)]

    @cached_property
    def lead(self) -> Meshing:
        """The meshing whose position is the set's."""
        return next(meshing for meshing in self.meshings if self.source(meshing.driver) is None)

    def _pitches_ahead(self, meshing: Meshing) -> int:
        """By how many base pitches the driver's tooth that a position is counted by is ahead of its tooth 0.

        It is the tooth nearest to the pitch point when the set stands at its own.
        """
        at = meshing.driving.position(self.angle(meshing.driver, self.lead.path.pitch_point))
        return round((meshing.path.pitch_point - at) / meshing.path.base_pitch)

    def counted_tooth(self, meshing: Meshing) -> int:
        """The driver's tooth that the meshing's position is counted by. It meets the driven gear's tooth 0."""
        return meshing.flank * self._pitches_ahead(meshing)

    def position_of(self, meshing: Meshing, position: float) -> float:
        """A meshing's position at a position of the set."""
        if meshing is self.lead:
            return position
        of_tooth_0 = meshing.driving.position(self.angle(meshing.driver, position))
        return of_tooth_0 + self._pitches_ahead(meshing) * meshing.path.base_pitch

    def angle(self, member: Member, position: float) -> float:
        """How far a member has turned in its frame."""
        source = self.source(member)
        if source is None:
            return self.lead.driving.angle(position)
        return source.following.angle(self.position_of(source, position))

    def placement(self, member: Member, position: float) -> Placement:
        """Carries a member's gear into the assembly, with the loaded flanks of all meshings touching."""
        source = self.source(member)
        frame = source.tilt @ member.frame if source else member.frame
        return frame @ turn(self.angle(member, position))

    def torque_on(self, member: Member) -> float:
        """N·m about its axis, from outside and from its driver: what it passes on, or what its support holds."""
        source = self.source(member)
        received = -source.flank * self.driving_torque(source) * source.ratio if source else 0.0
        return received + (member.support.torque if isinstance(member.support, Turning) else 0.0)

    def driving_torque(self, meshing: Meshing) -> float:
        """N·m that the driver puts into a meshing without loss, taking its meshings to share evenly."""
        return meshing.flank * self.torque_on(meshing.driver) / len(self.driven_by(meshing.driver))


def gear_train(*members: Member) -> GearSet:
    """External gears of which each drives the next. The first one's torque says which flanks touch."""
    support = members[0].support
    flank = Flank.COAST if isinstance(support, Turning) and support.torque < 0 else Flank.DRIVE
    meshings = []
    for driver, driven in pairwise(members):
        meshings.append(Meshing(driver, driven, flank))
        flank = flank.other
    return GearSet(members, tuple(meshings))
