"""The dissertations template, through the whole chain. Every card here is model-written."""

from pathlib import Path

import pytest

TEMPLATE = Path(__file__).parents[2] / "projects_template" / "dissertations"
THESIS = "Dissertation or thesis"

CARDS = {
    "german": """\
41 Rehfeld, Otto Karl, Arzt aus Stade: Aus d. Chirurg. Klinik zu Kiel. Die Hei-
   lung von Knochen-
   und Sehnenwunden. Halle a. S. 19o9: Voß & Co. vii, 4t S., 2 Taf. 8º
 Kiel, Med. Diss. v. 3. Mai 1909, Ref. Ohlert
   [Geb. 2. Juni 83 Stade; Studium: Kiel 9 S.]        [U09.415""",
    "old figures": """\
Rehfeld, Otto: Die Heilung Xur Zeit der Pest。 Kiel 1gog: Voß. xπ, 41 Š. 8°
 Kiel, Med. Diss. v. 3. Mai 1909        [U I0. 415""",
    "stray capitals": """\
RehbocK, Otto: Die MechaniR der ReacAio 〈Ein Versuch). Kiel 187Y: Voß. 41~S. 8°
 Kiel, Med. Diss. v. 3. Mai 1877        CU 10. 415""",
    "typescript": """\
Sandvoß, Ida: Das Deichrecht. [Maschinenschrift.] xm, 73 S. 4°. —
   Auszug: Husum 1923: Harmsen. 2 Bl. 8°
 Kiel, Jur. Diss. v. 8. Juni 1922""",
    "typescript without extract": """\
Sandvoß, Ida: Das Deichrecht. [Maschinenschrift.] 73 S. 4°
 Kiel, Jur. Diss. v. 8. Juni 1922""",
    "older german": """\
Tervooren, Emil [aus Kleve]: Ueber Mesaconsäure ... Jena, A. F. Rehbein, 1892; 2 Bl., 31 S. 8.
   Jena, Phil. Fak., Inaug.-Diss. v. 1892""",
    "no place": """\
Uhlig, Max: Über Heufieber. — 0. O. 1934. 36 S. 80
Jena, Med. Diss. v. 2. Juni 1934
DN:8 1934,7,212""",
    "latin": """\
Vahlen, Car. Frid. (geb. Soest 1820): De febre intermittente. Berolini (1844). (28 S.) 8°
   Berlin, Med. Diss. v. 2. Mai 1844""",
    "typed": """\
W a 1 d v o g e l, Hans J(akob). Die Moore des Jura. Ein Ver-
gleich. Diss.Bern. (Tab.) -- Bern 1968. -- 8' IV,
97 S. = Geobotanische Hefte,Bd.14.
Standort: Diss.1969,208

2/Moor/Jura/ Bot Diss""",
    "dutch": """\
v a n  d e r  Z e e, Jan. De zoutwinning. Proefschrift Leiden. -- Assen
1957:Terpstra. -- 8' 203 S.
Standort: Diss.Leiden 1957""",
    "french": """\
  D'ARCY-LEMÉE (Léon). — Étude sur les plaies des ten-
dons. — Lyon, 1904, in-8º (84 p., fig.).
      Lyon. Th. méd. 1903-1904. N° 41.""",
    "later french": """\
  BRIAC (Yvonne). — Université de Rennes. Faculté de droit. Le Bail à
ferme, thèse pour le doctorat... par Yvonne Briac... —
Rennes, impr. de Vial, 1936. In-8, 184 p. [415]     [8° F. 12345""",
    "swiss": """\
Caduff, Verena. Zahnkaries im Bergell. Diss. Med. Bern. 42 S. 23×15 cm.
   Chur, Buchdruckerei Amrein, 1941.
 - Diss.Bern 1941""",
    "handwritten": """\
Dethlefs, Johann
 8.  Ueber den Starrkrampf.
          Greifswald 18y1. 34 L.
        Greifswald. Diss. med. 1871.""",
    "reference": """\
Storm, Theodor        1817-1888
[biogr.]
            8.
E g g e r s, Martha. Storms Gärten. -- Kiel 1941. --""",
    "name reference": "ten Hoff, Willem\n   s. Hoff, Willem ten",
    "two headings": "Faber, Petrus\nGmelin, Johann.\nDe aere. Tubingae 1750.",
    "specks": """\
|  .
|   Uhlig, Max: Über Heu-   |
|   fieber. Jena 1934: Voß. 36 S. 8°  ,
  Jena, Med. Diss. v. 2. Juni 1934
              0""",
    "stray text": """\
Uhlig, Max: Über Heufieber. Jena 1934: Voß. 36 S. 8°
Jena, Med. Diss. v. 2. Juni 1934
Geschenk des Verfassers, $5""",
    "no layout": """\
Uhlig, Max: Über Heufieber. Jena 1934, Titelblatt fehlt, 36 S. 8°
Jena, Med. Diss. v. 2. Juni 1934""",
    "misread century": """\
BRIAC (Léon). — Du tétanos. — Lyon, 1004, in-8° (84 p.).
Lyon. Th. méd. 1904.""",
    "misread year": """\
Uhlig, Max: Über Heufieber. Jena 1984: Voß. 36 S. 8°
Jena, Med. Diss. v. 2. Juni 1934""",
    "misread S": """\
Uhlig, Max: Über Heufieber. Jena 1934: Voß. 365. 8°
Jena, Med. Diss. v. 2. Juni 1934""",
    "illegible year": """\
Uhlig, Max: Über Heufieber. Jena 1a34: Voß. 36 S. 8°
Jena, Med. Diss. v. 2. Juni 1934""",
    "century not borne out": """\
BRIAC (Léon). — Du tétanos. — Lyon, 1004, in-8° (84 p.).
Lyon. Th. méd.""",
    "near entries": """\
Uhlig, Wolfgamg: Über Heufieber. Rostook 1934: Voß. 36 S. 8°
Jena, Med. Diss. v. 2. Juni 1934""",
    "no mark after the forenames": """\
Uhlig, Max Seltene Formen des Heufiebers. Jena 1934: Voß. 36 S. 8°
Jena, Med. Diss. v. 2. Juni 1934""",
    "lost comma": """\
O t t Urs. Die Moore. Diss.Bern. -- Bern 1970. -- 8: 97 S.
tandort; Di8s.1970,2""",
    "size and pages run together": """\
O t t, Urs. Die Moore. Diss.Bern. -- Bern 1970. --897 S.
Standort: Diss.1970,2""",
    "institute first": """\
Reuß, Hans [Friedrich]: (Aus d. Vet.-Inst. Gießen.) Über Rotz. Gießen 1912: Kindt. (44 S,) 8°
Gießen, Med. Diss. v. 3. Mai 1912""",
    "no place or year": """\
Rauch, Emil: Über Campher. o. O. u. J. 33 S. 8°
Jena, Med. Diss. v. 1922""",
    "rare forename": """\
Rauch, Ottilia: Über Campher. Jena 1922. 33 S. 8°
Jena, Med. Diss. v. 1922""",
    "shelfmark after plates": """\
ROUX (Jean). — Des kystes. — Paris, Vigot, 1934. In-8, 84 p., pl. h. t. [123]   [Th. Paris. 9123
(Thèse de médecine. Paris. 1934.)""",
    "slash": """\
Roth, Peter
Das Asylrecht / vorgelegt von Peter Roth. - [S.l.], 1979. - 120 Bl. ; 30 cm
Zürich, Univ., Diss., 1979
Standort: Diss.1979,12""",
    "short forenames": "Uhlmann, Friedr. Wilh.\nDe pneumonia.\nBerolini, 1838. 32 pp. 8.",
    "surname alone": "Zollikofer\nUeber den Typhus.\nZürich 1866. 41 S. 8.",
    "nordic": """\
NYSTRÖM, Erik.
Studier över Tegnér. (Summary: On Tegnér.) Akad. avh. Lund 1931. 8:o. 212 s.
Diss. Lund. phil.""",
    "misread see": """\
Storm, Theodor
   S.
Eggers, Martha: Storms Gärten. Kiel 1941.""",
    "nonsense": "lorem ipsum dolor sit amet",
}

