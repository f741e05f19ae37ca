"""From a case's `[service]` and S-N tables to sea states and curves."""

import jax.numpy as jnp
import numpy as np
import pytest
from support import PATROL_BOAT

from jaxmarine._vessels.planing.build.endurance import build_endurance
from jaxmarine._vessels.planing.build.service import build_service
from jaxmarine._vessels.planing.schema.fatigue import SNTable
from jaxmarine.design.planing.survey import Survey
from jaxmarine.io import InputError, load_case


def service(tmp_path, cells, **keys):
    (tmp_path / "seas.csv").write_text("Hs_m,Tz_s,occurrences\n" + cells)
    changes = {"scatter": str(tmp_path / "seas.csv"), "hours_per_year": 1200, "headings_deg": [180]} | keys
    return build_service(load_case(PATROL_BOAT).updated({f"service.{key}": value for key, value in changes.items()}))


def test_the_limiting_sea_takes_a_sixth_of_the_highest_row_and_headings_share_the_hours(tmp_path):
    keys = {"port_above_hs_m": 1.5, "headings_deg": [180, 90], "heading_shares": [1, 3]}
    found = service(tmp_path, "0.75,5,1\n1.25,6,1\n1.75,7,5\n", **keys)
    np.testing.assert_allclose(found.hs, [0.75, 0.75, 1.25, 1.25, 1.5, 1.5])
    np.testing.assert_allclose(found.exposure / 3600, [150, 450, 125, 375, 25, 75])
    np.testing.assert_allclose(found.heading, np.radians([180, 90] * 3))


@pytest.mark.parametrize(
    ("cells", "keys", "heights"),
    [
        ("0.75,5,1\n1.25,6,1\n", {"port_above_hs_m": 2.5}, [0.75, 1.25, 1.5]),
        ("0.75,5,1\n1.25,6,1\n", {"port_above_hs_m": 1.25}, [0.75, 1.25]),
        ("0.75,5,1\n1.25,6,1\n", {"limiting_sea": False}, [0.75, 1.25]),
        ("0.005,3.5,1\n", {}, [0.005]),
    ],
)
def test_the_limiting_sea_stays_inside_the_climate(tmp_path, cells, keys, heights):
    found = service(tmp_path, cells, **keys)
    np.testing.assert_allclose(found.hs, heights)
    assert found.heading is None


def test_shares_must_match_the_headings():
    with pytest.raises(InputError, match=r"service\.heading_shares.*2 shares for 3 headings"):
        load_case(PATROL_BOAT, overrides=["service.headings_deg=[0, 90, 180]", "service.heading_shares=[1, 2]"])


def test_a_table_gives_a_knee_a_named_detail_and_a_mean_stress():
    own = build_endurance(SNTable(slope=3, range_mpa=20, cycles=1e7, second_slope=5))
    assert own.curve.damage(10e6) == pytest.approx(0.5**5 / 1e7)
    named = build_endurance(SNTable(curve="al_hot_spot", ultimate_strength_mpa=280))
    assert named.damage(*jnp.array([20e6, 140e6, 70e9])) == pytest.approx(1 / 2e6)


def test_the_mildest_of_many_sea_states_are_set_aside_unless_the_crew_slows_in_them():
    share = np.where(np.arange(20) == 19, 2.0**8, 1.0 + 1e-9 * np.arange(20))
    # The others have 1 / 130 of the importance each, so five stay under 4 %. The crew slows down in the fifth.
    assert Survey(None, share, np.arange(20) == 4, None, None, None).minor_states.tolist() == [0, 1, 2, 3, 5]
