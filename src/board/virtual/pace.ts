import { identity, Observable, type MonoTypeOperatorFunction } from 'rxjs';

/** A start bit, eight data bits and a stop bit. */
export const BITS_PER_BYTE = 10;
/** Bytes are passed on in pieces, as a USB adapter's packets are. */
const PIECE = 64;

/**
 * One direction of a serial wire: bytes come out no faster than `baud` allows, and `delay` milliseconds later.
 * A pseudo-terminal ignores its baud rate, so a virtual board must do this itself.
 */
export function pace(baud = Infinity, delay = 0): MonoTypeOperatorFunction<Uint8Array> {
  if (baud === Infinity && delay === 0) return identity;
  const millisecondsPerByte = (1000 * BITS_PER_BYTE) / baud;
  return (bytes) =>
    new Observable((subscriber) => {
      const onWire: { due: number; piece: Uint8Array }[] = [];
      let freeAt = 0;
      let timer: NodeJS.Timeout | undefined;
      const schedule = (): void => {
        if (onWire.length > 0)
          timer ??= setTimeout(deliver, Math.max(0, Math.ceil(onWire[0].due - performance.now())));
      };
      const deliver = (): void => {
        timer = undefined;
        const now = performance.now();
        const early = onWire.findIndex(({ due }) => due > now);
        const arrived = onWire.splice(0, early < 0 ? onWire.length : early);
        if (arrived.length > 0) subscriber.next(Buffer.concat(arrived.map(({ piece }) => piece)));
        schedule();
      };
      const send = (chunk: Uint8Array): void => {
        freeAt = Math.max(freeAt, performance.now());
        for (let at = 0; at < chunk.length; at += PIECE) {
          const piece = chunk.subarray(at, at + PIECE);
          freeAt += piece.length * millisecondsPerByte;
          onWire.push({ due: freeAt + delay, piece });
        }
        schedule();
      };
      subscriber.add(
        bytes.subscribe({
          next: send,
          error: (error) => subscriber.error(error),
          complete: () => subscriber.complete(),
        }),
      );
      return () => clearTimeout(timer);
    });
}
