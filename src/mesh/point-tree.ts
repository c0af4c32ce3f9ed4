const LEAF_SIZE = 8;

/** A part of space that can be searched for points. */
export interface SearchRegion {
  /** False only if no wanted point can lie in the box with these corners. */
  mayMeet(boxes: Float64Array, lower: number, upper: number): boolean;
  accepts(point: number): boolean;
}

/** A k-d tree. It splits at medians, so its depth is logarithmic however the points cluster. */
export class PointTree {
  /** Point indices, arranged so that each node owns a range and its children a half each. */
  private readonly order: Int32Array;
  /** The lower and then the upper corner of each node's box. Node n has children 2n and 2n + 1. */
  private readonly boxes: Float64Array;

  constructor(
    private readonly points: Float64Array,
    private readonly dimension: number,
  ) {
    const count = points.length / dimension;
    let leaves = 1;
    while (leaves * LEAF_SIZE < count) leaves *= 2;
    this.order = new Int32Array(count).map((_, i): number => i);
    this.boxes = new Float64Array(2 * leaves * 2 * dimension);
    this.build(1, 0, count);
  }

  /** Some point that the region accepts, or −1. */
  find(region: SearchRegion): number {
    return this.findBelow(region, 1, 0, this.order.length);
  }

  private findBelow(region: SearchRegion, node: number, start: number, end: number): number {
    const lower = 2 * node * this.dimension;
    if (!region.mayMeet(this.boxes, lower, lower + this.dimension)) return -1;
    if (end - start <= LEAF_SIZE) {
      for (let i = start; i < end; i++) if (region.accepts(this.order[i])) return this.order[i];
      return -1;
    }
    const middle = (start + end) >>> 1;
    const found = this.findBelow(region, 2 * node, start, middle);
    return found >= 0 ? found : this.findBelow(region, 2 * node + 1, middle, end);
  }

  private build(node: number, start: number, end: number): void {
    const { points, order, boxes, dimension: d } = this;
    let widestAxis = 0;
    let widest = 0;
    for (let k = 0; k < d; k++) {
      let least = Infinity;
      let most = -Infinity;
      for (let i = start; i < end; i++) {
        const x = points[order[i] * d + k];
        if (x < least) least = x;
        if (x > most) most = x;
      }
      boxes[2 * node * d + k] = least;
      boxes[2 * node * d + d + k] = most;
      if (most - least > widest) {
        widest = most - least;
        widestAxis = k;
      }
    }
    if (end - start <= LEAF_SIZE) return;
    const middle = (start + end) >>> 1;
    this.select(widestAxis, middle, start, end - 1);
    this.build(2 * node, start, middle);
    this.build(2 * node + 1, middle, end);
  }

  /** Hoare's selection: afterwards no point before `rank` lies beyond one after it. */
  private select(axis: number, rank: number, first: number, last: number): void {
    const { points, order, dimension: d } = this;
    // Pivots are scattered, because points in order round a curve defeat any fixed position.
    for (let state = rank; first < last;) {
      state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
      const position = first + Math.floor((state / 2 ** 32) * (last - first + 1));
      const pivot = points[order[position] * d + axis];
      let i = first;
      let j = last;
      while (i <= j) {
        while (points[order[i] * d + axis] < pivot) i++;
        while (points[order[j] * d + axis] > pivot) j--;
        if (i > j) break;
        const moved = order[i];
        order[i++] = order[j];
        order[j--] = moved;
      }
      if (j < rank) first = i;
      if (rank < i) last = j;
    }
  }
}
