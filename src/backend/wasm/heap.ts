import { MwxError } from '../../errors.js';
import type { KernelArray, KernelArrayType } from '../backend.js';
import { PAGE, type ReservedMemory } from './memory.js';

const CACHE_LINE = 64;
/** SIMD loads may pass the end of an array by this much. */
const PADDING = 32;
/** Enough to start a collection. */
const MOST_BALLAST = 2 ** 27;

interface Gap {
  start: number;
  end: number;
}

/** A first-fit allocator over one WebAssembly memory. */
export class Heap {
  readonly memory: WebAssembly.Memory;
  private readonly mostPages: number;
  /** Free ranges in ascending order. No two touch. */
  private readonly gaps: Gap[] = [];
  /** Everything from here on was never handed out, so it still holds zeros. */
  private untouched = 0;
  private readonly buffers = new WeakSet<ArrayBufferLike>();

  constructor({ memory, pages }: ReservedMemory) {
    this.memory = memory;
    this.mostPages = pages;
  }

  /** Hands over the memory from `base` on. */
  open(base: number): void {
    this.gaps.push({ start: roundUp(base, CACHE_LINE), end: this.mostPages * PAGE });
  }

  /** `clear` zeroes `lines` cache lines from `start`, of which only the first `used` may hold anything. */
  allocate<T extends KernelArray>(
    type: KernelArrayType<T>,
    length: number,
    clear: (start: number, lines: number, used: number) => void,
  ): T {
    const size = footprint(length * type.BYTES_PER_ELEMENT);
    const gap = this.gaps.find(({ start, end }): boolean => end - start >= size);
    if (!gap)
      throw outOfMemory(
        `The problem needs more than WebAssembly's ${(this.mostPages * PAGE) / 2 ** 30} GiB of memory.`,
      );
    const { start } = gap;
    this.growTo(start + size);
    gap.start += size;
    if (gap.start === gap.end) this.gaps.splice(this.gaps.indexOf(gap), 1);

    const { buffer } = this.memory;
    this.buffers.add(buffer);
    const array = new type(buffer, start, length);
    clear(start, size / CACHE_LINE, Math.max(0, this.untouched - start) / CACHE_LINE);
    this.untouched = Math.max(this.untouched, start + size);
    return array;
  }

  /** Grows the memory ahead of need, if the system allows it. Returns the bytes that are there of those. */
  expect(bytes: number): number {
    try {
      this.growTo(Math.min(bytes, this.mostPages * PAGE));
    } catch {
      // An allocation will say so, if the memory is needed after all.
    }
    return Math.min(bytes, this.memory.buffer.byteLength);
  }

  free(array: KernelArray): void {
    const { gaps } = this;
    const freed = { start: array.byteOffset, end: array.byteOffset + footprint(array.byteLength) };
    let at = gaps.findLastIndex((gap): boolean => gap.start < freed.start) + 1;
    if (gaps[at]?.start === freed.end) freed.end = gaps.splice(at, 1)[0].end;
    if (gaps[at - 1]?.end === freed.start) freed.start = gaps.splice(--at, 1)[0].start;
    gaps.splice(at, 0, freed);
  }

  /**
   * V8 does not count shared memory when it decides to collect garbage, so dead heaps would pile up.
   * It does count this buffer, which is never touched and lives exactly as long.
   */
  abandon(): void {
    Object.assign(this.memory, {
      ballast: new ArrayBuffer(Math.min(this.untouched, MOST_BALLAST)),
    });
  }

  largestGap(): number {
    return this.gaps.reduce(
      (largest, { start, end }): number => Math.max(largest, end - start - PADDING),
      0,
    );
  }

  pointerTo(array: KernelArray): number {
    if (!this.buffers.has(array.buffer)) {
      throw new TypeError("A kernel was given an array from outside its back end's memory.");
    }
    return array.byteOffset;
  }

  private growTo(end: number): void {
    const pages = this.memory.buffer.byteLength / PAGE;
    const needed = Math.ceil(end / PAGE);
    if (needed <= pages) return;
    try {
      // Untouched pages cost nothing, while each growth interrupts every thread.
      this.memory.grow(Math.min(this.mostPages, needed + (needed >> 2) + 256) - pages);
    } catch (cause) {
      throw outOfMemory(`The system refused ${Math.ceil(end / 2 ** 20)} MiB of memory.`, { cause });
    }
  }
}

function roundUp(bytes: number, unit: number): number {
  return Math.ceil(bytes / unit) * unit;
}

function footprint(bytes: number): number {
  return roundUp(bytes + PADDING, CACHE_LINE);
}

function outOfMemory(cause: string, options?: ErrorOptions): MwxError {
  return new MwxError(
    'out-of-memory',
    `${cause} Use a smaller problem, or the native back end: run "mwx build-native", and set backend to "native".`,
    options,
  );
}