FIELDS = [
    "Surname",
    "Forenames",
    "Title",
    "Place",
    "Publisher",
    "Year",
    "Pages",
    "Format",
    "Shelfmark",
]
# The values of FIELDS, with bars between them.
READINGS = {
    "german": "Rehfeld|Otto Karl|Die Heilung von Knochen- und Sehnenwunden"
    "|Halle a. S.|Voß & Co.|1909|VII, 41|8°|U 09. 415",
    "older german": "Tervooren|Emil|Ueber Mesaconsäure|Jena|A. F. Rehbein|1892|31|8|",
    "no place": "Uhlig|Max|Über Heufieber|||1934|36|8°|DN:B 1934, 7, 212",
    "latin": "Vahlen|Car. Frid.|De febre intermittente|Berolini||1844|28|8°|",
    "typed": "Waldvogel|Hans Jakob|Die Moore des Jura. Ein Vergleich"
    "|Bern||1968|IV, 97|8'|Diss.1969,208",
    "dutch": "van der Zee|Jan|De zoutwinning|Assen|Terpstra|1957|203|8'|Diss.Leiden 1957",
    "french": "D'Arcy-Lemée|Léon|Étude sur les plaies des tendons|Lyon||1904|84|8°|",
    "later french": "Briac|Yvonne|Le Bail à ferme|Rennes|impr. de Vial|1936|184|8°|F. 12345",
    "swiss": "Caduff|Verena|Zahnkaries im Bergell"
    "|Chur|Buchdruckerei Amrein|1941|42|23 x 15 cm|Diss.Bern 1941",
    "specks": "Uhlig|Max|Über Heufieber|Jena|Voß|1934|36|8°|",
    "misread century": "Briac|Léon|Du tétanos|Lyon||1904|84|8°|",
    "lost comma": "Ott|Urs|Die Moore|Bern||1970|97|8'|Diss.1970,2",
    "institute first": "Reuß|Hans|Über Rotz|Gießen|Kindt|1912|44|8°|",
    "no place or year": "Rauch|Emil|Über Campher|||1922|33|8°|",
    "rare forename": "Rauch|Ottilia|Über Campher|Jena||1922|33|8°|",
    "shelfmark after plates": "Roux|Jean|Des kystes|Paris|Vigot|1934|84|8°|Th. Paris. 9123",
    "slash": "Roth|Peter|Das Asylrecht|||1979|120|30 cm|Diss.1979,12",
}
DOUBTFUL_READINGS = {
    "handwritten": (
        "Dethlefs|Johann|Ueber den Starrkrampf|Greifswald||1871|34|8|",
        "seems to be handwritten",
    ),
    "stray text": ("Uhlig|Max|Über Heufieber|Jena|Voß|1934|36|8°|", "not understood"),
    "no layout": ("Uhlig|Max|Über Heufieber|Jena||1934|36|8°|", "fits no layout"),
    "typescript": ("Sandvoß|Ida|Das Deichrecht|Husum|Harmsen|1923|XIII, 73|4°|", "no imprint"),
    "typescript without extract": ("Sandvoß|Ida|Das Deichrecht|||1922|73|4°|", "no imprint"),
    "century not borne out": ("Briac|Léon|Du tétanos|Lyon||1904|84|8°|", "century"),
    "near entries": ("Uhlig|Wolfgang|Über Heufieber|Rostock|Voß|1934|36|8°|", 'as "Rostock"'),
    "size and pages run together": ("Ott|Urs|Die Moore|Bern||1970|97|8'|Diss.1970,2", "together"),
    "no mark after the forenames": (
        "Uhlig|Max|Seltene Formen des Heufiebers|Jena|Voß|1934|36|8°|",
        "No mark follows the forenames",
    ),
    "short forenames": ("Uhlmann|Friedr. Wilh|De pneumonia|Berolini||1838|32|8|", "handwritten"),
    "surname alone": ("Zollikofer||Ueber den Typhus|Zürich||1866|41|8|", "handwritten"),
    "nordic": ("Nyström|Erik|Studier över Tegnér|Lund||1931|212|8|", "rare kind"),
    "misread year": ("Uhlig|Max|Über Heufieber|Jena|Voß|1984|36|8°|", "year is far"),
    "misread S": ("Uhlig|Max|Über Heufieber|Jena|Voß|1934|36|8°|", "taken for the S."),
    "illegible year": ("Uhlig|Max|Über Heufieber|Jena|Voß|1934|36|8°|", "could not be read"),
}


