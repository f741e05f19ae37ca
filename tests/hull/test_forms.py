import jax
import numpy as np
import pytest

from jaxmarine.hull import hydrostatics
from jaxmarine.hull.forms import hull_of_sections, unit_hull


@pytest.mark.parametrize("block", [0.35, 0.55, 0.9])
def test_a_fair_hull_has_its_block_coefficient(block):
    state = jax.jit(hydrostatics)(unit_hull(length=20.0, block_coefficient=block, bow_length=4.0))
    assert (state.block_coefficient, state.waterline_beam) == pytest.approx((block, 1.0), rel=0.02)


def test_a_hull_through_a_wigleys_sections_has_its_volume_and_waterplane():
    x = np.arange(2.5, 100.0, 5.0)
    breadth = 10.0 * (1.0 - (x / 50.0 - 1.0) ** 2)
    state = jax.jit(hydrostatics)(hull_of_sections(x, breadth, breadth * 4.0, draught=6.0, depth=9.0, flare=0.3))
    assert (state.volume, state.waterplane_area) == pytest.approx((4.0 / 9.0 * 6000.0, 2000.0 / 3.0), rel=0.01)
