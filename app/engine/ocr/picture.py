"""Brings any image to the one form that the engines read: grey, dark on light, and not huge."""

from PIL import Image, ImageOps, ImageStat

# A card's smallest type is still some 30 pixels high at this size.
_LONGEST_SIDE = 2400
# Paper alone, with its grain and what shines through it, varies by less than this, out of 255.
_FAINTEST_INK = 24


def prepared(image: Image.Image) -> Image.Image:
    grey = _grey(image)
    if (scale := _LONGEST_SIDE / max(grey.size)) < 1:
        size = (max(round(grey.width * scale), 1), max(round(grey.height * scale), 1))
        grey = grey.resize(size, Image.Resampling.LANCZOS, reducing_gap=2)
    return grey


def is_empty(grey: Image.Image) -> bool:
    darkest, lightest = ImageStat.Stat(grey).extrema[0]
    return lightest - darkest < _FAINTEST_INK or min(grey.size) < 8


def turned(grey: Image.Image, degrees: float) -> Image.Image:
    """Turned clockwise, and grown to hold its corners."""
    paper = ImageStat.Stat(grey).median[0]
    return grey.rotate(-degrees, Image.Resampling.BICUBIC, expand=True, fillcolor=paper)


def _grey(image: Image.Image) -> Image.Image:
    if image.mode == "F" or image.mode.startswith("I"):
        # Pillow would cut these off at 255, which leaves a white sheet.
        deep = image.convert("F")
        lightest = deep.getextrema()[1]
        assert not isinstance(lightest, tuple)
        scale = 255 / lightest if lightest > 0 else 1
        return deep.point(lambda value: value * scale).convert("L")
    if image.mode == "LAB":
        return image.getchannel("L")
    if image.has_transparency_data:
        grey, alpha = image.convert("RGBA").convert("LA").split()
        return Image.composite(grey, Image.new("L", image.size, 255), alpha)
    return ImageOps.grayscale(image)
