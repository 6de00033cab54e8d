"""The kinds of token, and the spellings of each."""

from __future__ import annotations

from datsc.diagnostics.source import Span


class Token:
    """A token, in the shape that PLY's parser reads."""

    __slots__ = ("lexer", "span", "type", "value")

    def __init__(self, kind: str, value: object, span: Span) -> None:
        self.type = kind
        self.value = value
        self.span = span


_DECLARATION_KEYWORDS = {
    "FUN": "fun fn fnx fn* prfun prfn praxi castfn",
    "VAL": "val val+ val- prval",
    "VAR": "var prvar",
    "IMPLEMENT": "implement implmnt primplement primplmnt",
    "EXTERN": "extern static",
    "STADEF": "typedef vtypedef viewtypedef propdef viewdef stadef sexpdef sortdef tkindef"
    " assume absimpl",
    "ABSTRACT": "abstype abst@ype abst0ype abstbox abstflt abstflat absprop absview absvtype"
    " absviewtype absvt@ype absviewt@ype absvt0ype absviewt0ype absvtbox absvtflt absvtflat"
    " stacst sta reassume absreimpl",
    "DATATYPE": "datatype datavtype dataviewtype dataprop dataview datasort datasession",
    "EXCEPTION": "exception",
    "LOCAL": "local",
    "OVERLOAD": "overload #symload symload",
    "NAMES": "symintr symelim nonfix #undef",
    "FIXITY": "infix infixl infixr prefix postfix",
    "MACDEF": "macdef macrodef",
    "DEFINE": "#define",
    "HASH_IF": "#if #ifdef #ifndef",
    "DIRECTIVE": "#assert #error #print #prerr #pragma #require #codegen2",
    "LOAD": "#include staload #staload dynload #dynload",
    "FOREIGN": "extype extvar classdec",
}
_OTHER_SPELLINGS = {
    "IF": "if",
    "SIF": "sif",
    "THEN": "then",
    "ELSE": "else",
    "IFCASE": "ifcase",
    "CASE": "case case+ case-",
    "SCASE": "scase",
    "OF": "of",
    "WHEN": "when",
    "AS": "as",
    "LET": "let",
    "IN": "in",
    "END": "end",
    "BEGIN": "begin",
    "WHERE": "where",
    "AND": "and",
    "REC": "rec",
    "LAM": "lam llam lam@ llam@",
    "FIX": "fix fix@",
    "TRY": "try",
    "WITH": "with",
    "WITHTYPE": "withtype withvtype withviewtype withprop withview",
    "ENCLOSING": "$raise $delay $ldelay $effmask_all $effmask_ntm $effmask_exn $effmask_ref"
    " $effmask_wrt",
    "TYPE_OF": "$d2ctype",
    "WHILE": "while",
    "WHILE_STAR": "while*",
    "FOR": "for",
    "FOR_STAR": "for*",
    "OP": "op",
    "COLLECTION": "$list $list_t $list_vt $lst $lst_t $lst_vt $arrpsz $arrptrsize",
    "TUPLE": "$tup $tup_t $tup_vt $tuple $tuple_t $tuple_vt",
    "RECORD": "$rec $rec_t $rec_vt $record $record_t $record_vt $extype_struct",
    "HASH_THEN": "#then",
    "HASH_ELIF": "#elif #elifdef #elifndef",
    "HASH_ELSE": "#else",
    "HASH_ENDIF": "#endif",
    "EQUALS": "=",
    "YIELDS": "=> =>> =/=> =/=>>",
    "ARROW": "->",
    "BAR": "|",
    "COLON": ":",
    "DOT": ".",
    "ELLIPSIS": "...",
    "COMMA": ",",
    "SEMICOLON": ";",
    "BACKSLASH": "\\",
    "LPAREN": "(",
    "RPAREN": ")",
    "LBRACE": "{",
    "RBRACE": "}",
    "LBRACKET": "[",
    "RBRACKET": "]",
    "TUPLE_OPEN": "@( '(",
    "RECORD_OPEN": "@{ '{",
    "ARRAY_OPEN": "@[",
    "LIST_OPEN": "'[",
    "HASH_BRACKET": "#[",
    "QUOTE_OPEN": "`(",
    "COMPUTE_OPEN": "%(",
    "METRIC_OPEN": ".<",
}
SPELLINGS = {
    kind: text.split() for kind, text in (_DECLARATION_KEYWORDS | _OTHER_SPELLINGS).items()
}
KIND_OF = {spelling: kind for kind, spellings in SPELLINGS.items() for spelling in spellings}

# The kinds with no fixed spelling, or one that depends on the place, as messages name them.
DESCRIPTIONS = {
    "NAME": "a name",
    "SYMBOL": "an operator",
    "QUALIFIER": "a module's name",
    "LITERAL": "a literal",
    "POSITION": "a field's number",
    "TYPE_TAGS": "`-<...>`",
    "BODY_TAGS": "`=<...>`",
    "RESULT_TAGS": "`:<...>`",
    "ANGLE_OPEN": "`<`",
    "ANGLE_CLOSE": "`>`",
    "METRIC_CLOSE": "`>.`",
    "UNQUOTE": "`,(`",
    "WHERE_OPEN": "`where`",  # with no brace after it, so that `end` closes it
    "AMONG": "`among`",  # after the name and parameters of a `datasession`
    "INLINE_C": "inline C",
    "FAULT": "a fault",  # the lexer has reported it; no rule takes it
}
KINDS = (*SPELLINGS, *DESCRIPTIONS)
DECLARATION_STARTS = frozenset({*_DECLARATION_KEYWORDS, "INLINE_C"})

CLOSER_OF = {
    **dict.fromkeys(("LPAREN", "TUPLE_OPEN", "QUOTE_OPEN", "COMPUTE_OPEN", "UNQUOTE"), "RPAREN"),
    **dict.fromkeys(("LBRACE", "RECORD_OPEN"), "RBRACE"),
    **dict.fromkeys(("LBRACKET", "ARRAY_OPEN", "LIST_OPEN", "HASH_BRACKET"), "RBRACKET"),
    **dict.fromkeys(("LET", "BEGIN", "LOCAL", "WHERE_OPEN"), "END"),
    "HASH_IF": "HASH_ENDIF",
    "ANGLE_OPEN": "ANGLE_CLOSE",
    "METRIC_OPEN": "METRIC_CLOSE",
}
CLOSERS = frozenset(CLOSER_OF.values())


def describe(kind: str) -> str:
    return DESCRIPTIONS.get(kind) or f"`{SPELLINGS[kind][0]}`"
