"""A user's operator in place of one of the GA's: how it is made, called and checked."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from inspect import isclass, signature
from typing import Any

import numpy as np

from cnrga.support.arrays import Floats, Integers
from cnrga.support.callables import ANY, keywords_of, load_callable

Operator = Callable[..., Any] | str  # A function, a class of such, or the name of either.
# What the GA gives each kind of operator, before the settings.
ARGUMENTS = {
    "step": ("x", "low", "high", "rng"),
    "regions": ("archive", "children", "lower", "upper", "rng"),
    "crossover": ("population", "rng"),
    "selection": ("points", "values", "size", "rng"),
}


def settings_named_by(kind: str, operator: Operator) -> list[str]:
    """A class takes them when it is made, and a function in each call."""
    given = _loaded(kind, operator)
    return keywords_of(given, skip=0 if isclass(given) else len(ARGUMENTS[kind]))


def _loaded(kind: str, operator: Operator) -> Callable[..., Any]:
    given = load_callable(operator) if isinstance(operator, str) else operator
    if not callable(given) or (isclass(given) and "__call__" not in dir(given)):
        raise ValueError(
            f"{kind} must be a function or a class with __call__, or its name as module:name; "
            f"got {operator!r}"
        )
    if not isclass(given):
        _require_signature(kind, given)
    return given


def _require_signature(kind: str, function: Callable[..., Any]) -> None:
    """The arguments go by position, so `rng` could silently land in a setting."""
    found, wanted = signature(function), ARGUMENTS[kind]
    with suppress(TypeError):
        bound = found.bind_partial(*wanted).arguments
        receiver = found.parameters[list(bound)[-1]]
        if "rng" in found.parameters:
            fits = receiver.name == "rng"
        else:
            fits = receiver.default is None or receiver.default is receiver.empty
        if fits:
            return
    raise ValueError(
        f"the {kind} operator {getattr(function, '__name__', type(function).__name__)} must take "
        f"({', '.join(wanted)}) and then its settings, but takes ({', '.join(found.parameters)})"
    )


class UserOperator:
    """Of `settings`, it takes those that its signature names."""

    def __init__(
        self, kind: str, operator: Operator, rng: np.random.Generator, settings: Mapping[str, Any]
    ) -> None:
        given, named = _loaded(kind, operator), settings_named_by(kind, operator)
        own = {name: value for name, value in settings.items() if name in named or ANY in named}
        self.kind, self.rng, self.taken = kind, rng, own.keys()
        self.title = f"the {kind} operator {getattr(given, '__name__', operator)}"
        function: Any = given(**own) if isclass(given) else given
        _require_signature(kind, function)
        self.function = function
        self.settings = {} if isclass(given) else own
        self.parameters = signature(self.function).parameters

    def __call__(self, *arguments: object, **keywords: object) -> Any:
        return self.function(*arguments, self.rng, **self.settings, **keywords)

    def tell(self, children: Integers, population: Integers) -> None:
        """Let an operator that learns know which of these rows are in the new population."""
        if hasattr(self.function, "tell"):
            self.function.tell(np.isin(children, population))

    def numbers(self, returned: object, shape: tuple[int, ...], what: str) -> Floats:
        array = self._array(returned, shape, what, kinds="fiu")
        if np.isnan(array).any():
            raise ValueError(f"{self.title} returned NaN")
        return np.array(array, np.float64, order="C")

    def indices(self, returned: object, size: int, count: int) -> Integers:
        """`size` of them, into an array of `count` rows."""
        array = self._array(returned, (size,), "the survivors' indices, as integers", kinds="iu")
        if len(outside := array[(array < 0) | (array >= count)]):
            raise ValueError(
                f"{self.title} returned the index {outside[0]}, but its points have the indices "
                f"0 to {count - 1}"
            )
        return np.asarray(array, np.int64)

    def _array(self, returned: Any, shape: tuple[int, ...], what: str, kinds: str) -> Any:
        if np.ma.is_masked(returned):
            returned = np.where(returned.mask, np.nan, returned.data)
        try:
            array = np.asarray(returned)
            found = "None" if returned is None else f"{array.dtype} of shape {array.shape}"
        except ValueError:
            array, found = np.asarray(None), "parts of different shapes"
        if array.shape != shape or array.dtype.kind not in kinds:
            raise ValueError(
                f"{self.title} must return {what}, that is an array of shape {shape}, "
                f"but returned {found}"
            )
        return array


def user_operators(
    given: Mapping[str, Operator | None], rng: np.random.Generator, settings: Mapping[str, Any]
) -> dict[str, UserOperator]:
    """By kind. A setting that none of them takes would have no effect, and is refused."""
    made = {
        kind: UserOperator(kind, operator, rng, settings)
        for kind, operator in given.items()
        if operator is not None
    }
    if unused := set(settings).difference(*(each.taken for each in made.values())):
        raise TypeError(
            f"unknown setting {min(unused)!r}: no operator of yours has it in its signature, and "
            "the GA has no use for it"
        )
    return made
