"""One .vti file as NumPy arrays."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonCore import vtkLogger
from vtkmodules.vtkCommonDataModel import vtkImageData
from vtkmodules.vtkIOXML import vtkXMLImageDataReader

from .columns import Array
from .errors import reading
from .fields import TITLES


@dataclass(frozen=True)
class Frame:
    axes: list[int]  # counted from 1
    through: list[float]
    coordinates: list[Array]
    fields: dict[str, Array]  # indexed in the order of `axes`; NaN outside the domain

    def cut(self, position: int) -> "Frame":
        """The frame without axes[position], at the grid point that is nearest to `through`."""
        axis, along = self.axes[position], self.coordinates[position]
        index = int(np.argmin(np.abs(along - self.through[axis - 1])))
        return Frame(
            axes=[other for other in self.axes if other != axis],
            through=[*self.through[: axis - 1], along[index], *self.through[axis:]],
            coordinates=[x for k, x in enumerate(self.coordinates) if k != position],
            fields={
                name: np.moveaxis(field, position, 0)[index] for name, field in self.fields.items()
            },
        )


def read_image(path: Path) -> vtkImageData:
    # VTK raises nothing: it logs a fault and returns what it has.
    vtkLogger.SetStderrVerbosity(vtkLogger.VERBOSITY_OFF)
    faults = []
    reader = vtkXMLImageDataReader()
    reader.AddObserver("ErrorEvent", lambda _, event: faults.append(event))
    reader.ReadFromInputStringOn()
    reader.SetInputString(path.read_text(encoding="utf-8"))
    reader.Update()
    image = reader.GetOutput()
    if faults or not (image.GetPointData().HasArray("u") and image.GetFieldData().HasArray("axes")):
        raise ValueError("VTK finds no slice in it")
    return image


def read_frame(path: Path) -> Frame:
    with reading(path):
        image = read_image(path)
    axes = [int(axis) for axis in vtk_to_numpy(image.GetFieldData().GetArray("axes"))]
    shape = image.GetDimensions()[: len(axes)]
    origin, spacing, data = image.GetOrigin(), image.GetSpacing(), image.GetPointData()
    return Frame(
        axes=axes,
        through=vtk_to_numpy(image.GetFieldData().GetArray("through")).tolist(),
        coordinates=[origin[k] + spacing[k] * np.arange(size) for k, size in enumerate(shape)],
        fields={
            name: vtk_to_numpy(data.GetArray(name)).reshape(shape, order="F").copy()
            for name in TITLES
            if data.HasArray(name)
        },
    )