@pytest.fixture(scope="module")
def cards(convert):
    return dict(zip(CARDS, convert("dissertations", *CARDS.values()), strict=True))


def reading(card):
    return "|".join(" + ".join(card["fields"].get(name, [])) for name in FIELDS)


def messages(card):
    return " ".join(problem["message"] for problem in card["problems"])


def lines(card, *tags):
    """The record's data fields with these tags, or all from 200 on but 801."""
    return [
        f"{tag} {body['ind1']}{body['ind2']}"
        + "".join(f"${code}{text}" for part in body["subfields"] for code, text in part.items())
        for field in card["record"]["fields"]
        for tag, body in field.items()
        if (tag in tags if tags else tag >= "200" and tag != "801")
    ]


@pytest.mark.parametrize("name", READINGS)
def test_a_card_that_fits_its_layout_is_read_without_doubt(cards, name):
    card = cards[name]
    assert reading(card) == READINGS[name]
    assert (card["status"], card["fields"]["CardType"]) == ("ok", [THESIS])


@pytest.mark.parametrize("name", DOUBTFUL_READINGS)
def test_a_damaged_card_keeps_its_fields_and_says_why_it_needs_review(cards, name):
    expected, reason = DOUBTFUL_READINGS[name]
    assert reading(cards[name]) == expected
    assert cards[name]["status"] == "review"
    assert reason in messages(cards[name])


