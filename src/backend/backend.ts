import type { Kernels } from './kernels.js';

export type BackendName = 'wasm' | 'native';
export type KernelArray = Float64Array | Int32Array;

export interface KernelArrayType<T extends KernelArray> {
  readonly BYTES_PER_ELEMENT: number;
  new (buffer: ArrayBuffer, byteOffset: number, length: number): T;
}

/** Kernels, with the memory and the threads that they run on. */
export interface Backend {
  readonly name: BackendName;
  readonly threads: number;
  readonly kernels: Kernels;
  /** An array of zeros. */
  allocate<T extends KernelArray>(type: KernelArrayType<T>, length: number): T;
  free(array: KernelArray): void;
  /** The size of the largest array that could be allocated now. */
  bytesAvailable(): number;
  /** Stops the threads. No array from this back end may be used afterwards. */
  dispose(): void;
}

/** Opens back ends of one kind. Each has memory and threads of its own. */
export interface BackendProvider {
  /**
   * Has fewer threads than asked for where the platform cannot start them. While they are idle, the threads
   * may prepare the first `expectedBytes` of the memory.
   */
  open(threads: number, workerUrl?: string, expectedBytes?: number): Promise<Backend>;
  /** Waits for no thread: each joins the work once it has started. */
  openAtOnce(threads?: number, workerUrl?: string): Backend;
}
