"""Draws the ISBD template's sample cards, and writes an ALTO file for each.

python tools/render_samples.py [FONT]

The cards are model-written, and their names and books are invented. FONT is a font of fixed width.
The default, DejaVu Sans Mono, is freely licensed.
"""

import random
import re
import sys
from pathlib import Path
from xml.etree import ElementTree

from PIL import Image, ImageDraw, ImageFont, ImageOps

FOLDER = Path(__file__).parents[1] / "projects_template" / "isbd" / "samples"
TEXTS = Path(__file__).with_name("sample_cards.txt")
# 125 by 75 mm, at 8 pixels to the millimetre.
WIDTH, HEIGHT = 1000, 600
LEFT, TOP, PITCH, TYPE_SIZE = 44, 40, 32, 23
PAPER, INK = "#f6efdc", "#23211f"
# Few shades keep the files small.
SHADES = 8


def render(text: str, font: ImageFont.FreeTypeFont, target: Path) -> None:
    chance, letter = random.Random(text), font.getlength("m")
    image = Image.new("L", (WIDTH, HEIGHT), 255)
    draw = ImageDraw.Draw(image)
    alto = ElementTree.Element("alto", xmlns="http://www.loc.gov/standards/alto/ns-v4#")
    description = child(alto, "Description")
    child(description, "MeasurementUnit").text = "pixel"
    child(child(description, "sourceImageInformation"), "fileName").text = f"{target.name}.png"
    page = child(child(alto, "Layout"), "Page", ID="card", PHYSICAL_IMG_NR=1)
    page.attrib |= {"WIDTH": str(WIDTH), "HEIGHT": str(HEIGHT)}
    block = child(child(page, "PrintSpace"), "TextBlock", ID="text")
    for row, line in enumerate(text.split("\n")):
        top = TOP + row * PITCH
        for column, character in enumerate(line):
            # No two keys of a typewriter strike alike.
            at = LEFT + round(column * letter), top + chance.choice((0, 0, 0, 0, 1))
            draw.text(at, character, chance.choice((0, 0, 45)), font)
        words = list(re.finditer(r"\S+", line))
        element = child(block, "TextLine") if words else block
        for word in words:
            left, width = round(LEFT + word.start() * letter), round(len(word[0]) * letter)
            box = {"HPOS": left, "VPOS": top, "WIDTH": width, "HEIGHT": sum(font.getmetrics())}
            child(element, "String", CONTENT=word[0], **box)
    draw.circle((WIDTH // 2, HEIGHT - 46), 28, fill=70)
    tinted = ImageOps.colorize(image, INK, PAPER).quantize(SHADES)
    tinted.save(target.with_suffix(".png"), optimize=True)
    ElementTree.indent(alto, " ")
    written = ElementTree.tostring(alto, "utf-8", xml_declaration=True)
    target.with_suffix(".xml").write_bytes(written + b"\n")


def child(parent: ElementTree.Element, tag: str, **attributes: object) -> ElementTree.Element:
    return ElementTree.SubElement(parent, tag, {key: str(v) for key, v in attributes.items()})


def main(font_file: str = "DejaVuSansMono.ttf") -> None:
    font = ImageFont.truetype(font_file, TYPE_SIZE)
    for number, text in enumerate(TEXTS.read_text("utf-8").split("\n$\n"), 1):
        render(text, font, FOLDER / f"card-{number}")


if __name__ == "__main__":
    main(*sys.argv[1:])
