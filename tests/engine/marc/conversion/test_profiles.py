import pytest

from app.engine.diagnostics import FacitError
from app.engine.language.compilation import Compilation
from app.engine.language.source import Source
from app.engine.marc import charsets
from app.engine.marc.conversion import Profile, load, profile, profiles
from app.engine.marc.record import DataField, Record


@pytest.mark.parametrize(
    "text",
    [
        "[Shop]\nType= XMARC21\nConvIn=in\nTranslIn=MARCTOEXT\nHEAD=246\\$b",
        "* ours\nShop\n  type=marcxml\n  ConvIn=in.TIT\n  TranslIn=MARC-8\n  Head=246\\$b",
        "OLD,TYPE=ALEPHINO\nShop,TYPE=XMARC21,TAB=in,TRANS=MARCTOEXT,HEAD=246\\$b",
    ],
)
def test_every_spelling_gives_the_same_profile(tmp_path, text):
    (tmp_path / "in.TIT").write_text("246 517")
    (tmp_path / "p.prf").write_text(text)
    found = profile("SHOP", tmp_path / "p.prf")
    table, marc8 = str(tmp_path / "in.TIT"), charsets.named("marc-8").name
    assert found == Profile("Shop", "marcxml", table, transl_in=marc8, head="246\\$b")
    assert found.heading(Record("", [DataField("246", "  ", [("a", "x"), ("b", "y")])])) == "y"


def test_a_character_table_is_found_beside_the_profile(tmp_path):
    (tmp_path / "old.map").write_text("input = 8\noutput = ics\n")
    (tmp_path / "p.prf").write_text("A,TRANS=old.map")
    assert profile("A", tmp_path / "p.prf").transl_in == str(tmp_path / "old.map")


def test_every_mistake_is_reported_at_its_place():
    compilation = Compilation()
    text = "Type=MARC\nA,TYPE=XMARC,Hed=1\nConvIn=nowhere\nTranslOut=klingon\nHEAD=24\n[a]"
    profiles.LANGUAGE.check(Source("p.prf", text), compilation)
    places = sorted((error.span.line, error.span.column) for error in compilation.diagnostics)
    assert places == [(1, 1), (2, 8), (2, 14), (3, 8), (4, 11), (5, 6), (6, 1)]


def test_the_shipped_profiles_are_sound():
    compilation = Compilation()
    assert profiles.LANGUAGE.compile(compilation.open(str(profiles.SHIPPED)), compilation)
    assert load(profile("marc21").conv_out).produces is charsets.Flavour.MARC21
    with pytest.raises(FacitError, match='Did you mean "MARC21-XML"'):
        profile("MARC21XML")
