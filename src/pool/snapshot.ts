// A job may wait, and its caller may change a problem meanwhile, as in a sweep. So problems are copied
// at the call, from their checked form: that also reads getters and proxies, which cannot be cloned.

import type { Mesh, MeshGroup, MeshRegion } from '../mesh/mesh.js';
import { isPlainObject } from '../run/fields.js';
import type { CheckedPlate, PlateProblem } from '../plate/model/problem.js';
import type { CheckedSupports, Support, Supports } from '../plate/model/supports.js';
import type { CheckedProblem, Problem } from '../equation/problem.js';

export function snapshotOfProblem(problem: CheckedProblem): Problem {
  return { ...problem, mesh: plainMesh(problem.mesh) };
}

export function snapshotOfPlate({
  mesh,
  material,
  pressure,
  pointLoads,
  supports,
}: CheckedPlate): PlateProblem {
  const { thickness, youngsModulus, poissonRatio, prestress } = material;
  return {
    mesh: plainMesh(mesh),
    ...{ thickness, youngsModulus, poissonRatio, prestress, pointLoads },
    pressure: isPlainObject(pressure) ? Object.fromEntries(Object.entries(pressure)) : pressure,
    supports: plainSupports(supports),
  };
}

/** Its arrays are large, and are copied only when the job starts. */
function plainMesh({
  dimension,
  vertexCount,
  cellCount,
  vertices,
  cells,
  groups,
  regions,
  warnings,
}: Mesh): Mesh {
  return {
    ...{ dimension, vertexCount, cellCount, vertices, cells },
    groups: groups.map(({ name, dimension, elements }): MeshGroup => ({
      name,
      dimension,
      elements,
    })),
    regions: regions.map(({ name, cells }): MeshRegion => ({ name, cells })),
    warnings: [...warnings],
  };
}

function plainSupports({ entries, isOrdered }: CheckedSupports): Supports {
  if (isOrdered)
    return entries.map(({ type, group, where, at, deflection, slope }): Support => ({
      type,
      group,
      where,
      at,
      deflection,
      slope,
    }));
  return Object.fromEntries(
    entries.map(({ group = '', type, deflection, slope }): [string, Support] => [
      group,
      { type, deflection, slope },
    ]),
  );
}
