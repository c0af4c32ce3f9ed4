export { MwxError, type MwxErrorCode } from './errors.js';

export {
  openBackend,
  type BackendOptions,
  type KernelBackend,
  type KernelMatrix,
} from './toolkit/raw-backend.js';
