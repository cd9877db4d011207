"""IntUnit terms, which no stock client can send."""

import pytest
from origin import Origin, condition, int_unit, joined, term

KELVIN_373 = int_unit(373, "temperature", "kelvin")


@pytest.mark.parametrize(
    ("value", "use", "expected"),
    [
        (KELVIN_373, None, "q01 q02 q03"),
        (KELVIN_373, "temperature", "q01 q02 q03"),
        (KELVIN_373, 5042, "q01 q02 q03"),
        (int_unit(212, "Temperature", "Fahrenheit", system="ENG"), None, "q01 q02 q03"),
        (int_unit(100, None, "degrees Celsius", system="SI"), None, "q01 q02 q03"),
        (int_unit(155, "length", "meter", -8), None, "q07 q08 q09"),
        (int_unit(155, "length", "meter", -8), "wavelength", "q07 q09"),
        (int_unit(155, "length", "Metres", -8, "MKS"), "thickness", "q08"),
        (int_unit(155, "length", "centimeter", -6, "CGS"), 5046, "q07 q09"),
        (int_unit(509, "length", "foot", -8, "FPS"), "size", "q08"),
        (int_unit(2, "power", "watt", -2), None, "q07"),
        (int_unit(5, "Mass", "Kilograms"), "temperature", 126),
        (int_unit(5, "temperature", "kilogram"), None, 126),
        (int_unit(5, "length", "meter", 4000), None, 126),
        (int_unit(5, "length", "cubit"), None, 124),
        (int_unit(5, "charm", "meter"), None, 124),
        (int_unit(5, "length", "meter", system="Babylonian"), None, 124),
        (int_unit(5, "mass", "ton", system="ENG"), None, 124),
        (int_unit(10**60, "length", "meter"), None, 125),
        (KELVIN_373, 4, 229),
    ],
)
def test_a_value_is_converted_or_refused(origin, value, use, expected):
    assert origin.hits(term(value, use)) == expected


@pytest.mark.parametrize(
    ("relation", "native"),
    [
        (1, "temperature<273K"),
        (2, "temperature<=273K"),
        (3, "temperature:273K"),
        (4, "temperature>=273K"),
        (5, "temperature>273K"),
        (6, "temperature<272.5K OR temperature>273.5K"),
        (103, "has:temperature"),
    ],
)
@pytest.mark.parametrize("use", [None, "temperature"])
def test_every_relation_gives_the_hits_of_the_command_line(site, origin, relation, native, use):
    found = origin.hits(term(int_unit(273, "temperature", "kelvin"), use, relation))
    assert found and found.split() == sorted(site.ids(native))


@pytest.mark.parametrize("use", [None, "temperature"])
def test_two_bounds_are_one_range(origin, use):
    low, high = (int_unit(value, "temperature", "kelvin") for value in (280, 310))
    # q04 has 4.2 K and 673 K, which pass one bound each.
    range_ = joined("and", term(low, use, 4), term(high, use, 2))
    assert origin.hits(range_) == "q16"
    assert "one range" in str(origin.search(range_)["otherInfo"])


def test_a_refusal_names_the_unit(site):
    with Origin(site.address) as origin:
        origin.init()
        answer = origin.search(term(int_unit(5, "mass", "kilogram"), "temperature"))
    assert condition(answer) == 126
    assert answer["records"][1]["addinfo"][1] == "`kilogram` is not a unit of temperature"
