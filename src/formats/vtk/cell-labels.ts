/** Cell arrays that number groups or regions, best first. Any other array is taken for a result. */
const MESHER_LABELS = ['gmshphysical', 'cellentityids', 'meditref', 'tetgenref', 'celltags'];
// prettier-ignore
const MATERIAL_LABELS = [
  'material', 'materials', 'materialid', 'materialids', 'matid', 'attribute', 'region', 'regions',
  'regionid', 'subdomain', 'subdomains',
];
/** The lowest bit marks a copy of a cell that belongs to another piece. */
const GHOSTS = ['vtkghosttype', 'vtkghostlevels'];

/** A piece's cell arrays of one component, by name. */
export type CellArrays = Map<string, Float64Array>;

function plainName(name: string): string {
  return name.toLowerCase().replace(/%20|[ _:-]/g, '');
}

export function isNeededCellArray(name: string): boolean {
  const plain = plainName(name);
  return [MESHER_LABELS, MATERIAL_LABELS, GHOSTS].some((names): boolean => names.includes(plain));
}

function firstOf(arrays: CellArrays, names: readonly string[]): Float64Array | undefined {
  const byName = new Map<string, Float64Array>();
  for (const [name, values] of arrays) {
    if (values.every(Number.isSafeInteger)) byName.set(plainName(name), values);
  }
  return names.map((name): Float64Array | undefined => byName.get(name)).find(Boolean);
}

/** Gives each cell's group. Meshers write 0 for none, whereas materials may count from 0. */
export function cellLabels(arrays: CellArrays): (cell: number) => number | undefined {
  const labels = firstOf(arrays, MESHER_LABELS);
  if (labels) return (cell): number | undefined => labels[cell] || undefined;
  const materials = firstOf(arrays, MATERIAL_LABELS);
  return (cell): number | undefined => materials?.[cell];
}

export function ghostCells(arrays: CellArrays): (cell: number) => boolean {
  const [flags, levels] = GHOSTS.map((name): Float64Array | undefined => firstOf(arrays, [name]));
  return (cell): boolean => (flags ? (flags[cell] & 1) === 1 : !!levels && levels[cell] > 0);
}
