"""Reading downloads. Every record here is model-written."""

import textwrap

import pytest
from hypothesis import given
from hypothesis import strategies as st

from app.engine import sources
from app.engine.erl import download, labels
from app.engine.erl.download import Record, Stray

LONG = {
    "TI": "TITLE",
    "AU": "AUTHOR(S)",
    "SO": "SOURCE",
    "AB": "ABSTRACT",
    "PY": "PUBLICATION YEAR",
}
LAYOUTS = {
    "colon": lambda label: f"{label}:  ",
    "long": lambda label: f"{LONG[label]}: ",
    "long, small letters": lambda label: f"{LONG[label].capitalize()}: ",
    "dash": lambda label: f"{label}  - ",
    "blanks": lambda label: f"{label}  ",
    "one blank": lambda label: f"{label} ",
    "alone": lambda label: f"{label}\n",
    "long, alone": lambda label: f"{LONG[label].title()}\n",
    "with colon, alone": lambda label: f"{LONG[label]}:\n",
    "both": lambda label: f"{label}: {LONG[label].title()}\n",
}
HISTORY = "Search History\n* #2 #1 and tides (2 records)\n  #1 silt (40 records)\n\n"
phrases = st.lists(
    st.sampled_from(["silt", "Tides", "of", "NEAP", "1995;", "Küste,", "(two)", "mud-flats."]),
    min_size=1,
    max_size=40,
).map(" ".join)


def items(text):
    return list(download.parse(text.split("\n")))


def fields(text):
    records = [item for item in items(text) if isinstance(item, Record)]
    return [[(field.label, field.text) for field in record.fields] for record in records]


def written(label, text, layout, indent):
    opening = LAYOUTS[layout](label).removesuffix("\n")
    wrap = textwrap.TextWrapper(70, break_on_hyphens=False, subsequent_indent=indent)
    if "\n" in LAYOUTS[layout](label):
        return f"{opening}\n" + textwrap.indent(wrap.fill(text), "    ")
    return wrap.fill(opening + text)


@given(
    st.lists(st.tuples(*[phrases] * len(LONG)), min_size=1, max_size=3),
    st.sampled_from(list(LAYOUTS)),
    st.sampled_from(["", "     "]),
    st.sampled_from(["", "\n", "Record {} of 3 - Shore Studies\n", "\nRecord {} of 3\n\n"]),
    st.sampled_from(["\n", "\n\n"]),
    st.sampled_from(["", HISTORY]),
)
def test_every_layout_gives_the_same_records(records, layout, indent, head, gap, history):
    wanted = [list(zip(LONG, values, strict=True)) for values in records]
    text = history + "".join(
        head.format(n) + gap.join(written(*field, layout, indent) for field in record) + "\n"
        for n, record in enumerate(wanted, 1)
    )
    assert fields(text) == wanted


@given(
    st.lists(
        st.sampled_from(
            ["", "", "TI: {}", "AU  {}", "ZZ: {}", "AB  - {}", "  {}.", "{}", "Record 1 of 2 - {}"]
        ),
        max_size=25,
    )
)
def test_no_text_vanishes(lines):
    words = [f"w{number}x" for number, line in enumerate(lines) if line]
    text = "\n".join(line.format(f"w{number}x") for number, line in enumerate(lines))
    kept = " ".join(item.text for item in items(text))
    assert [kept.count(word) for word in words] == [1] * len(words)


def test_text_between_records_is_reported_with_its_line():
    found = items(f"{HISTORY}TI: One\nAU: Roe-T\n\nEnd of search\n\nTI: Two\n")
    assert [(type(item), item.line) for item in found] == [
        (Stray, 1),
        (Record, 5),
        (Stray, 8),
        (Record, 10),
    ]


def test_wrapped_text_that_looks_like_a_label_stays_in_its_field():
    text = (
        "TI: A study of the small animals that live in mud, and of their\n"
        "DNA: first results\n"
        "AB: We looked at many small animals in the mud of the creek at\n"
        "low water.\n"
        "RESULTS: They differ.\n"
        "   AU: is gold\n"
        "ZZ: own field\n"
        "DE: Data-Interpretation,-\nStatistical"
    )
    (record,) = fields(text)
    assert [label for label, _ in record] == ["TI", "AB", "ZZ", "DE"]
    assert record[3][1] == "Data-Interpretation,-Statistical"


def test_labels_may_be_set_flush_right_and_be_unknown():
    text = "   TITLE: Silt\n  AUTHOR: Roe-T\nABSTRACT: Mud\n          and more\n  SOURCE: Tides\n"
    assert fields(text) == [
        [("TI", "Silt"), ("AU", "Roe-T"), ("AB", "Mud and more"), ("SO", "Tides")]
    ]
    assert fields("TITLE: Silt\nSHELF MARK: 12")[0][1] == ("SHELF MARK", "12")


def test_a_record_may_open_with_an_unknown_long_label():
    assert fields("SHELF MARK: 12\nTITLE: Silt") == [[("SHELF MARK", "12"), ("TI", "Silt")]]


def test_records_need_not_begin_with_the_same_label():
    text = "TI: One\nAU: Roe-T\n\nAN: 2\nTI: Two\n\nAU: Quill-A\nTI: Three\n"
    assert [len(record) for record in fields(text)] == [2, 2, 2]


def test_a_head_names_the_database():
    text = "Record 1 of 2 - Shore (R) 1993\nTI: A\n\nShore 1994      2 of 2\n\nTI: B"
    assert [item.head.database for item in items(text)] == ["Shore (R) 1993", "Shore 1994"]


def test_long_labels_are_known_in_any_letter_case():
    assert [labels.short(each) for each in ("Author(s)", "ISSN", "Shelf")] == ["AU", "IS", ""]


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ("TI:  Silt\nAU:  Roe-T\n", "erl"),
        (HISTORY * 200 + "TITLE: Silt\nSOURCE: Tides\n", "erl"),
        ("Author: Roe, T.\nTitle: Silt\nPublisher: Dyke\n", "text"),
        ("TI: Silt\nAU: Roe\n$\nTI: Mud\nAU: Roe\n", "text"),
    ],
    ids=["short", "long history", "typed card", "boundaries"],
)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_downloads_are_told_from_cards(tmp_path, text, kind, encoding):
    (tmp_path / "a.txt").write_text(text, encoding=encoding)
    assert sources.kind_of(tmp_path / "a.txt").name == kind


def test_a_download_is_recognised_whatever_empty_lines_follow(tmp_path):
    file = tmp_path / "hits.txt"
    file.write_text("TI:  Tides\nAU:  Fenn-A\nSO:  Ebb 1990" + "\n" * 65_000)
    assert sources.kind_of(file) is sources.erl.KIND
