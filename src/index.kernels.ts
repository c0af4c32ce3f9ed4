export { MwxError, type MwxErrorCode } from './errors.js';

export {
  openBackend,
  type BackendOptions,
  type KernelBackend,
  type KernelMatrix,
} from './problem/raw-backend.js';
