"""The pre-isbd template. Every card here is model-written."""

import json
import textwrap
from pathlib import Path

import pytest

SAMPLES = Path(__file__).parents[2] / "projects_template" / "pre-isbd" / "samples" / "cards.txt"


def card(
    heading="Fenn, Colin.",
    title="Salt, by Colin Fenn.",
    imprint="Leeds, Marram, 1930.",
    collation="90 p. 20 cm.",
    foot="",
    width=999,
):
    wrapper = textwrap.TextWrapper(width, " " * 4, " " * 2, break_on_hyphens=False)
    body, collation, foot = map(wrapper.fill, (f"{title}  {imprint}", collation, foot))
    return f"TN900 .F4\n\n{heading}\n{body}\n{collation}\n\n{foot}"


def british(heading="FENN (Colin)", body="Salt. Leeds, Marram, 1930.", foot="pp. 90."):
    return f"GB 553.6\n70412\n\n{heading}\n\n{body}\n{foot}"


# A card, and all the fields that it gives with the tags that are named.
UNDERSTOOD = [
    (card(heading="Tann, Otto, Ritter von, 1801-1870."), "700 $aTann$bOtto$cRitter von$f1801-1870"),
    (card(heading="Norway. Tide Office."), "710 $aNorway$bTide Office"),
    (card(title="Salt; its history, by C. Fenn ..."), "200 $aSalt$eits history$fby C. Fenn"),
    (card(title="Salt; or, The white harvest."), "200 $aSalt; or, The white harvest"),
    (card(title="Dr. Oxe at St. Ives. A tale."), "200 $aDr. Oxe at St. Ives$eA tale"),
    (card(title="Salt, by its own light."), "200 $aSalt, by its own light"),
    (card(title="Salt, ed., with notes, by J. Oxe."), "200 $aSalt$fed., with notes, by J. Oxe"),
    (card(title="Salt [by] Colin Fenn."), "200 $aSalt$f[by] Colin Fenn"),
    (card(imprint="3d ed., rev. by J. Oxe.  Leeds, Ebb, 1930."), "205 $a3d ed.$frev. by J. Oxe"),
    (card(imprint="[Ely] Fen Press [1930, c1921]"), "210 $a[Ely]$cFen Press$d[1930, c1921]"),
    (card(imprint="Troy, N.Y., Oxe, Ebb & Co., 1888."), "210 $aTroy, N.Y.$cOxe, Ebb & Co.$d1888"),
    (card(imprint="London and Boston, Ebb, 1901-04."), "210 $aLondon$aBoston$cEbb$d1901-04"),
    (card(imprint="[n.p., n.d.]"), "210 $a[n.p.$dn.d.]"),
    (card(imprint="Leeds, Marram, l930."), "210 $aLeeds$cMarram$d1930"),
    (card(collation="3 v. in 2. 4 fold. maps. 28 cm."), "215 $a3 v. in 2$c4 fold. maps$d28 cm"),
    (card(collation="2 p. l., [9]-80 p. illus. 8vo."), "215 $a2 p. l., [9]-80 p.$cillus.$d8vo"),
    (card(collation="9 p. 20 cm.  (Fen papers, v. 4)"), "225 $aFen papers$vv. 4"),
    (
        card(foot="1. Salt--History. 2. Norway. I. Oxe, J. I., tr. II. Title."),
        "606 $aSalt$xHistory",
        "607 $aNorway",
        "702 $aOxe$bJ. I.$4730",
    ),
    (card(foot="Acc. no. 5512"), "852 $aMy Library$jTN900 .F4$xAccession no. 5512"),
    (british(), "700 $aFENN$bColin", "852 $aMy Library$jGB 553.6$xAccession no. 70412"),
    (british(body="Salt. New\n\nDelhi, Ebb, 1970 ."), "200 $aSalt", "210 $aNew Delhi$cEbb$d1970"),
    (british(body="[Sol. Russian text. Moskva, Volna, 1970.1"), "210 $aMoskva$cVolna$d1970.]"),
    (british(foot="PP, xii, 90, maps."), "215 $app. xii, 90$cmaps"),
    (
        british(body="Salt.", foot="pp. 90.\n\nEbb Press: Leeds, 1930."),
        "210 $aLeeds$cEbb Press$d1930",
    ),
    (
        british(foot="pp. 90.\n\n2, OXE (Jan) 3. India Salt\nTrade 3. Salt\n\nTQ"),
        "606 $aIndia Salt Trade",
        "606 $aSalt",
        "702 $aOXE$bJan",
    ),
]

