"""The string helpers agree with the same operations on bytes, for any bytes."""

from hypothesis import given, settings
from hypothesis import strategies as st

from datsrt.lib import chars, strings
from datsrt.lib.data import items_of

any_bytes = st.binary(max_size=8) | st.text(max_size=4).map(str.encode)
quick = settings(max_examples=200, derandomize=True, database=None, deadline=None)


@quick
@given(any_bytes)
def test_positions_count_bytes(data):
    text = strings.decode(data)
    by_position = [strings.char_at(text, i) for i in range(strings.length(text))]
    assert bytes(map(chars.byte, by_position)) == data
    assert list(items_of(strings.explode(text))) == by_position


@quick
@given(any_bytes, st.integers(0, 8))
def test_a_string_cut_inside_a_character_joins_again(data, cut):
    text = strings.decode(data)
    parts = strings.substring(text, 0, cut), strings.substring(text, cut, len(data))
    assert strings.join(*parts) == text


def test_codes_are_signed_bytes():
    codes = list(range(-128, 128))
    assert [chars.code(chars.from_code(code)) for code in codes] == codes
