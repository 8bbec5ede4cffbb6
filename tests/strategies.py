from hypothesis import strategies as st

tie_patterns = (
    st.lists(st.tuples(st.integers(0, 3), st.integers(0, 3)).filter(any), min_size=1, max_size=7)
    .filter(lambda pattern: sum(map(sum, pattern)) <= 12)
    .filter(lambda pattern: all(any(pair[side] for pair in pattern) for side in (0, 1)))
)
rounded_bearings = st.lists(st.integers(0, 35).map(lambda step: 10.0 * step), min_size=1, max_size=18)
