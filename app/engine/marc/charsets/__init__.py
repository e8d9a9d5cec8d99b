"""The character sets of records: telling which one is used, and converting from and to it."""

from app.engine.marc.charsets.charset import Charset
from app.engine.marc.charsets.declaration import Flavour, declare, flavour, raw_flavour
from app.engine.marc.charsets.decoding import Decoder, decode_text
from app.engine.marc.charsets.encoding import encode_field, encode_fields, encode_text
from app.engine.marc.charsets.names import CHOICES, named

__all__ = [
    "CHOICES",
    "Charset",
    "Decoder",
    "Flavour",
    "declare",
    "decode_text",
    "encode_field",
    "encode_fields",
    "encode_text",
    "flavour",
    "named",
    "raw_flavour",
]
