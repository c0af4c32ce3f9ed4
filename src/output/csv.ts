import type { Mesh } from '../mesh/mesh.js';
import { escapeCsv } from './escape.js';
import { AXES, columnsOf, resultsOf, type AnySolution } from './results.js';
import { Sink } from '../formats/bytes/sink.js';

/** One row for each vertex: its coordinates, each field's components, and the groups that hold it. */
export function writeCsv(solution: AnySolution): Uint8Array {
  const { mesh, pointFields } = resultsOf(solution);
  const { dimension, vertices, vertexCount } = mesh;
  const columns = columnsOf(pointFields);
  const names = [...AXES.slice(0, dimension), ...columns.map(({ name }): string => name), 'groups'];
  const values = columns.map((column): Float64Array => column.values());
  const groups = groupsOfVertices(mesh);
  const sink = new Sink().add(`${names.join()}\n`);
  for (let v = 0; v < vertexCount; v++) {
    let row = '';
    for (let k = 0; k < dimension; k++) row += `${vertices[v * dimension + k]},`;
    for (const column of values) row += `${column[v]},`;
    sink.add(`${row}${escapeCsv([...(groups.get(v) ?? [])].join('|'))}\n`);
  }
  return sink.bytes();
}

function groupsOfVertices({ groups }: Mesh): Map<number, Set<string>> {
  const names = new Map<number, Set<string>>();
  for (const { name, elements } of groups) {
    for (const vertex of elements)
      names.set(vertex, (names.get(vertex) ?? new Set<string>()).add(name));
  }
  return names;
}
