"""How the lab shows each program's work. A new preview is one module, and one entry here."""

from app.workspace.lab.previews import bdec, dec, fform, ocr, ssub, umarc, valid
from app.workspace.lab.previews.preview import Preview

PREVIEWS: dict[str, Preview] = {
    "OCR": ocr.PREVIEW,
    "SSUB": ssub.PREVIEW,
    "TIDY": ssub.PREVIEW,
    "BDEC": bdec.PREVIEW,
    "DEC": dec.PREVIEW,
    "FFORM": fform.PREVIEW,
    "UMARC": umarc.PREVIEW,
    "VALID": valid.PREVIEW,
}
