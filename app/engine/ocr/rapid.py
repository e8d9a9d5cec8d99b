"""Reads a card with the networks of rapidocr."""

import cv2
import numpy as np
from PIL.Image import Image

from app.engine.ocr import networks
from app.engine.ocr.reading import Reading
from app.engine.scan import Line


def read(image: Image) -> Reading:
    grey = np.asarray(image.convert("L"))
    height, width = grey.shape
    size = (768, max(32, round(768 * height / width / 32) * 32))
    chances = networks.text_chances(cv2.resize(grey, size, interpolation=cv2.INTER_AREA))
    _, _, cores, _ = cv2.connectedComponentsWithStats((chances > 0.3).astype(np.uint8))
    lines = []
    for x, y, w, h, _ in cores[1:].tolist():
        pad = 1.6 * w * h / (2 * (w + h))
        left, right = max(x - pad, 0) / size[0], min((x + w + pad) / size[0], 1)
        top, bottom = max(y - pad, 0) / size[1], min((y + h + pad) / size[1], 1)
        strip = grey[int(top * height) : int(bottom * height) + 1]
        strip = strip[:, int(left * width) : int(right * width) + 1]
        strip = cv2.resize(strip, (max(48, 48 * strip.shape[1] // strip.shape[0]), 48))
        steps = networks.letter_chances(strip)
        best = steps.argmax(1)
        kept = (best != 0) & (np.diff(best, prepend=0) != 0)
        if text := "".join(networks.alphabet()[at] for at in best[kept]).strip():
            lines.append(Line(text, left, top, right, bottom, float(steps.max(1)[kept].mean())))
    return Reading(0, width / height, tuple(lines))
