"""Numbers for Hypothesis to draw, and two questions to type them into."""

from decimal import Decimal

from hypothesis import strategies as st

from questionnaires.method.answers import Address
from tests.support.answers import PAINTS

ACTIVITY = PAINTS.questions[Address("activity", "01", 2000)]
RATE = PAINTS.questions[Address("application_rate", "01 00 00", 2000)]
NUMBERS = st.builds(
    lambda digits, places: Decimal(digits).scaleb(-places),
    st.integers(-(10**14), 10**14) | st.integers(0, 10**6),
    st.integers(0, 9),
)
