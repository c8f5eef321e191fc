"""Arrays of numbers as text, from which a script makes typed arrays."""

from base64 import b64encode
from typing import Any

import numpy as np
from numpy.typing import NDArray

_INTEGERS = np.uint8, np.int8, np.uint16, np.int16, np.int32


def narrowed(numbers: NDArray[Any]) -> NDArray[Any]:
    """In the smallest type that keeps whole numbers exact, and seven digits of others."""
    low, high = numbers.min(initial=0), numbers.max(initial=0)
    if (numbers == np.round(numbers)).all():
        for kind in _INTEGERS:
            if np.iinfo(kind).min <= low and high <= np.iinfo(kind).max:
                return numbers.astype(kind)
    elif (np.abs(np.log10(np.abs(numbers[numbers != 0]))) < 37).all():
        return numbers.astype(np.float32)
    return numbers.astype(np.float64)


def packed(numbers: Any) -> dict[str, str]:
    array = narrowed(np.ravel(numbers))
    little_endian = array.astype(array.dtype.newbyteorder("<"))
    return {"dtype": array.dtype.name, "base64": b64encode(little_endian.tobytes()).decode()}
