import type { RawMesh, Shape } from './raw-mesh.js';

/** The kinds of a format in which each element carries at most one number, its group's name. */
export class NumberedKinds {
  private readonly kinds = new Map<string, number>();
  private last?: { shape: Shape; nodeCount: number; label?: number; kind: number };

  constructor(
    private readonly raw: RawMesh,
    private readonly areNodeSets = false,
  ) {}

  of(shape: Shape, nodeCount: number, label: number | undefined): number {
    const { last, raw } = this;
    if (last?.shape === shape && last.nodeCount === nodeCount && last.label === label) {
      return last.kind;
    }
    const key = `${shape.name} ${nodeCount} ${label}`;
    let kind = this.kinds.get(key);
    if (kind === undefined) {
      const groups = label === undefined ? [] : [raw.group(String(label))];
      kind = raw.addKind({ shape, nodeCount, groups, isNodeSet: this.areNodeSets });
      this.kinds.set(key, kind);
    }
    this.last = { shape, nodeCount, label, kind };
    return kind;
  }
}
