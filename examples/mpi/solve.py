"""Solves a system from `mwx export` with PETSc, on any number of MPI ranks.

    mpirun -n 2 python3 solve.py system.petsc x.bin [PETSc options]

Writes the solution as bare doubles, and prints the seconds and the iterations as JSON.
"""

import json
import sys
import time

import petsc4py

petsc4py.init(sys.argv[:1] + sys.argv[3:])
from petsc4py import PETSc

viewer = PETSc.Viewer().createBinary(sys.argv[1], "r")
matrix = PETSc.Mat().load(viewer)
matrix.setOption(PETSc.Mat.Option.SPD, True)
b = PETSc.Vec().load(viewer)
x = b.duplicate()

# BoomerAMG suits an epsilon below the cell size. For a larger one, factor the matrix:
# -ksp_type preonly -pc_type cholesky -pc_factor_mat_solver_type mumps
solver = PETSc.KSP().create()
solver.setOperators(matrix)
solver.setType("cg")
solver.setNormType(PETSc.KSP.NormType.NATURAL)
solver.setTolerances(rtol=1e-8, atol=0)
solver.getPC().setType("hypre")
solver.setFromOptions()

PETSc.COMM_WORLD.barrier()
start = time.perf_counter()
solver.solve(b, x)
seconds = time.perf_counter() - start
if solver.getConvergedReason() < 0:
    sys.exit(f"PETSc did not converge: reason {solver.getConvergedReason()}")

scatter, whole = PETSc.Scatter.toZero(x)
scatter.scatter(x, whole)
if PETSc.COMM_WORLD.rank == 0:
    whole.array.tofile(sys.argv[2])
    print(json.dumps({"seconds": seconds, "iterations": solver.getIterationNumber()}))
