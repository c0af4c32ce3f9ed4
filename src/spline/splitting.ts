// A spline that spans a free slit would tie its two sides together. So a spline whose support the mesh cuts
// into pieces gets a copy for each.

import { DisjointSets } from '../mesh/disjoint-sets.js';
import { localFaces } from '../mesh/faces.js';
import type { Topology } from '../mesh/topology.js';
import type { Band } from './band.js';
import { cubeOffsets } from './lattice.js';
import type { Level, SplitPatch } from './level.js';
import { PatchState, faceSteps, patchOf, type VertexPlaces } from './patches.js';

/** A connected part of the mesh within one patch of the current grid. */
interface Piece {
  x: number;
  y: number;
  z: number;
  /** Its splines on that grid. */
  splines: Int32Array;
  hasCopy: boolean;
}

/** What splitting changes on one grid. */
export interface Splits {
  /** The splines at those vertices of this grid that lie under a copy. */
  readonly atVertices: readonly (readonly [vertex: number, splines: Int32Array])[];
  /** Pieces of the finer grid, each with its parent's splines. */
  readonly exceptions: readonly (readonly [SplitPatch, Int32Array])[];
}

/**
 * A split spline reaches two patches from a cut one. So does its parent, and that is up to five patches
 * of the finer grid.
 */
const REACH = 5;

/** Follows the pieces of the mesh near its rim from each grid to the next. */
export class Splitter {
  /** The band's vertices come first, and then whole patches. A set stands for one piece. */
  private readonly sets = new DisjointSets();
  private readonly pieces: (Piece | undefined)[] = [];
  /** The sets that have a piece on the current grid. */
  private current: number[] = [];
  /** Pairs of members that touch, one after another. */
  private links: number[] = [];
  private depth = 0;

  constructor(
    private readonly topology: Topology,
    private readonly band: Band,
    private readonly places: VertexPlaces,
  ) {
    const corners = topology.dimension + 1;
    const members = new Map(
      band.vertices.map((vertex): [number, number] => [vertex, this.sets.add()]),
    );
    this.pieces = band.vertices.map((): undefined => undefined);
    const ends = localFaces(corners, 2).flat();
    for (const cell of band.cells) {
      for (const corner of ends)
        this.links.push(members.get(topology.cells[corners * cell + corner]) ?? 0);
    }
  }

  /** Call it for each grid in turn. It adds the copies to the level. */
  split(level: Level): Splits {
    const { pieces, band } = this;
    const children = this.current.map((set): [number, Piece] => [set, this.pieceOf(set)]);
    for (const [set, { x, y, z }] of children) pieces[set] = newPiece(x >> 1, y >> 1, z >> 1);
    const joining = [...band.vertices.keys()].filter(
      (member): boolean => this.places.level[band.vertices[member]] === this.depth,
    );
    const patch = new Int32Array(3);
    for (const member of joining) {
      patchOf(this.topology, band.vertices[member], level.scale, patch);
      pieces[member] = newPiece(patch[0], patch[1], patch[2]);
      this.current.push(member);
    }
    this.addWholePatches(level);
    this.mergeWithinPatches();
    this.numberCopies(level);
    this.depth++;
    return {
      atVertices: joining
        .filter((member): boolean => this.pieceOf(member).hasCopy)
        .map((member): [number, Int32Array] => [
          band.vertices[member],
          this.pieceOf(member).splines,
        ]),
      exceptions: children
        .filter(([set, child]): boolean => child.hasCopy || this.pieceOf(set).hasCopy)
        .map(([set, child]): [Piece, Int32Array] => [child, this.pieceOf(set).splines]),
    };
  }

  private pieceOf(member: number): Piece {
    return this.pieces[this.sets.find(member)] as Piece;
  }

