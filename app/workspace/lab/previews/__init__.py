"""How the lab shows each program's work. A new preview is one module, and one entry here."""

from app.workspace.lab.previews import (
    bdec,
    conv,
    dec,
    fform,
    fst,
    ocr,
    pft,
    split,
    ssub,
    umarc,
    valid,
)
from app.workspace.lab.previews.preview import Preview

PREVIEWS: dict[str, Preview] = {
    "OCR": ocr.PREVIEW,
    "SSUB": ssub.PREVIEW,
    "TIDY": ssub.PREVIEW,
    "BDEC": bdec.PREVIEW,
    "DEC": dec.PREVIEW,
    "SPLIT": split.PREVIEW,
    "ERL": split.PREVIEW,
    "FFORM": fform.PREVIEW,
    "CONV": conv.PREVIEW,
    "UMARC": umarc.PREVIEW,
    "VALID": valid.PREVIEW,
    pft.COMMAND: pft.PREVIEW,
    fst.COMMAND: fst.PREVIEW,
}
