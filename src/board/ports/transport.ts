import type { Observable } from 'rxjs';

/** An open line to a board. */
export interface Transport {
  /** Hot. It fails with a `LinkError` when the line is lost. */
  readonly bytes: Observable<Uint8Array>;
  write(bytes: Uint8Array): void;
  /** Releases the port. Never fails, and may be repeated. */
  close(): Promise<void>;
}

export const DEFAULT_BAUD = 1_000_000;
export const DEFAULT_TIMEOUT_SECONDS = 5;

export interface OpenOptions {
  readonly baud: number;
  /** How long to wait for a port to appear, and for a board to answer. */
  readonly timeoutSeconds: number;
  /** Told what is being waited for. */
  readonly onStatus?: (message: string) => void;
  /** Ends any waiting. */
  readonly signal?: AbortSignal;
}
