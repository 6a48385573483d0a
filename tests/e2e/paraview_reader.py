"""Usage: pvpython paraview_reader.py SERIES.xmf RESULT.pickle

Records what each of ParaView's XDMF readers finds: for every time, cell centres and arrays.
"""
import pickle
import sys

from paraview import simple
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkFiltersCore import vtkCellCenters


def read(reader, time):
    reader.UpdatePipeline(time)
    grid = reader.GetClientSideObject().GetOutputDataObject(0)
    while grid.IsA("vtkMultiBlockDataSet"):
        grid = grid.GetBlock(0)
    centres = vtkCellCenters()
    centres.SetInputData(grid)
    centres.Update()
    cells = grid.GetCellData()
    arrays = {cells.GetArrayName(k): vtk_to_numpy(cells.GetArray(k)).copy()
              for k in range(cells.GetNumberOfArrays())}
    return {"time": time, "bounds": grid.GetBounds(), **arrays,
            "centres": vtk_to_numpy(centres.GetOutput().GetPoints().GetData()).copy()}


def main(series, result):
    readers = {"XDMFReader": simple.XDMFReader(FileNames=[series]),
               "Xdmf3ReaderS": simple.Xdmf3ReaderS(FileName=[series]),
               "Xdmf3ReaderT": simple.Xdmf3ReaderT(FileName=[series])}
    found = {name: [read(reader, time) for time in reader.TimestepValues]
             for name, reader in readers.items()}
    with open(result, "wb") as file:
        pickle.dump(found, file)


main(*sys.argv[1:])
