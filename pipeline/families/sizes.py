"""The element sizes of a case, as the meshers of toothed parts take them."""

from tredgold.meshing.sizes import Sizes
from tredgold.pipeline.case.schema import ToothMeshSection


def tooth_sizes(mesh: ToothMeshSection) -> Sizes:
    assert mesh.size and mesh.contact_size and mesh.root_size
    return Sizes(mesh.size, mesh.contact_size, mesh.root_size)
