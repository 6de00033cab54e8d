"""The grammar, in the notation of `rules`.

After a change, rewrite the tables with `python -m datsc.syntax.generate`.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import Any

from datsc.diagnostics.report import CompileError, Diagnostic
from datsc.diagnostics.source import Span
from datsc.syntax import surface as s
from datsc.syntax.rules import Action, Rules

START = "file"
MAX_HEADER_ITEMS = 200

rule = Rules()


def _pair(_: Span, first: object, second: object) -> tuple[object, object]:
    return first, second


def _longer(span: Span, flat: s.Flat, item: s.Term) -> s.Flat:
    flat.span = span
    flat.items.append(item)
    return flat


def _extended(_: Span, items: list[s.Node], more: s.Node) -> list[s.Node]:
    items.append(more)
    return items


def _unsupported(code: str, construct: str) -> Action:
    return lambda span, *_: s.Unsupported(span, code, construct)


def _integer(literal: s.Literal) -> int:
    if not isinstance(literal.value, int):
        raise CompileError(Diagnostic("syntax-unexpected", literal.span, "expected an integer"))
    return literal.value


def _groups(items: Sequence[s.Term], earlier: list[s.Group] | None = None) -> list[s.Group]:
    """In `a, b: int`, the sort belongs to every name since the last one with a sort."""
    groups = earlier or []
    terms: list[s.Term] = []
    for item in items:
        if isinstance(item, s.Annotated):
            groups.append(([*terms, item.term], item.type))
            terms = []
        else:
            terms.append(item)
    if terms:
        groups.append((terms, None))
    return groups


def _header(
    span: Span, items: Sequence[s.Term], tags: s.Tags | None = None, result: s.Term | None = None
) -> s.Header:
    if len(items) > MAX_HEADER_ITEMS:
        message = f"this has more than {MAX_HEADER_ITEMS} quantifiers and lists of parameters"
        raise CompileError(Diagnostic("limit-nesting", items[MAX_HEADER_ITEMS].span, message))
    return s.Header(span, items, tags, result)


def _extent(items: Sequence[s.Node]) -> Span:
    return items[0].span.to(items[-1].span)


def _message(span: Span, *parts: Any) -> s.Message:
    *heading, separator, rest = parts
    if separator.text != "::":
        message = "expected `::`, and then the rest of the session or `nil`"
        raise CompileError(Diagnostic("syntax-unexpected", separator.span, message))
    return s.Message(span, *[*heading, rest])


def _multiparty(
    span: Span,
    name: s.Word,
    parameters: s.Parens | None,
    roles: Sequence[s.Word],
    body: s.Conversation,
    others: Sequence[s.Part],
) -> s.Multiparty:
    first = s.Part(name.span.to(body.span), name, parameters, body)
    return s.Multiparty(span, roles, [first, *others])


def _side_by_side(name: str, first: str, further: str) -> None:
    """One item, or a `Flat` of several. An item that stands alone costs the parser no step."""
    rule(f"{name} : {first} | {name}_flat")
    rule(f"{name}_flat : {first} {further}", lambda span, one, two: s.Flat(span, [one, two]))
    rule(f"{name}_flat : {name}_flat {further}", _longer)


def _with_proofs(
    span: Span, proofs: Sequence[s.Term], rest: Sequence[s.Term], marked: bool = False
) -> s.Parens:
    return s.Parens(span, [*proofs, *rest], len(proofs), marked)


def _tuples_and_records(kind: str, item: str) -> None:
    """The bracketed forms, which statics, patterns and expressions share."""
    items = f"[{item}/COMMA]"
    rule(f"{kind}_parens : LPAREN {items} RPAREN", s.Parens)
    rule(f"{kind}_parens : LPAREN {items} BAR {items} RPAREN", _with_proofs)
    for opener in ("TUPLE_OPEN", "TUPLE LPAREN"):
        rule(f"{kind}_data : {opener} {items} RPAREN", partial(s.Parens, marked=True))
        rule(
            f"{kind}_data : {opener} {items} BAR {items} RPAREN", partial(_with_proofs, marked=True)
        )
    rule(f"{kind}_field : label EQUALS {item}", _pair)
    rule(
        f"{kind}_data : record_open [COMMA] [{kind}_field/COMMA] RBRACE",
        lambda span, _, fields: s.Fields(span, fields),
    )
    rule(  # a record's proofs are told by their types
        f"{kind}_data : record_open {kind}_field/COMMA BAR [{kind}_field/COMMA] RBRACE",
        lambda span, _, proofs, fields: s.Fields(span, [*proofs, *fields]),
    )


# Names

rule("name : @NAME | @SYMBOL")
rule("any_name : name | @EQUALS | @ARROW")
rule("qualified : @QUALIFIER name", s.Qualified)
rule("long_name : name | qualified")
rule("label : @NAME")
rule("label : @LITERAL", lambda span, number: s.Word(span, str(_integer(number))))
rule("record_open : RECORD_OPEN | RECORD LBRACE")
rule("escaped : OP any_name", lambda span, name: s.Flat(span, [name]))
rule("escaped : BACKSLASH long_name", s.Backslash)

# Sorts and statics

_side_by_side("static", "static_item", "static_item")
rule(
    "static : @LAM static_header YIELDS static",
    lambda span, keyword, header, body: s.Lambda(span, keyword, None, header, None, body),
)
rule("static_item : @NAME | @SYMBOL | @LITERAL | @ARROW | @TYPE_TAGS | qualified | escaped")
rule("static_item : static_parens | static_data | braces | brackets")
rule("static_item : HASH_BRACKET groups RBRACKET", lambda span, g: s.Brackets(span, "#[", g))
rule("static_item : ARRAY_OPEN static RBRACKET LBRACKET static/COMMA RBRACKET", s.FlatArray)
rule(
    "static_item : RECORD LITERAL OF LBRACE [COMMA] [static_field/COMMA] RBRACE",
    _unsupported("unsupported-c", "a C structure"),
)
rule("static_item : TYPE_OF LPAREN expression RPAREN", s.TypeOf)
rule("sorted : static")
rule("sorted : static COLON static", s.Annotated)
_tuples_and_records("static", "sorted")
rule("braces : LBRACE groups RBRACE", lambda span, groups: s.Brackets(span, "{", groups))
rule("brackets : LBRACKET groups RBRACKET", lambda span, groups: s.Brackets(span, "[", groups))
rule("groups : [group_list]", lambda _, groups: groups or ())
rule("group_list : [BAR] sorted/COMMA", lambda _, items: _groups(items))
rule("group_list : @ELLIPSIS", lambda _, dots: _groups([dots]))
rule(
    "group_list : group_list BAR [sorted/COMMA] | group_list SEMICOLON [sorted/COMMA]",
    lambda _, groups, items: _groups(items, groups),
)
rule("metric : METRIC_OPEN [static/COMMA] METRIC_CLOSE", s.Metric)
rule(
    "static_header : [static_parens+] [COLON static]",
    lambda span, items, sort: _header(span, items, None, sort),
)

# Patterns

rule("pattern : typed_pattern")
rule("pattern : typed_pattern AS pattern", s.Alias)
rule("typed_pattern : pattern_items")
rule("typed_pattern : pattern_items COLON static", s.Annotated)
_side_by_side("pattern_items", "pattern_item", "pattern_item")
rule("pattern_item : @NAME | @SYMBOL | @LITERAL | qualified | escaped")
rule("pattern_item : DOT @NAME pattern_parens", s.Labelled)
rule("pattern_item : pattern_parens | pattern_data | braces | brackets")
rule(
    "pattern_item : LIST_OPEN [pattern/COMMA] RBRACKET",
    _unsupported("unsupported-syntax", "a list pattern in `'[...]`"),
)
rule(
    "pattern_item : @COLLECTION LPAREN [pattern/COMMA] RPAREN",
    lambda span, keyword, items: s.Collection(span, keyword, None, items),
)
_tuples_and_records("pattern", "pattern")
rule(
    "pattern_data : record_open [pattern_field/COMMA COMMA] ELLIPSIS RBRACE",
    lambda span, _, fields: s.Fields(span, fields, partial=True),
)

# Expressions

rule("expression : simple", longest=True)
rule(
    "expression : expression WHERE LBRACE declarations RBRACE"
    " | expression WHERE_OPEN declarations END",
    lambda span, result, declarations: s.Block(span, declarations, [result]),
)
rule(  # it takes all the operands that follow, with their annotation
    "simple : @ENCLOSING simple", lambda span, keyword, rest: s.Operation(span, keyword, [rest])
)
rule("simple : operands")
rule("simple : operands COLON static", s.Annotated)
_side_by_side("operands", "first_operand", "further_operand")
rule("first_operand : @NAME | @LITERAL | @SYMBOL | operand")
rule("further_operand : first_operand | @ENCLOSING | @EQUALS | postfix")
rule("postfix : DOT label | @POSITION", s.Selector)
rule("postfix : ARROW label", lambda span, label: s.Selector(span, label, through=True))
rule(
    "postfix : ARROW LBRACKET expression/COMMA RBRACKET",
    _unsupported("unsupported-pointer", "`->[...]`"),
)
rule("postfix : [DOT] LBRACKET [expression/COMMA] RBRACKET", s.Index)

rule("operand : qualified | escaped | instance | expression_parens | expression_data | braces")
rule("operand : block")
rule("operand : BACKSLASH instance", s.Backslash)
_tuples_and_records("expression", "expression")
rule("block : LBRACE declaration_list RBRACE", s.Block)
rule("operand : LET declarations IN steps END", s.Block)
rule("operand : BEGIN steps END", lambda span, steps: s.Block(span, (), steps))
rule(
    "operand : LPAREN expression SEMICOLON steps RPAREN",
    lambda span, first, rest: s.Block(span, (), [first, *rest]),
)
rule("operand : UNQUOTE expression RPAREN", lambda span, inner: s.Flat(span, [inner]))
rule("operand : HASH_BRACKET static/COMMA BAR expression RBRACKET", s.Witnessed)
rule(
    "operand : LIST_OPEN [expression/COMMA] RBRACKET",
    lambda span, items: s.Collection(span, s.Word(span, "$list"), None, items),
)
rule("operand : @COLLECTION [LBRACE static RBRACE] LPAREN [expression/COMMA] RPAREN", s.Collection)
rule(
    "operand : ARRAY_OPEN static RBRACKET [LBRACKET expression/COMMA RBRACKET]"
    " LPAREN [expression/COMMA] RPAREN",
    s.FlatArray,
)
rule("operand : QUOTE_OPEN steps RPAREN", _unsupported("unsupported-macro", "quoted code"))
rule("operand : COMPUTE_OPEN expression RPAREN", s.Computed)
rule("steps : [expression/SEMICOLON] | expression/SEMICOLON SEMICOLON")
rule("angles : ANGLE_OPEN [static/COMMA] ANGLE_CLOSE")
rule(
    "instance : @NAME angles+ | qualified angles+",
    lambda span, name, groups: s.Instance(span, name, [each for g in groups for each in g]),
)

# An annotation on a join is read and dropped: joins are inferred.
rule("subject : expression")
rule("subject : COLON after YIELDS expression", lambda _, _after, subject: subject)
rule("expression : @IF subject THEN expression [ELSE expression]", s.If, longest=True)
rule("expression : @SIF static THEN expression ELSE expression", s.If, longest=True)
rule("expression : @CASE subject OF clauses | @SCASE static OF clauses", s.Match)
rule(
    "expression : @TRY steps WITH clauses",
    lambda span, keyword, steps, clauses: s.Match(
        span, keyword, s.Block(_extent(steps or [keyword]), (), steps), clauses
    ),
)
rule("clauses : [BAR] clause/BAR", longest=True)
rule("clause : pattern [WHEN guard/AND] @YIELDS expression", s.Clause, longest=True)
rule("guard : simple")
rule("guard : simple AS pattern", s.Alias)
rule(
    "expression : IFCASE [COLON after YIELDS] [BAR] test_clause/BAR",
    lambda span, _after, clauses: s.IfCase(span, clauses),
    longest=True,
)
rule(
    "test_clause : simple @YIELDS expression",
    lambda span, test, arrow, body: s.Clause(span, test, (), arrow, body),
    longest=True,
)

rule("parameter : @NAME | @LITERAL | pattern_parens | pattern_data | braces | metric")
rule("header : [parameter+]", _header)
rule("header : [parameter+] colon static", _header)
rule("colon : COLON | @RESULT_TAGS")
rule("yields : YIELDS | @BODY_TAGS")
rule(
    "expression : @LAM header yields expression",
    lambda span, keyword, *rest: s.Lambda(span, keyword, None, *rest),
    longest=True,
)
rule("expression : @FIX @NAME header yields expression", s.Lambda, longest=True)

rule("before : [braces+] [metric] static_parens", s.Invariant)
rule(
    "after : [brackets+] static_parens", lambda span, q, states: s.Invariant(span, q, None, states)
)
rule("invariants : before [COLON after] [YIELDS]", _pair)
rule("while : WHILE | WHILE_STAR invariants")
rule("for : FOR | FOR_STAR invariants")
rule(
    "expression : while expression_parens expression",
    lambda span, invariants, test, body: s.Loop(span, invariants, (), test, (), body),
    longest=True,
)
rule(
    "expression : for LPAREN [expression/COMMA] SEMICOLON [expression] SEMICOLON"
    " [expression/COMMA] RPAREN expression",
    s.Loop,
    longest=True,
)

# Declarations

rule("file : declaration_list")
rule("declarations : [declaration_list]", lambda _, declarations: declarations or ())
rule("declaration_list : declaration", lambda _, declaration: [declaration])
rule("declaration_list : declaration_list declaration", _extended)
rule("declaration_list : declaration_list SEMICOLON")

rule("declaration : @VAL [@REC] binding/AND", s.Values)
rule("binding : pattern EQUALS expression", _pair)
rule(
    "binding : pattern EQUALS expression WITHTYPE static",
    lambda _, pattern, value, type_: (s.Annotated(pattern.span, pattern, type_), value),
)
rule("declaration : @FUN [braces+] function/AND", s.Functions)
rule("function : name header EQUALS expression [WITHTYPE static]", s.Definition)
rule("declaration : @VAR variable/AND", lambda span, word, all_: s.Variables(span, word, (), all_))
rule("variable : @NAME variable_type [EQUALS expression]", s.Definition)
rule("variable_type : [COLON static]", lambda span, type_: s.Header(span, (), None, type_))
rule(
    "variable : SYMBOL @NAME variable_type [WITH NAME] [EQUALS expression]"
    " | @NAME variable_type WITH NAME [EQUALS expression]",
    lambda span, name, header, _: s.Definition(
        span, name, header, s.Unsupported(span, "unsupported-view", "a `var` with its at-view")
    ),
)
rule("declaration : IMPLEMENT implement_binders target header EQUALS expression", s.Implement)
rule("implement_binders : [braces+]")
rule("implement_binders : static_parens", lambda _, binders: [binders])
rule("target : long_name | instance")

rule("declaration : EXTERN @FUN [braces+] signature/AND", s.Externs)
rule("declaration : EXTERN @VAL [braces+] signature/AND", s.Externs)
rule("signature : name signature_header [EQUALS @LITERAL]", s.Definition)
rule("signature_header : [signature_item+] colon static", _header)
rule("signature_item : braces | static_parens")

rule(
    "declaration : @STADEF static_definition/AND | @ABSTRACT static_constant/AND",
    lambda span, keyword, definitions: s.Statics(span, keyword, (), definitions),
)
rule("static_definition : long_name static_header EQUALS sorted", s.Definition)
rule("static_constant : long_name static_header [EQUALS static]", s.Definition)
rule("declaration : @DATATYPE data_type/AND [WHERE static_definition/AND]", s.DataTypes)
rule("data_type : name [static_parens+] [chooser] EQUALS constructors", s.DataType)
rule("chooser : @NAME @NAME", _pair)
rule("constructors : [BAR] [constructor/BAR]")
rule("constructor : [braces+] name [indices] [OF static]", s.Constructor)
rule("indices : static_parens | @NAME | @LITERAL")
rule(
    "declaration : DATATYPE name [static_parens] AMONG role/COMMA EQUALS conversation"
    " [AND part/AND]",
    _multiparty,
)
rule("role : @NAME")
rule("part : @NAME [static_parens] EQUALS conversation", s.Part)
rule("conversation : @NAME [static_parens]", s.PartCall)
rule("conversation : LPAREN [BAR] conversation/BAR RPAREN", s.Branches)
rule(
    "conversation : [braces+] @NAME ARROW @NAME COLON @NAME static_parens [AS @LITERAL]"
    " @SYMBOL conversation",
    _message,
)
rule("declaration : EXCEPTION constructor/AND", s.Exceptions)

rule("declaration : LOCAL declarations IN declarations END", s.Local)
rule("declaration : OVERLOAD overloaded WITH long_name [OF @LITERAL]", s.Overload)
rule("overloaded : any_name")
rule("overloaded : LBRACKET RBRACKET", lambda span: s.Word(span, "[]"))
rule("overloaded : DOT label", lambda span, label: s.Word(span, f".{label.text}"))
rule("declaration : @NAMES overloaded+", s.Names)
rule(
    "declaration : @FIXITY [@LITERAL] any_name+",
    lambda span, keyword, level, names: s.FixityDeclaration(
        span, keyword, None, _integer(level) if level else 0, names
    ),
)
rule(
    "declaration : @FIXITY LPAREN any_name [@SYMBOL @LITERAL] RPAREN any_name+",
    lambda span, keyword, like, sign, step, names: s.FixityDeclaration(
        span, keyword, like, _integer(step) * (-1 if sign.text == "-" else 1) if step else 0, names
    ),
)
rule("declaration : @MACDEF [REC] function/AND", lambda span, word, m: s.Macros(span, word, (), m))
rule("declaration : DEFINE name [expression]", s.Define)
rule(
    "declaration : DEFINE name operands IF subject THEN expression ELSE expression",
    _unsupported("unsupported-macro", "a `#define` that chooses with `if`"),
)
rule("declaration : @HASH_IF simple [HASH_THEN] declarations otherwise", s.Conditional)
rule("otherwise : HASH_ENDIF", lambda _: ())
rule("otherwise : HASH_ELSE declarations HASH_ENDIF")
rule(
    "otherwise : @HASH_ELIF simple [HASH_THEN] declarations otherwise",
    lambda *parts: [s.Conditional(*parts)],
)
rule("declaration : @DIRECTIVE simple", s.Directive)
rule("declaration : @LOAD [@NAME EQUALS] loaded", s.Load)
rule("loaded : @LITERAL | @NAME | block")
rule("declaration : @INLINE_C")
rule(
    "declaration : FOREIGN LITERAL EQUALS expression | FOREIGN NAME [COLON static]"
    " | EXTERN STADEF LITERAL EQUALS static | EXTERN VAR LITERAL EQUALS expression",
    _unsupported("unsupported-c", "a declaration for C"),
)
