import { joinBytes } from './content.js';

/** Gathers a file in pieces, since a large result is longer than a string may be. */
export class Sink {
  private readonly encoder = new TextEncoder();
  private readonly chunks: Uint8Array[] = [];
  private pending = '';

  /** Text becomes UTF-8. */
  add(...parts: (string | Uint8Array)[]): this {
    for (const part of parts) {
      if (typeof part === 'string') this.pending += part;
      if (typeof part !== 'string' || this.pending.length > 65_536) this.flush();
      if (typeof part !== 'string') this.chunks.push(part);
    }
    return this;
  }

  bytes(): Uint8Array {
    this.flush();
    return joinBytes(this.chunks);
  }

  private flush(): void {
    this.chunks.push(this.encoder.encode(this.pending));
    this.pending = '';
  }
}
