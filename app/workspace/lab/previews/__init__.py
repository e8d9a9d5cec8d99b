"""How the lab shows each program's work. A new preview is one module, and one entry here."""

from app.workspace.lab.previews import bdec, dec, fform, ssub, umarc, valid
from app.workspace.lab.previews.preview import Preview

PREVIEWS: dict[str, Preview] = {
    "SSUB": ssub.PREVIEW,
    "TIDY": ssub.PREVIEW,
    "BDEC": bdec.PREVIEW,
    "DEC": dec.PREVIEW,
    "FFORM": fform.PREVIEW,
    "UMARC": umarc.PREVIEW,
    "VALID": valid.PREVIEW,
}
