"""What `--table` stands for: a conversion table, or one direction of a partner's profile."""

from dataclasses import dataclass
from pathlib import Path

from app.engine.codes import Code
from app.engine.diagnostics import FacitError
from app.engine.marc import charsets, conversion, reading


@dataclass(frozen=True, slots=True)
class Settings:
    table: conversion.Table | None = None
    encoding: str = ""
    target_format: str = ""
    target_encoding: str = ""


def settings(name: str, source: Path, source_format: str = "") -> Settings:
    """`name` is a table's file or name, a profile's name, or FILE:NAME for a profile in a file."""
    file, _, section = name.rpartition(":")
    if file and Path(file).is_file():
        return _of_profile(conversion.profile(section, file), source, source_format)
    try:
        return Settings(conversion.load(name))
    except FacitError as error:
        if Path(name).is_file() or error.diagnostics[0].code != Code.OPEN_CONTROL:
            raise
        try:
            profile = conversion.profile(name)
        except FacitError:
            raise error from None
    return _of_profile(profile, source, source_format)


def _of_profile(profile: conversion.Profile, source: Path, source_format: str) -> Settings:
    inward = conversion.load(profile.conv_in) if profile.conv_in else None
    outward = conversion.load(profile.conv_out) if profile.conv_out else None
    if inward and outward:
        records = (read.record for read in reading.read(source, source_format) if read.record)
        first = next(records, None)
        is_import = first is not None and charsets.flavour(first) is inward.expects
    else:
        is_import = bool(inward or (profile.transl_in and not (outward or profile.transl_out)))
    if is_import:
        return Settings(inward, encoding=profile.transl_in)
    return Settings(outward, target_format=profile.format, target_encoding=profile.transl_out)
