import { invalidMesh, type Mesh } from '../mesh/mesh.js';
import { buildMesh } from './build-mesh.js';
import {
  contentBytes,
  describeFile,
  whyUnreadable,
  type FileContent,
  type ReadOptions,
} from './content.js';
import { isGmsh, readGmsh } from './gmsh/read-gmsh.js';
import { RawMesh } from './raw-mesh.js';

const FORMATS_READ = 'The formats read are Gmsh .msh 2.0 to 2.2 and 4.1, as text or binary.';

/** Reads and checks the content of a mesh file. A binary file must be given as bytes. */
export function readMesh(data: FileContent, options: ReadOptions = {}): Mesh {
  const raw = new RawMesh(describeFile('mesh', options));
  const bytes = contentBytes(data, 'readMesh', 'invalid-mesh');
  const wasString = typeof data === 'string';
  if (!isGmsh(bytes)) throw invalidMesh(raw, `${whyUnreadable(bytes, wasString)} ${FORMATS_READ}`);
  readGmsh(bytes, raw, wasString);
  return buildMesh(raw);
}
