"""Calls and primitives, once their operands have been evaluated."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations

from datsc.core import ir
from datsc.core.analysis.primitives import STARTS_THREAD, can_fail
from datsc.core.traverse import root_of
from datsc.core.types import UNKNOWN, Parameter, Signature, Type
from datsc.verify.agreement import Comparison, agree, joined, sharpened
from datsc.verify.cleanup import Cleanup
from datsc.verify.places import Place, Places
from datsc.verify.states import Refusal, alternatives, blurred, has_end, leaves, show
from datsc.verify.steps import STEPS, Operands, Outcome

# What these take goes to a place that many may read, or nowhere.
_SHARING = (
    "prim#ref_new",
    "prim#ref_set",
    "prim#array_set",
    "prim#delay",
    "prim#service",
    "prim#pool",
)
# With no signature, these give back their last operand.
_WRAPPING = ("prim#cast", "prim#identity", "prim#fallible", "rt#tracing.")


def confirm_callee(own: Signature | None, claim: Signature | None) -> None:
    """A call's signature must be an instance of its function's."""
    if own and not claim and has_end(own.result):
        raise Refusal("this call gives an end, and has no signature")
    if claim and not Comparison(strict=False).signatures_agree(claim, own):
        raise Refusal("the signature of this call is not that of its function")


class Operations:
    def __init__(self, places: Places, cleanup: Cleanup) -> None:
        self._places = places
        self._cleanup = cleanup

    def call(self, claim: Signature | None, values: Sequence[Type], site: ir.Site | None) -> Type:
        """Takes and borrows the arguments as the signature says, and gives the result."""
        places = self._places
        if not claim and values.count(UNKNOWN) == len(values):  # nothing changes hands
            if site:
                self._cleanup.site(site)
            return UNKNOWN
        lent: list[Place] = [value.head for value in values if value.kind == "view"]
        for one, other in combinations([p for p in lent if has_end(places.at(p))], 2):
            if one.contains(other) or other.contains(one):
                raise Refusal(f"one operation borrows {one.root.name} twice")
        if claim and claim.parameters is not None:
            if len(claim.parameters) != len(values):
                raise Refusal("the signature has another number of parameters")
            pairs = zip(claim.parameters, values, strict=True)
            afterwards = [self._pass(parameter, value) for parameter, value in pairs]
        else:
            afterwards = [self._pass_unseen(value) for value in values]
        if site:
            self._cleanup.site(site, lent)
        for value, after in zip(values, afterwards, strict=True):
            if value.kind == "view" and after and value.head.root in places.state:
                places.write(value.head, after)
        if not claim:
            return UNKNOWN
        return claim.result

    def _pass(self, parameter: Parameter, value: Type) -> Type | None:
        places = self._places
        if not parameter.mode:
            places.expect(places.take(value), parameter.before, "an argument")
            return None
        places.expect(places.seen(value), parameter.before, "an argument")
        if value.kind != "view":
            places.drop(parameter.after if places.follows(value) else UNKNOWN)
        elif parameter.mode == "&":
            places.end_views(value.head)
            return parameter.after
        return None if parameter.after.kind == "unknown" else parameter.after

    def _pass_unseen(self, value: Type) -> Type | None:
        """Only a pass makes a call with something linear and no signature."""
        places = self._places
        type = places.seen(value)
        if places.strict and type.linear:
            raise Refusal(f"{show(type)} goes to a call with no signature")
        if value.kind == "view" and value.head.root.storage == "cell":
            return UNKNOWN
        return blurred(places.present(value))

    def primitive(self, node: ir.Primitive, values: Sequence[Type]) -> Type:
        places, site = self._places, node.site if can_fail(node) else None
        if node.name in STEPS:
            return self._step(node, values)
        if node.name in _SHARING and any(has_end(places.seen(value)) for value in values):
            raise Refusal(f"an end is given to {node.name}, which shares it")
        if node.type:
            return self.call(node.type, values, site)
        result = UNKNOWN
        if node.name.startswith(_WRAPPING) and values[-1].kind != "view":
            *values, result = values
        for value in values:
            if value is not UNKNOWN:
                places.present(value)
                places.drop(value)
        if site:
            self._cleanup.site(site)
        return result

    def _step(self, node: ir.Primitive, values: Sequence[Type]) -> Type:
        """The path's own knowledge of the end decides. The signature only fills in its gaps."""
        places = self._places
        root = root_of(node.arguments[0])
        if node.name not in STARTS_THREAD and root and root.role == "plain":
            raise Refusal(f"nothing owns the end that {node.name} is given")
        first, *others = [places.present(value) for value in values]
        outcomes = [
            STEPS[node.name](Operands([each, *others], node.arguments, places.strict))
            for each in alternatives(first)
        ]
        end, result = outcomes[0]
        for other in outcomes[1:]:
            end, result = Outcome(
                end and other.end and joined(end, other.end), joined(result, other.result)
            )
        claim = node.type
        if claim and claim.parameters and len(claim.parameters) < len(values):
            values = values[:1]  # a label function has no parameter for its tag
        claimed = self.call(claim, values, node.site)
        if end and values[0].kind == "view":
            after = places.at(values[0].head)
            # The checker sees a role's end move on only when the offered message is taken.
            is_claimed = claim and node.name != "prim#role_offer"
            if is_claimed and end.kind != "offered":
                places.expect(end, after, "the end")
            places.write(values[0].head, sharpened(end, after) if is_claimed else end)
        elif end:
            places.drop(end)
        places.expect(result, claimed, "the result")
        return sharpened(result, claimed)

    def release(self, ended: Sequence[Place], heirs: Sequence[ir.Local]) -> None:
        places = self._places
        for place in ended:
            places.present(Type("view", place)) if places.at(place).kind == "moved" else None
        values = [self._inherit(places.variable(heir)) for heir in heirs]
        for place in ended:
            if places.at(place).kind == "moved":
                continue  # an heir has the whole of it
            for leaf in leaves(places.move(place)):
                # Lowered matches do not say which constructor they have found.
                if places.strict or leaf.kind != "data":
                    places.drop(leaf)
        for heir, value in zip(heirs, values, strict=True):
            if heir.owns:
                places.expect(value, heir.type or UNKNOWN, heir.name)
                places.put(Place(heir), value, heir.type or UNKNOWN)

    def _inherit(self, value: Type) -> Type:
        if value.kind == "view":
            value = self._places.move(value.head)
        if value.kind == "tuple" and any(leaf.kind == "view" for leaf in leaves(value)):
            return value.with_parts([self._inherit(part) for part in value.parts])
        return value

    def retype(self, place: Place, new: Type) -> None:
        """A proof may say more about an end, but can neither change its session nor end it."""
        places = self._places
        old = places.at(place)
        if new.kind == "end" and all(each.kind == "end" for each in alternatives(old)):
            fitting = [each for each in alternatives(old) if agree(each, new, strict=False)]
            if not fitting:
                raise Refusal(f"a proof turns {show(old)} into {show(new)}")
            new = sharpened(
                old if old.kind == "offered" and not _is_known(new) else fitting[0], new
            )
        elif not new.holds and any(leaf.kind == "end" for leaf in leaves(old)):
            raise Refusal(f"a proof drops {show(old)}")
        places.write(place, new)


def _is_known(end: Type) -> bool:
    return end.parts[0].kind not in ("variable", "unknown")
