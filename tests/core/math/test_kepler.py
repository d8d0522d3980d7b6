import numpy as np
from hypothesis import example, given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from spiceypy import conics

from astropy_bdl.core.math.kepler import Elements, eccentric_anomaly
from astropy_bdl.core.math.vectors import wrapped

ANGLE = st.floats(-7, 7)
ECCENTRICITY = st.floats(0, 0.99)


@given(st.floats(-1e3, 1e3), ECCENTRICITY)
@example(1e-9, 0.99)
@example(np.pi, 0.99)
def test_keplers_equation(start, e):
    mean = start + np.linspace(0, 7, 200)
    anomaly = eccentric_anomaly(mean, np.array(e))
    assert_allclose(anomaly - e * np.sin(anomaly), mean, rtol=0, atol=1e-12)


@given(st.floats(0.1, 50), ANGLE, ECCENTRICITY, ANGLE, st.floats(0, 3), ANGLE)
def test_the_state_is_spices_and_gives_back_the_elements(a, longitude, e, varpi, i, node):
    elements = Elements.from_classical(*np.array([a, longitude, e, varpi, i, node]))
    state = elements.state(1.0)
    expected = conics([a * (1 - e), e, i, node, varpi - node, longitude - varpi, 0, 1.0], 0)
    assert_allclose(state, expected, rtol=1e-9, atol=1e-9)
    back = Elements.from_state(state, 1.0)
    assert_allclose([back.a / a, wrapped(back.longitude - longitude)], [1, 0], rtol=0, atol=1e-9)
    assert_allclose(back[6:], elements[6:], rtol=0, atol=1e-10)
