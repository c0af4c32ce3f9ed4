import { it } from 'vitest';
import { independentWork } from '../../src/backend/work.js';
import { makeResident } from '../../src/fem/resident-mesh.js';
import { freeDofVertices, mwxSpace } from '../../src/fem/space.js';
import { buildTopology } from '../../src/mesh/topology.js';
import { SplineGrid } from '../../src/method/spline/grid.js';
import { buildRows } from '../../src/sparse/csr.js';
import { describeOnEachBackend } from '../support/backend.js';
import { expectSameMatrix, toRows } from '../support/matrices.js';
import { jittered, namedMesh, rowsOf } from '../support/meshes.js';
import { mwxUnknown, pointsOf } from '../support/naive-element.js';
import { range } from '../support/numbers.js';

/** Cox and de Boor's recursion, for the B-spline on the knots 0 to degree + 1. */
function bSpline(degree: number, t: number): number {
  if (degree === 0) return Number(t >= 0 && t < 1);
  return (t * bSpline(degree - 1, t) + (degree + 1 - t) * bSpline(degree - 1, t - 1)) / degree;
}

function tensorSpline(index: number[], origin: number[], spacing: number) {
  const factors = (p: number[], along: number) =>
    p
      .map((x, k) => {
        const t = (x - origin[k]) / spacing - index[k] + 2;
        return k === along ? (bSpline(1, t) - bSpline(1, t - 1)) / spacing : bSpline(2, t);
      })
      .reduce((a, b) => a * b);
  return { value: (p) => factors(p, -1), gradient: (p) => p.map((_, k) => factors(p, k)) };
}

describeOnEachBackend('sampleSplines', (workspace) => {
  // In 3D an edge takes the polynomial at its centre, which is the spline if it crosses no knot.
  it.each([
    ['a jittered square', jittered('square:12'), 0.17],
    ['a cube', namedMesh('cube:4'), 0.5],
  ])('applies the unknowns of %s to B-splines', (_, mesh, spacing) => {
    const topology = buildTopology(mesh);
    const { dimension: d, box } = topology;
    const resident = makeResident(workspace(), topology);
    const space = mwxSpace(workspace(), resident, false);
    const dofVertices = freeDofVertices(workspace(), space, d);
    const grid = new SplineGrid(topology, spacing);
    const unknowns = range(space.freeCount).reverse();
    const targets = Int32Array.from(unknowns, (dof) => (dof % 5 === 0 ? -1 : 0));
    grid.cover(dofVertices, Int32Array.from(unknowns), targets);
    const [unknownList, targetList, gridCells, cellSplines] = [
      unknowns,
      targets,
      grid.cells.tuples,
      grid.cellSplines,
    ].map((v) => workspace().int32From(v));
    const actual = buildRows(workspace(), unknowns.length, grid.splines.count, (...target) =>
      workspace().kernels.sampleSplines(
        independentWork(unknowns.length, 200),
        d,
        resident.arrays[1],
        dofVertices,
        unknownList,
        targetList,
        workspace().float64From(box.lower),
        spacing,
        gridCells,
        cellSplines,
        workspace().threadScratch(),
        ...target,
      ),
    );

    const splines = rowsOf(grid.splines.tuples, 3)
      .slice(0, grid.splines.count)
      .map((index) => tensorSpline(index, box.lower, spacing));
    const expected = unknowns.map((dof, row) => {
      const face = pointsOf(
        topology,
        dofVertices.subarray(dof * d, (dof + 1) * d).filter((v) => v >= 0),
      );
      return new Map(
        targets[row] < 0 ? [] : splines.map((spline, j) => [j, mwxUnknown(face, spline)]),
      );
    });
    expectSameMatrix(toRows(actual), expected);
  });
});
