"""HiGHS, through the C interface of a libhighs.so that the caller names."""

import ctypes
import time
from pathlib import Path

import numpy as np

THREADS = 2
METHODS = ("hipo", "ipx", "simplex", "pdlp")
# Model statuses. Without crossover, an interior point that meets its tolerances can be called "unknown".
OPTIMAL, UNKNOWN = 7, 15
BY_COLUMNS = MINIMISE = 1


def version(path):
    function = ctypes.CDLL(path).Highs_version
    function.restype = ctypes.c_char_p
    return function().decode()


def create(path):
    """Returns the library and a silent solver."""
    for extras in Path(path).parent.glob("libhighs_extras.so"):
        ctypes.CDLL(extras)
    library = ctypes.CDLL(path)
    library.Highs_create.restype = ctypes.c_void_p
    library.Highs_getObjectiveValue.restype = ctypes.c_double
    solver = ctypes.c_void_p(library.Highs_create())
    library.Highs_setBoolOptionValue(solver, b"output_flag", 0)
    return library, solver


def solvers(path):
    """Returns the METHODS that the library has. Many builds leave out HiPO."""
    library, solver = create(path)
    found = [name for name in METHODS if library.Highs_setStringOptionValue(solver, b"solver", name.encode()) == 0]
    library.Highs_destroy(solver)
    return found


def minimise(path, program, method, seconds, gap):
    """Returns the solver's own seconds and the least cost, or None at the time limit."""
    library, solver = create(path)
    for kind, name, value in [
            ("Int", "threads", THREADS), ("String", "solver", method.encode()),
            ("String", "run_crossover", b"off"), ("Double", "time_limit", ctypes.c_double(seconds)),
            ("Double", "ipm_optimality_tolerance", ctypes.c_double(gap))]:
        if getattr(library, f"Highs_set{kind}OptionValue")(solver, name.encode(), value) != 0:
            raise ValueError(f"{path} refuses the option {name} = {value}; it needs the HiPO solver")
    rows = program.rows.tocsc()
    arrays = [np.ascontiguousarray(array, dtype) for array, dtype in [
        (program.cost, float), (program.lower, float), (program.upper, float),
        (program.row_lower, float), (program.row_upper, float),
        (rows.indptr, np.int32), (rows.indices, np.int32), (rows.data, float)]]
    library.Highs_passLp(solver, rows.shape[1], rows.shape[0], rows.nnz, BY_COLUMNS, MINIMISE, ctypes.c_double(0),
                         *(array.ctypes.data_as(ctypes.c_void_p) for array in arrays))
    start = time.perf_counter()
    library.Highs_run(solver)
    spent = time.perf_counter() - start
    if library.Highs_getModelStatus(solver) not in (OPTIMAL, UNKNOWN):
        return None
    return spent, library.Highs_getObjectiveValue(solver)
