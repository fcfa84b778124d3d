"""Values that show themselves in a notebook. The API supplies the words."""

from functools import singledispatch


@singledispatch
def html_of(value: object) -> str | None:
    return None


class Displayable:
    def _repr_html_(self) -> str | None:
        return html_of(self)
