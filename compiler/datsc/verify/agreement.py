"""Compares what a path has with what the checker claims, and with what another path has.

The IR has no quantifiers, so a variable in a claim may stand for any one type.
"""

from __future__ import annotations

from datsc.core.types import UNKNOWN, Signature, Type
from datsc.verify.states import (
    ALTERNATIVES,
    alternatives,
    blurred,
    fields,
    folded,
    has_end,
    one_of,
    reduced,
)

_OF_SESSIONS = ("end", "message", "protocol", "nil")
_GENERIC = ("variable", "apply")


class Comparison:
    """If it is `strict`, every linear value counts, and a path's own variables are fixed types.

    Passes forget linear memory, and inline generic code at any type, so after them it is not.
    """

    def __init__(self, *, strict: bool) -> None:
        self._strict = strict
        self._chosen: dict[object, Type] = {}

    def agree(self, given: Type, wanted: Type) -> bool:
        if given.kind == "apply" or wanted.kind == "apply":
            given, wanted = reduced(given), reduced(wanted)
        if given is wanted or wanted.kind == "unknown" or given.kind in ("unknown", "never"):
            return True
        if given.kind in ALTERNATIVES:
            return all(agree(each, wanted, strict=self._strict) for each in given.parts)
        if given.kind in ("moved", "empty"):
            return not (wanted.linear if self._strict else wanted.holds)
        if has_end(given) and not wanted.holds and wanted.kind != "node":
            return False
        # A flat array of plain items is an `arrayptr` that may be dropped.
        if self._strict and given.linear and not wanted.linear and not _is_flat(given, wanted):
            return False
        if wanted.kind in _GENERIC:
            return self._stands_for(wanted, given)
        if given.kind in _GENERIC:
            return not (self._strict and wanted.kind in _OF_SESSIONS)
        if given.kind == wanted.kind == "function":
            return Comparison(strict=False).signatures_agree(given.head, wanted.head)
        ours, theirs = given.parts, wanted.parts
        if "node" in (given.kind, wanted.kind):
            made = given.head if given.kind == "node" else wanted.head
            ours, theirs = fields(given, made) or (), fields(wanted, made) or ()
        elif given.kind != wanted.kind or (given.head != wanted.head and given.kind != "lambda"):
            # Other data has subtypes, which only the indices tell apart.
            is_data = given.kind not in _OF_SESSIONS and wanted.kind not in _OF_SESSIONS
            return is_data and (given.kind == "function" or not has_end(given))
        for one, other in zip(ours, theirs, strict=False):
            if one is not other and not self.agree(one, other):
                return False
        return True

    def _stands_for(self, generic: Type, given: Type) -> bool:
        if self._strict and given.kind in _OF_SESSIONS and _mentions(given, generic):
            return False  # some steps are still to come before it
        if generic.kind == "apply" or not self._strict:
            return True
        return agree(given, self._chosen.setdefault(generic.head, given), strict=False)

    def signatures_agree(self, given: Signature | None, wanted: Signature | None) -> bool:
        if not (given and wanted) or given.parameters is None or wanted.parameters is None:
            return True
        pairs = [(given.result, wanted.result)]
        for ours, theirs in zip(given.parameters, wanted.parameters, strict=False):
            if has_end(ours.before) and ours.mode != theirs.mode:
                return False
            pairs += [(ours.before, theirs.before), (ours.after, theirs.after)]
        for one, other in pairs:
            if one is not other and other.kind != "never" and not self.agree(one, other):
                return False
        return True


def agree(given: Type, wanted: Type, *, strict: bool) -> bool:
    return given is wanted or Comparison(strict=strict).agree(given, wanted)


def _is_flat(given: Type, wanted: Type) -> bool:
    return given.kind == wanted.kind == "data" and given.head == f"{wanted.head}ptr"


def _mentions(type: Type, generic: Type) -> bool:
    return (
        type.kind in _OF_SESSIONS
        and any(same(part, generic) or _mentions(part, generic) for part in type.parts[-1:])
        and type.kind != "protocol"
    )


def same(one: Type, other: Type) -> bool:
    return one is other or (
        _is_alike(one, other)
        and False not in [same(*pair) for pair in zip(one.parts, other.parts, strict=True)]
    )


def _is_alike(one: Type, other: Type) -> bool:
    return one.kind == other.kind and one.head == other.head and len(one.parts) == len(other.parts)


def sharpened(own: Type, claim: Type) -> Type:
    """What the path knows, with its gaps filled from a claim that agrees with it."""
    own, claim = reduced(own), reduced(claim)
    if own is claim or claim.kind == "unknown" or own.kind in ("moved", "empty", "tag", "offered"):
        return own
    if _is_alike(own, claim) and own.kind not in ("lambda", "apply"):
        pairs = zip(own.parts, claim.parts, strict=True)
        return claim.with_parts([sharpened(*pair) for pair in pairs])
    if own.kind == claim.kind == "function":
        return claim.with_parts(own.parts)  # what it has captured
    if own.kind == "node" and folded(own) is own:
        return own
    is_known = own.kind not in ("unknown", "conflict", *_GENERIC)
    return own if is_known and claim.kind in _GENERIC else claim


def joined(one: Type, other: Type) -> Type:
    """What holds after either of two paths. A difference is a fault only if later code minds."""
    if same(one, other):
        return one
    if one.kind in ("tuple", "node") and _is_alike(one, other):
        parts = [joined(*pair) for pair in zip(one.parts, other.parts, strict=True)]
        return Type(one.kind, one.head, parts, linear=True, holds=any(p.holds for p in parts))
    if not one.linear and not other.linear:
        absent = [type for type in (one, other) if type.kind == "moved"]
        return absent[0] if absent else UNKNOWN
    found = list(alternatives(folded(one)))
    for new in alternatives(folded(other)):
        for position, old in enumerate(found):
            if merged := _merged(old, new):
                found[position] = merged
                break
        else:
            found.append(new)
    return one_of(found)


def _merged(one: Type, other: Type) -> Type | None:
    if same(one, other):
        return one
    if {one.kind, other.kind} & {"moved", "empty", "node", "view"}:
        return one if one.kind == other.kind == "moved" else None
    if not (agree(one, other, strict=False) or agree(other, one, strict=False)):
        return None
    if one.kind == "end":  # each path may have learnt something else about a variable
        return blurred(one)
    return other if (other.holds, other.linear) > (one.holds, one.linear) else one
