import { meshOf, type Mesh, type MeshLabels, type MeshParts } from './mesh.js';
import { buildTopology } from './topology.js';

/** The one gate for meshes from outside, whether from arrays or from a file. */
export function validateMesh(parts: MeshParts, labels: MeshLabels): Mesh {
  buildTopology(parts, labels);
  return meshOf(parts);
}