def test_a_mended_character_is_recorded_on_a_card_that_stays_ok(cards):
    assert cards["german"]["status"] == "ok"
    assert "A letter was read as a digit" in messages(cards["german"])


def test_a_german_slip_becomes_a_full_record(cards):
    assert lines(cards["german"]) == [
        "200 1 $a\x98Die \x9cHeilung von Knochen- und Sehnenwunden",
        "210   $aHalle a. S.$cVoß & Co.$d1909",
        "215   $aVII, 41 S.$c2 Taf.$d8°",
        "300   $aAus d. Chirurg. Klinik zu Kiel",
        "314   $aArzt aus Stade",
        "314   $aGeb. 2. Juni 83 Stade; Studium: Kiel 9 S.",
        "328  1$aKiel, Med. Diss. v. 3. Mai 1909, Ref. Ohlert",
        "700  1$aRehfeld$bOtto Karl$4070",
        "852   $aMy Library$jU 09. 415",
        "999   $a41",
    ]


def test_a_typed_card_gives_subtitle_series_and_subjects(cards):
    assert lines(cards["typed"]) == [
        "200 1 $a\x98Die \x9cMoore des Jura$eEin Vergleich",
        "210   $aBern$d1968",
        "215   $aIV, 97 S.$d8°",
        "225 1 $aGeobotanische Hefte$vBd.14",
        "300   $aTab.",
        "328  1$aDiss.Bern",
        "610 0 $aMoor",
        "610 0 $aJura",
        "700  1$aWaldvogel$bHans Jakob$4070",
        "852   $aMy Library$jDiss.1969,208",
        "998   $aBot Diss",
    ]


def test_a_record_has_the_mandatory_fields_and_is_coded_as_a_thesis(cards):
    card = cards["german"]
    general, language, coded, source = lines(card, "100", "101", "105", "801")
    assert card["record"]["fields"][0] == {"001": "DISS-000001"}
    assert (len(general[8:]), general[16:21]) == (36, "d1909")
    assert (language, coded) == ("101 0 $ager", "105   $a||||m   000||")
    assert source.startswith("801  1$aCH$bMy Library$c")


