// Not kernels: the WebAssembly back end manages its memory with these.

/** The first byte that is not the module's own constant data. */
export function heapBase(): usize {
  return __heap_base;
}

/**
 * Zeroes the cache lines `begin` to `end` from `start`. Those from `fresh` on hold zeros already, and
 * get one write a page: a page that is first read and then written costs the system two faults.
 */
export function clearLines(begin: i32, end: i32, start: usize, fresh: i32): void {
  const zero = f64x2.splat(0);
  for (let line = begin; line < end; line += line < fresh ? 1 : 64) {
    const at = start + ((line as usize) << 6);
    v128.store(at, zero);
    v128.store(at, zero, 16);
    v128.store(at, zero, 32);
    v128.store(at, zero, 48);
  }
}