  /** Those near a cut patch. Each is one piece, which touches its whole neighbours. */
  private addWholePatches({ patches, states }: Level): void {
    const isNear = new Uint8Array(patches.count);
    for (const { x, end, y, z, first } of patches.runs) {
      for (let i = x; i < end; i++) {
        if (states[first + i - x] !== PatchState.Cut) continue;
        const lowest = [i - REACH, y - REACH, z - REACH];
        while (i + 1 < end && states[first + i + 1 - x] === PatchState.Cut) i++;
        patches.fillBox(isNear, 1, [...lowest, i + REACH, y + REACH, z + REACH]);
      }
    }
    const members = new Map<number, number>();
    const earlier = faceSteps(patches.dimension).slice(0, patches.dimension);
    const others = [...this.current];
    for (const { x, end, y, z, first } of patches.runs) {
      for (let i = x, patch = first; i < end; i++, patch++) {
        if (!isNear[patch] || states[patch] !== PatchState.Whole) continue;
        const member = this.sets.add();
        this.pieces[member] = newPiece(i, y, z);
        this.current.push(member);
        members.set(patch, member);
        for (const [dx, dy, dz] of earlier) {
          const neighbour = members.get(patches.find(i + dx, y + dy, z + dz));
          if (neighbour !== undefined) this.links.push(member, neighbour);
        }
      }
    }
    for (const set of others) {
      const { x, y, z } = this.pieceOf(set);
      const member = members.get(patches.find(x, y, z));
      if (member !== undefined) this.sets.unite(member, set);
    }
  }

  private mergeWithinPatches(): void {
    const { sets, pieces, links } = this;
    for (let at = 0; at < links.length; at += 2) {
      const [a, b] = [pieces[sets.find(links[at])], pieces[sets.find(links[at + 1])]];
      if (a && a.x === b?.x && a.y === b.y && a.z === b.z) sets.unite(links[at], links[at + 1]);
    }
    this.current = this.current.filter((set): boolean => sets.find(set) === set);
    const seen = new Set<number>();
    this.links = [];
    for (let at = 0; at < links.length; at += 2) {
      const [a, b] = [sets.find(links[at]), sets.find(links[at + 1])];
      const key = Math.min(a, b) * pieces.length + Math.max(a, b);
      if (a !== b && seen.size < seen.add(key).size) this.links.push(a, b);
    }
  }

  /** Pieces that touch share the splines that lie over both. The first group under a spline keeps its number. */
  private numberCopies(level: Level): void {
    const { perPatch, first } = level;
    const { links, current } = this;
    const offsets = cubeOffsets(level.patches.dimension, 3);
    const table = new Int32Array(perPatch * current.length);
    const rowOfSet = new Int32Array(this.pieces.length).fill(-1);
    const isNearCut = new Uint8Array(level.count);
    current.forEach((set, row): void => {
      const piece = this.pieceOf(set);
      rowOfSet[set] = row;
      piece.splines = table.subarray(perPatch * row, perPatch * (row + 1));
      level.listSplines(piece.x, piece.y, piece.z, piece.splines);
      if (level.states[level.patches.find(piece.x, piece.y, piece.z)] === PatchState.Cut)
        for (const spline of piece.splines) isNearCut[spline - first] = 1;
    });
    const slots = new DisjointSets(table.length);
    for (let at = 0; at < links.length; at += 2) {
      const [rowA, rowB] = [rowOfSet[links[at]], rowOfSet[links[at + 1]]];
      if (rowA < 0 || rowB < 0) continue;
      const [a, b] = [this.pieceOf(links[at]), this.pieceOf(links[at + 1])];
      for (let own = 0; own < perPatch; own++) {
        const i = offsets[own][0] + a.x - b.x,
          j = offsets[own][1] + a.y - b.y,
          k = offsets[own][2] + a.z - b.z;
        if (Math.min(i, j, k) >= 0 && Math.max(i, j, k) < 3)
          slots.unite(perPatch * rowA + own, perPatch * rowB + i + 3 * j + 9 * k);
      }
    }
    const isTaken = new Uint8Array(level.count);
    for (let slot = 0; slot < table.length; slot++) {
      const spline = table[slot];
      if (!isNearCut[spline - first]) continue;
      const leader = slots.find(slot);
      if (leader < slot) table[slot] = table[leader];
      else if (isTaken[spline - first]) table[slot] = first + level.count++;
      isTaken[spline - first] = 1;
      if (table[slot] !== spline) this.pieceOf(current[Math.floor(slot / perPatch)]).hasCopy = true;
    }
    for (const set of current) if (this.pieceOf(set).hasCopy) level.markSplit(this.pieceOf(set));
  }
}

const UNSET = new Int32Array();

function newPiece(x: number, y: number, z: number): Piece {
  return { x, y, z, splines: UNSET, hasCopy: false };
}
