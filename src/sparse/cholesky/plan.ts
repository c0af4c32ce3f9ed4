import { PANEL_RECORD, PANEL_WIDTH, Panel } from '../../backend/constants.js';
import type { Csr } from '../csr.js';
import { nestedDissection, type Dissection } from './dissection.js';

/** Panels that do not depend on each other. */
export interface Wave {
  readonly panels: number[];
  /** Three numbers for each task: a panel, and the first and the end of a range of its rows. */
  readonly tasks: number[];
  /** The doubles in its panels, and the multiplications that compute them. */
  values: number;
  products: number;
}

/** All that is known of a factor before any arithmetic. The arrays are as the kernels take them. */
export interface CholeskyPlan {
  readonly order: Int32Array;
  readonly position: Int32Array;
  readonly panels: Int32Array;
  readonly rows: Int32Array;
  readonly sources: Int32Array;
  readonly waves: readonly Wave[];
  readonly valueCount: number;
  readonly products: number;
}

/** Tall panels are shared among threads in pieces of this height, which is above PANEL_WIDTH. */
const ROWS_PER_TASK = 256;

export function planCholesky(matrix: Csr): CholeskyPlan {
  const dissection = nestedDissection(matrix);
  const { order, runStart } = dissection;
  const position = new Int32Array(order.length);
  for (let i = 0; i < order.length; i++) position[order[i]] = i;
  const rowsOfRuns = factorRows(matrix, dissection, position);

  const rows = new Int32Array(rowsOfRuns.reduce((sum, { length }): number => sum + length, 0));
  const records: number[] = [];
  const panelOf = new Int32Array(order.length);
  let firstRow = 0;
  let valueCount = 0;
  rowsOfRuns.forEach((own, run): void => {
    rows.set(own, firstRow);
    for (let column = runStart[run]; column < runStart[run + 1]; column += PANEL_WIDTH) {
      const width = Math.min(PANEL_WIDTH, runStart[run + 1] - column);
      const skipped = column - runStart[run];
      panelOf.fill(records.length / PANEL_RECORD, column, column + width);
      records.push(column, width, firstRow + skipped, own.length - skipped, valueCount, 0);
      valueCount += (own.length - skipped) * (width + (width & 1));
    }
    firstRow += own.length;
  });
  const panels = new Int32Array(records.length + PANEL_RECORD);
  panels.set(records);

  const sources = linkSources(panels, rows, panelOf);
  const waves = scheduleWaves(panels, sources);
  const products = waves.reduce((sum, wave): number => sum + wave.products, 0);
  return { order, position, panels, rows, sources, waves, valueCount, products };
}

/** For each run, the ascending rows of its block of the factor: its own, and then those below. */
function factorRows(
  { rowStart, columns }: Csr,
  { order, runStart }: Dissection,
  position: Int32Array,
): Int32Array[] {
  const runOf = new Int32Array(order.length);
  const children = Array.from({ length: runStart.length - 1 }, (_, run): Int32Array[] => {
    runOf.fill(run, runStart[run], runStart[run + 1]);
    return [];
  });
  const seenIn = new Int32Array(order.length).fill(-1);
  const found = new Int32Array(order.length);
  let count = 0;
  const add = (row: number, run: number): void => {
    if (row < runStart[run + 1] || seenIn[row] === run) return;
    seenIn[row] = run;
    found[count++] = row;
  };
  return children.map((inherited, run): Int32Array => {
    const width = runStart[run + 1] - runStart[run];
    count = width;
    for (let i = 0; i < width; i++) {
      const unknown = order[(found[i] = runStart[run] + i)];
      for (let k = rowStart[unknown]; k < rowStart[unknown + 1]; k++)
        add(position[columns[k]], run);
    }
    for (const below of inherited) for (let i = 0; i < below.length; i++) add(below[i], run);
    const rows = found.slice(0, count).sort();
    if (count > width) children[runOf[rows[width]]].push(rows);
    return rows;
  });
}

/** Lists for each panel the earlier ones that have rows in its columns, and sets `FirstSource`. */
function linkSources(panels: Int32Array, rows: Int32Array, panelOf: Int32Array): Int32Array {
  const count = panels.length / PANEL_RECORD - 1;
  const forEachLink = (
    visit: (target: number, source: number, first: number, last: number) => void,
  ): void => {
    for (let source = 0, at = 0; source < count; source++, at += PANEL_RECORD) {
      const offset = panels[at + Panel.FirstRow];
      const rowCount = panels[at + Panel.RowCount];
      for (let first = panels[at + Panel.Width], last = first; first < rowCount; first = last) {
        const target = panelOf[rows[offset + first]];
        while (last < rowCount && panelOf[rows[offset + last]] === target) last++;
        visit(target, source, first, last);
      }
    }
  };
  const next = new Int32Array(count + 1);
  forEachLink((target): void => {
    next[target + 1]++;
  });
  for (let p = 1; p <= count; p++)
    panels[p * PANEL_RECORD + Panel.FirstSource] = next[p] += next[p - 1];
  const sources = new Int32Array(3 * next[count]);
  forEachLink((target, source, first, last): void => {
    const at = 3 * next[target]++;
    sources[at] = source;
    sources[at + 1] = first;
    sources[at + 2] = last;
  });
  return sources;
}

function scheduleWaves(panels: Int32Array, sources: Int32Array): Wave[] {
  const field = (panel: number, which: Panel): number => panels[panel * PANEL_RECORD + which];
  const waveOf = new Int32Array(panels.length / PANEL_RECORD - 1);
  const waves: Wave[] = [];
  for (let panel = 0; panel < waveOf.length; panel++) {
    const rowCount = field(panel, Panel.RowCount);
    const width = field(panel, Panel.Width);
    let products = (rowCount * width * width) / 2;
    for (
      let s = 3 * field(panel, Panel.FirstSource);
      s < 3 * field(panel + 1, Panel.FirstSource);
      s += 3
    ) {
      const source = sources[s];
      waveOf[panel] = Math.max(waveOf[panel], waveOf[source] + 1);
      products +=
        (field(source, Panel.RowCount) - sources[s + 1]) *
        (sources[s + 2] - sources[s + 1]) *
        field(source, Panel.Width);
    }
    const wave = (waves[waveOf[panel]] ??= { panels: [], tasks: [], values: 0, products: 0 });
    wave.panels.push(panel);
    for (let row = 0; row < rowCount; row += ROWS_PER_TASK)
      wave.tasks.push(panel, row, Math.min(rowCount, row + ROWS_PER_TASK));
    wave.values += rowCount * width;
    wave.products += products;
  }
  return waves;
}