DOUBTED = [
    (card(imprint=""), "No date"),
    (card(collation=""), "No collation"),
    (card(title="Sa1t and pepper."), "digit or a sign"),
    (card(title="Salt [and pepper."), "no partner"),
    (card(imprint="Leeds, Marram, 1330."), "1330"),
    (british(body="Salt. Ely, Fen Press, 1930."), "No gap"),
    (british(heading="OXE (Jan)\n\nFENN (Colin)"), "two headings"),
    (british(heading="FENn (Colin)"), "out of place"),
    (british(foot="pp. 90.\n\nSelected"), "lost end"),
    (british(foot="pp. 90.\n\nCont'd ..."), "none follows"),
]

WRAPPED = {
    "title": "The salt pans of the north; a survey of what remains, by Colin Fenn.",
    "imprint": "2d ed.  New York, Marram & Sons [c1930]",
    "collation": "xii, 214 p. front., illus., maps. 24 cm.  (Studies in rural industry, no. 7)",
    "foot": "1. Salt industry--England--History. 2. Water-power. I. Oxe, Jan, ed. II. Title.",
}


def lines(result):
    return [
        f"{tag} " + "".join(f"${k}{v}" for each in body["subfields"] for k, v in each.items())
        for field in result["record"]["fields"]
        for tag, body in field.items()
        if tag >= "200"
    ]


@pytest.fixture(scope="module")
def results(convert):
    texts = [text for text, *_ in UNDERSTOOD]
    texts += [card(**WRAPPED, width=width) for width in range(36, 70)]
    texts += [text for text, _ in DOUBTED]
    converted = convert(
        "pre-isbd", *SAMPLES.read_text(encoding="utf-8").split("\n$\n")[:-1], *texts
    )
    return dict(zip(texts, converted[-len(texts) :], strict=True)), converted[: -len(texts)]


@pytest.mark.parametrize("case", UNDERSTOOD, ids=lambda case: case[1])
def test_a_card_gives_its_fields_and_needs_no_review(results, case):
    text, *expected = case
    result, tags = results[0][text], {line[:3] for line in expected}
    assert [line for line in lines(result) if line[:3] in tags] == expected
    assert result["status"] == "ok", result["problems"]


@pytest.mark.parametrize(("text", "reason"), DOUBTED, ids=[reason for _, reason in DOUBTED])
def test_a_doubtful_card_has_a_record_and_says_why(results, text, reason):
    result = results[0][text]
    assert result["status"] == "review"
    assert reason in " ".join(problem["message"] for problem in result["problems"])
    assert result["record"]


def test_a_misread_cross_reference_needs_review(convert):
    good, misread = convert("pre-isbd", *(f"OXE (Jan)\n\nSee:-\n\n{to}" for to in ("OX", "O%")))
    assert (good["status"], misread["status"], misread["record"]) == ("ok", "review", None)


def test_the_width_of_the_lines_does_not_matter(results):
    for width in range(36, 70):
        assert lines(results[0][card(**WRAPPED, width=width)])[:5] == [
            "200 $a\x98The \x9csalt pans of the north$ea survey of what remains$fby Colin Fenn",
            "205 $a2d ed.",
            "210 $aNew York$cMarram & Sons$d[c1930]",
            "215 $axii, 214 p.$cfront., illus., maps$d24 cm",
            "225 $aStudies in rural industry$vno. 7",
        ], width


def test_the_samples_hold_a_continuation_a_cross_reference_and_cards_to_review(results):
    samples = results[1]
    assert [at for at, each in enumerate(samples) if each["status"] != "ok"] == [3, 15]
    assert [at for at, each in enumerate(samples) if not each["record"]] == [5, 6]
    assert "$fWith twelve drawings by Hattie Vane" in lines(samples[4])[0]
    assert "210 $aHarrisburg, Pa.$cKeel & Rudder$d1891" in lines(samples[4])
    assert "Greyling" in samples[6]["problems"][0]["message"]


def test_real_cards_give_most_of_their_subfields(convert, real_data):
    folder = real_data / "pre-isbd"
    answers = (folder / "expected.jsonl").read_text(encoding="utf-8").splitlines()
    hits = []
    for result, answer in zip(convert("pre-isbd", folder / "cards.txt"), answers, strict=True):
        found = {
            (line[:3] + piece[0], piece[1:].replace("\x98", "").replace("\x9c", "").strip(" .,;:"))
            for line in lines(result)
            for piece in line.split("$")[1:]
            if piece
        }
        hits += [(key, value.strip(" .,;:")) in found for key, value in json.loads(answer).items()]
    assert sum(hits) / len(hits) > 0.88
