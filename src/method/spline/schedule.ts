import { cellDeterminant, sampleCellSizes } from '../../mesh/simplex.js';
import type { Topology } from '../../mesh/topology.js';

/** When each unknown joins the splines. The grid below level ℓ has the spacing `spacing` × 2^ℓ. */
export interface JoinSchedule {
  readonly spacing: number;
  /** For each unknown, the last level that holds it. All are 0 on an even mesh. */
  readonly joinsAfter: Uint8Array;
  readonly lastJoin: number;
}

/** The grid spacing H over the mesh size h = (d! |K|)^(1/d). */
const SPACING_RATIO = 2;
/** Sizes within this many doublings of the typical one count as typical, so noise makes no levels. */
const TYPICAL_RANGE = 0.8;
/** Grid coordinates have to fit in 32 bits. */
const MOST_CELLS_PER_AXIS = 2 ** 30;

/**
 * Each unknown joins the grid whose spacing is nearest twice its local h. The spacings are fitted to
 * the median cell. `dofVertices` lists d vertices for each unknown, the last −1 for a ridge.
 */
export function scheduleJoins(topology: Topology, dofVertices: Int32Array): JoinSchedule {
  const { dimension: d, box } = topology;
  const sizes = sampleCellSizes(topology);
  const typical = sizes[sizes.length >> 1];
  const joinsAfter = new Uint8Array(dofVertices.length / d);
  const doublings = vertexDoublings(topology, typical);
  if (!doublings) return { spacing: SPACING_RATIO * typical, joinsAfter, lastJoin: 0 };

  const least = Math.ceil(Math.log2(box.size / (MOST_CELLS_PER_AXIS * typical)));
  const classes = new Int8Array(joinsAfter.length);
  let finest = Infinity;
  let coarsest = -Infinity;
  for (let dof = 0; dof < classes.length; dof++) {
    const corners = dofVertices[dof * d + d - 1] < 0 ? d - 1 : d;
    let mean = 0;
    for (let i = 0; i < corners; i++) mean += doublings[dofVertices[dof * d + i]] / corners;
    classes[dof] = Math.max(least, Math.abs(mean) < TYPICAL_RANGE ? 0 : Math.round(mean));
    finest = Math.min(finest, classes[dof]);
    coarsest = Math.max(coarsest, classes[dof]);
  }
  for (let dof = 0; dof < classes.length; dof++) joinsAfter[dof] = classes[dof] - finest;
  return {
    spacing: SPACING_RATIO * typical * 2 ** finest,
    joinsAfter,
    lastJoin: coarsest - finest,
  };
}

/** log₂(h / typical) at each vertex, from the mean volume there. Undefined if every cell is typical. */
function vertexDoublings(topology: Topology, typical: number): Float64Array | undefined {
  const { dimension: d, cells, cellCount, vertexCount } = topology;
  const unit = typical ** d;
  const factor = 2 ** (d * TYPICAL_RANGE);
  const isTypical = (size: number): boolean => size < unit * factor && size * factor > unit;
  let first = 0;
  while (first < cellCount && isTypical(Math.abs(cellDeterminant(topology, first)))) first++;
  if (first === cellCount) return undefined;

  const doublings = new Float64Array(vertexCount);
  const valence = new Int32Array(vertexCount);
  for (let cell = 0; cell < cellCount; cell++) {
    const size = Math.abs(cellDeterminant(topology, cell));
    for (let i = cell * (d + 1); i < (cell + 1) * (d + 1); i++) {
      doublings[cells[i]] += size;
      valence[cells[i]]++;
    }
  }
  for (let v = 0; v < vertexCount; v++)
    doublings[v] = Math.log2(doublings[v] / (valence[v] * unit)) / d;
  return doublings;
}
