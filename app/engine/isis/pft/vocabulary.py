"""The words of the language, with their help."""

from app.engine.isis.pft.functions import FUNCTIONS
from app.engine.language.compilation import Symbol

_KEYWORDS = {
    "if then else fi": "`if condition then ... else ... fi` The `else` part may be left out.",
    "select case elsecase endsel": "`select value case 1: ... elsecase ... endsel`",
    "while": "`while condition ( ... )` Repeats while the condition holds.",
    "and or not": "Combines conditions: `not` first, then `and`, then `or`.",
    "break": "Leaves the group or loop; outside one, the format.",
    "continue": "Goes on to the next round of the group or loop.",
    "last": "`v70[last]` The last occurrence.",
    "mpl mpu": "Proof mode: fields as they are stored. `mpu` gives capitals.",
    "mhl mhu": "Heading mode: punctuation for subfield marks. `mhu` gives capitals.",
    "mdl mdu": "Data mode: as heading, with a full stop and two blanks. `mdu` gives capitals.",
    "b i ul": "Bold, italic or underlined, up to the closing brace.",
    "ql qc qr qj": "Aligns paragraphs: left, centred, right or justified.",
    "box": "Frames the paragraph.",
    "np": "Starts a new page.",
    "newline": "Starts a new line. `newline(format)` sets what ends the lines of plain text.",
}
_FUNCTIONS = {
    "p": "`p(field)` Whether the field is present.",
    "a": "`a(field)` Whether the field is absent.",
    "nocc": "`nocc(field)` How many occurrences the field has.",
    "type": "`type(kind, format)` 1 if the text is of that kind, else 0.",
    "ref": "`ref(number, format)` The format, applied to the record of that number.",
    "lw": "`lw(width)` Sets the width of the lines.",
    "m": "`m(margin, indent)` The left margin and the first line's distance from it, in twips.",
    "tab": "`tab(position)` Goes to a tab stop, in twips.",
    "tqr": "`tqr(position)` Goes to a tab stop at which the text ends.",
    "tqc": "`tqc(position)` Goes to a tab stop on which the text is centred.",
    "fonts": "`fonts((family,name),...)` Lists the fonts that f0, f1... choose.",
    "cols": "`cols((red,green,blue),...)` Lists the colours that cl0, cl1... choose.",
    "link": "`link((format),'FORMAT name')` A link: its text, and its command.",
    **{name: function.help for name, function in FUNCTIONS.items()},
}
_VARIABLES = {
    "mfn": "The record's number. `mfn(3)` writes it in three digits.",
    "maxmfn": "The number that a new record would get.",
    "occ iocc": "The number of the group's round.",
    "date": "The date and time.",
    "db mstname": "The database's name.",
}

SPELLINGS = (
    (r"/\*(?:(?!/\*|\*/).)*\*/|/\*.*", "Comment"),
    (r"""'[^'\n]*'?|"[^"\n]*"?|\|[^|\n]*\|?|`[^`\n]*`?""", "String"),
    (r"!(.).*?\1", "String.Escape"),
    (r"[vdnVDN][0-9]+|\^\S", "Name.Attribute"),
    (r"&\w+|@[\w.:\\-]+|[esES][0-9]", "Name.Builtin"),
    (r"(?i:fs|cl|[fxc])[0-9]+|[/#%]", "Keyword"),
)

VOCABULARY = tuple(
    Symbol(name, kind, help)
    for kind, table in (("keyword", _KEYWORDS), ("function", _FUNCTIONS), ("variable", _VARIABLES))
    for names, help in table.items()
    for name in names.split()
)
