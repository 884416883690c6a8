"""Sparse forward-mode derivatives, so that the equations are written once, in levels.

The equations run on plain vectors for their residuals and on `Dual` vectors for the linearised
system that Newton's, Johansen's, Euler's and Gragg's methods all solve.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
from scipy import sparse

# A one-dimensional array or a Dual. A single number is a vector of one element.
Vector = Any

_SLOPES: dict[Any, Any] = {
    np.add: lambda a, b, result: (1.0, 1.0),
    np.subtract: lambda a, b, result: (1.0, -1.0),
    np.multiply: lambda a, b, result: (b, a),
    np.true_divide: lambda a, b, result: (1 / b, -result / b),
    np.power: lambda a, b, result: (b * result / a, None),
    np.negative: lambda a, result: (-1.0,),
    np.sqrt: lambda a, result: (0.5 / result,),
    np.exp: lambda a, result: (result,),
    np.expm1: lambda a, result: (result + 1,),
    np.log: lambda a, result: (1 / a,),
    np.log1p: lambda a, result: (1 / (1 + a),),
}


class Dual(np.lib.mixins.NDArrayOperatorsMixin):
    """A vector with its Jacobian, which is ``diag(scale) @ rows``.

    Keeping the scale apart makes most operations touch no matrix at all.
    """

    def __init__(self, value: np.ndarray, rows: sparse.csr_array, scale: Any = 1.0) -> None:
        self.value = value
        self._rows = rows
        self._scale = scale

    def jacobian(self) -> sparse.csr_array:
        rows = self._rows
        if isinstance(self._scale, float) and self._scale == 1.0:
            return rows
        scale = np.broadcast_to(self._scale, self.value.shape)
        data = rows.data * np.repeat(scale, np.diff(rows.indptr))
        return sparse.csr_array((data, rows.indices, rows.indptr), shape=rows.shape)

    def __getitem__(self, positions: np.ndarray) -> "Dual":
        scale = np.broadcast_to(self._scale, self.value.shape)
        return Dual(self.value[positions], self._rows[positions], scale[positions])

    def __array_ufunc__(self, function: Any, method: Any, *arguments: Any, **options: Any) -> Any:
        if function not in _SLOPES or method != "__call__" or options:
            return NotImplemented
        values = [item.value if isinstance(item, Dual) else item for item in arguments]
        result = function(*values)
        terms = []
        for item, slope in zip(arguments, _SLOPES[function](*values, result), strict=True):
            if isinstance(item, Dual):
                if item.value.size != result.size:
                    item = item[np.zeros(result.size, dtype=int)]
                terms.append(Dual(result, item._rows, item._scale * slope))
        if len(terms) == 1:
            return terms[0]
        first, second = terms
        if first._rows is second._rows:
            return Dual(result, first._rows, first._scale + second._scale)
        return Dual(result, first.jacobian() + second.jacobian())


def linear(matrix: sparse.csr_array, vector: Vector) -> Vector:
    """The product of a constant matrix and a vector."""
    if isinstance(vector, Dual):
        return Dual(matrix @ vector.value, matrix @ vector.jacobian())
    return matrix @ vector


def total(vector: Vector) -> Vector:
    """The sum of a vector, as a vector of one element."""
    if not isinstance(vector, Dual):
        return vector.sum(keepdims=True)
    jacobian = vector.jacobian()
    sums = np.bincount(jacobian.indices, jacobian.data, minlength=jacobian.shape[1])
    columns = np.flatnonzero(sums).astype(jacobian.indices.dtype)
    ends = np.array([0, columns.size], dtype=columns.dtype)
    row = sparse.csr_array((sums[columns], columns, ends), shape=(1, sums.size))
    return Dual(vector.value.sum(keepdims=True), row)


def stack(vectors: Sequence[Vector]) -> Vector:
    """Vectors, all of one kind, end to end."""
    if not isinstance(vectors[0], Dual):
        return np.concatenate(vectors)
    values = np.concatenate([vector.value for vector in vectors])
    return Dual(values, sparse.vstack([vector.jacobian() for vector in vectors], format="csr"))