def test_only_a_statement_of_responsibility_gives_200_f(cards):
    assert lines(cards["later french"], "200") == [
        "200 1 $a\x98Le \x9cBail à ferme$fpar Yvonne Briac"
    ]
    assert lines(cards["french"], "200") == ["200 1 $aÉtude sur les plaies des tendons"]


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("old figures", ["Rehfeld", "Die Heilung zur Zeit der Pest", "1909", "XII, 41"]),
        ("stray capitals", ["Rehbock", "Die Mechanik der Reactio (Ein Versuch)", "1877", "41"]),
    ],
)
def test_the_slips_of_the_built_in_ocr_are_mended(cards, name, expected):
    fields = cards[name]["fields"]
    assert [fields[key][0] for key in ("Surname", "Title", "Year", "Pages")] == expected
    assert fields["Shelfmark"] == ["U 10. 415"]


def test_a_french_shelfmark_keeps_its_size(cards):
    assert lines(cards["later french"], "852") == ["852   $aMy Library$j8° F. 12345"]


def test_a_typescript_does_not_take_the_imprint_of_its_extract(cards):
    assert lines(cards["typescript"], "210", "300") == [
        "210   $d1923",
        "300   $aMaschinenschrift.",
        "300   $aAuszug: Husum 1923: Harmsen. 2 Bl. 8°",
    ]


def test_a_thesis_without_a_place_says_so(cards):
    assert lines(cards["no place"], "210") == ["210   $a[S.l.]$d1934"]


@pytest.mark.parametrize(("name", "code"), [("latin", "lat"), ("dutch", "dut"), ("french", "fre")])
def test_the_language_follows_the_title_and_the_thesis_note(cards, name, code):
    assert lines(cards[name], "101") == [f"101 0 $a{code}"]


@pytest.mark.parametrize(
    ("name", "see_from", "expected", "status"),
    [
        (
            "reference",
            "Storm, Theodor 1817-1888",
            "Eggers|Martha|Storms Gärten|Kiel||1941|||",
            "ok",
        ),
        ("misread see", "Storm, Theodor", "Eggers|Martha|Storms Gärten|Kiel||1941|||", "ok"),
        ("name reference", "ten Hoff, Willem", "Hoff|Willem ten|||||||", "ok"),
        ("two headings", "Faber, Petrus", "Gmelin|Johann|De aere|Tubingae||1750|||", "review"),
    ],
)
def test_a_cross_reference_has_fields_but_no_record(cards, name, see_from, expected, status):
    card = cards[name]
    assert (card["fields"]["CardType"], card["fields"]["SeeFrom"]) == (["Reference"], [see_from])
    assert (reading(card), card["status"], card["record"]) == (expected, status, None)


@pytest.mark.parametrize(
    ("name", "note"),
    [("stray text", "Geschenk des Verfassers, $5"), ("no layout", "Titelblatt fehlt")],
)
def test_text_that_is_not_understood_goes_into_a_note(cards, name, note):
    assert lines(cards[name], "300") == [f"300   $a{note}"]


def test_text_with_no_title_fails_and_makes_no_record(cards):
    card = cards["nonsense"]
    assert (card["status"], card["record"]) == ("failed", None)
    assert "No title was found" in messages(card)


def test_the_samples_show_good_cards_doubtful_cards_and_cross_references(convert):
    samples = convert("dissertations", TEMPLATE / "samples" / "cards.txt")
    doubtful = [card["fields"]["Surname"] for card in samples if card["status"] != "ok"]
    set_aside = [card["fields"]["Surname"] for card in samples if card["record"] is None]
    assert len(samples) == 16
    assert doubtful == [["Cordsen"], ["Nettelbeck"], ["Quednau"]]
    assert set_aside == [["Oberholz"], ["Poorten"]]
