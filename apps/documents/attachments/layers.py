"""Optional content: taking out of a page what is on a layer that is turned off."""

from collections.abc import Iterator
from typing import Any

import pikepdf
from pikepdf import Array, Dictionary, Name, Operator

_PATH = {"m", "l", "c", "v", "y", "h", "re", "W", "W*"}
_PAINT = {"S", "s", "f", "F", "f*", "B", "B*", "b", "b*", "n"}
_SHOW = {"Tj", "TJ", "sh", "Do", "INLINE IMAGE", "MP", "DP"}


def _listed(value: Any) -> list[Any]:
    values = value if isinstance(value, Array) else [value]
    return [each for each in values if isinstance(each, Dictionary)]


class Layers:
    """Viewers differ over a layer with two settings. Here it is off if either says so."""

    def __init__(self, pdf: Any) -> None:
        self._pdf = pdf
        self._off: set[Any] = set()
        self._merged: set[Any] = set()
        self._exist = Name.OCProperties in pdf.Root
        if not self._exist:
            return
        properties = pdf.Root.OCProperties
        groups, opening = _listed(properties.get(Name.OCGs)), properties.get(Name.D, {})
        on, off = ({each.objgen for each in _listed(opening.get(key))} for key in ("/ON", "/OFF"))
        for group in groups:
            if (opening.get("/BaseState") == Name.OFF and group.objgen not in on) or (
                group.get(Name.Usage, {}).get("/View", {}).get("/ViewState") == Name.OFF
            ):
                off.add(group.objgen)
            group.Usage = Dictionary()
        self._off = off
        properties.D = Dictionary(OFF=[group for group in groups if group.objgen in off])

    def hides(self, condition: Any) -> bool:
        """It is a layer, a rule about several, or an expression of them."""
        if isinstance(condition, Array):
            hidden = [self.hides(each) for each in list(condition)[1:]]
            return {"/And": any(hidden), "/Or": all(hidden)}.get(str(condition[0]), not all(hidden))
        if not isinstance(condition, Dictionary):
            return False
        if condition.get(Name.Type) != Name.OCMD:
            return condition.objgen in self._off
        if Name.VE in condition:
            return self.hides(condition.VE)
        off = [self.hides(each) for each in _listed(condition.get(Name.OCGs))]
        rules = {"/AllOn": any(off), "/AnyOff": not any(off), "/AllOff": not all(off)}
        return bool(off) and rules.get(str(condition.get(Name.P)), all(off))

    def merge(self, page: Any) -> bool:
        """Returns whether the page had to be rewritten."""
        if self._exist and Name.Contents in page:
            drawing = pikepdf.unparse_content_stream([*self._shown(page, page.resources)])
            page.Contents = self._pdf.make_stream(drawing)
        return self._exist

    def _merge_form(self, form: Any, resources: Any) -> None:
        if Name.OC in form:
            del form.OC
        if form.get(Name.Subtype) == Name.Form and form.objgen not in self._merged:
            self._merged.add(form.objgen)
            shown = self._shown(form, form.get(Name.Resources, resources))
            form.write(pikepdf.unparse_content_stream([*shown]))

    def _shown(self, drawing: Any, resources: Any) -> Iterator[Any]:
        """Hidden content still sets colours and clips, so only its marks are left out."""
        hidden, path = [False], []
        for step in pikepdf.parse_content_stream(drawing):
            operator, operands = str(step.operator), step.operands
            if operator in ("BDC", "BMC"):
                is_layer = operator == "BDC" and operands[0] == Name.OC
                layer = operands[1] if is_layer else None
                if isinstance(layer, Name):
                    layer = resources.get(Name.Properties, {}).get(layer)
                hidden.append(hidden[-1] or self.hides(layer))
                yield ([Name.Span], Operator("BMC")) if is_layer or hidden[-1] else step
            elif operator == "EMC":
                hidden = hidden[:-1] or [False]
                yield step
            elif hidden[-1] and operator in _PATH:
                path.append(step)
            elif hidden[-1] and operator in _PAINT:
                if any(str(each.operator).startswith("W") for each in path):
                    yield from (*path, ([], Operator("n")))
                path = []
            elif hidden[-1] and operator in ("'", '"'):
                yield [], Operator("T*")
            elif hidden[-1] and operator in _SHOW:
                continue
            elif operator == "Do":
                drawn = resources.get(Name.XObject, {}).get(operands[0])
                if drawn is not None and not self.hides(drawn.get(Name.OC)):
                    self._merge_form(drawn, resources)
                    yield step
            else:
                yield step
