import pytest

from app.engine.language.compilation import Compilation
from app.engine.language.source import Source
from app.engine.marc.definitions import LANGUAGE, Element
from app.workspace.viewer.provenance import field_definitions


def errors(text):
    compilation = Compilation()
    LANGUAGE.check(Source("own.def", text), compilation)
    return [(found.span.line, found.text) for found in compilation.diagnostics]


def test_a_field_like_another_can_add_to_it_and_is_not_bound_by_its_exclusions():
    text = """
        field 950 "Donor" mandatory
          indicators "#1" "0"
          $a "Name" mandatory
          excludes 952
        field 951 "Lender" repeatable
          like 950
          $d "Date" length 8 repeatable
        field 952 "Purchase"
    """
    donor, lender, purchase = LANGUAGE.compile(Source("own.def", text)).values()
    assert (donor.mandatory, donor.repeatable, list(donor.subfields)) == (True, False, ["a"])
    assert (lender.mandatory, lender.repeatable, lender.indicators) == (False, True, (" 1", "0"))
    assert lender.subfields == {"a": Element("Name", True), "d": Element("Date", False, True, 8)}
    assert (donor.excludes, lender.excludes, purchase.excludes) == ({"952"}, set(), {"950"})


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ('field 95 "Short"', "three digits"),
        ('field 950 "Again"', "defined twice"),
        ('field 951 "Coded" length 3', "belongs to one of them"),
        ('$a "Again"', '"$a" twice'),
        ('$b "Date" repeatible', 'Did you mean "repeatable"?'),
        ('$b "Date" length', "needs a number"),
        ('$b "Date" mandatory 2', "takes no number"),
        ('indicators "" "0"', "An indicator is"),
        ("like 950", "must come before"),
        ("excludes 999", "no field 999"),
        ("excludes 950", "itself"),
        ("$b Date", "Expected a string"),
    ],
)
def test_a_mistake_is_reported_at_its_line(line, message):
    ((number, text),) = errors(f'field 950 "Donor"\n$a "Name"\n{line}')
    assert number == 3
    assert message in text


def test_the_shipped_definitions_state_the_rules_of_unimarc():
    fields = field_definitions()
    assert [tag for tag in fields if fields[tag].mandatory] == ["001", "100", "101", "200", "801"]
    assert fields["100"].subfields["a"].length == 36
    assert not fields["700"].repeatable
    assert fields["710"].excludes == {"700", "720"}
    assert fields["461"].subfields == fields["410"].subfields
