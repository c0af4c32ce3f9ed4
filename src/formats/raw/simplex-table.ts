import { TupleTable } from '../../mesh/tuple-table.js';

/** Gives each set of one to four vertices a small number, whatever their order. */
export class SimplexTable {
  private readonly table = new TupleTable();
  private readonly sorted = new Int32Array(4);

  add(vertices: ArrayLike<number>, first: number, count: number): number {
    const s = this.sort(vertices, first, count);
    const head = this.table.add(s[0], s[1], s[2]);
    return count < 4 ? head : this.table.add(-1, head, s[3]);
  }

  /** The number of a point, edge or triangle, or −1 if it was never added. */
  find(vertices: ArrayLike<number>, first: number, count: number): number {
    const s = this.sort(vertices, first, count);
    return this.table.find(s[0], s[1], s[2]);
  }

  /** Every number given so far is below this. */
  get limit(): number {
    return this.table.count;
  }

  private sort(vertices: ArrayLike<number>, first: number, count: number): Int32Array {
    const { sorted } = this;
    sorted[1] = sorted[2] = -1;
    for (let i = 0; i < count; i++) {
      const vertex = vertices[first + i];
      let at = i;
      for (; at > 0 && sorted[at - 1] > vertex; at--) sorted[at] = sorted[at - 1];
      sorted[at] = vertex;
    }
    return sorted;
  }
}
