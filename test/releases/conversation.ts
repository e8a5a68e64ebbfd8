/** A conversation with a board as text: a frame's bytes a line, after `>` from the host and `<` from the board. */
import { pipe, tap } from 'rxjs';
import { Deframer } from '../../src/board/protocol/framing.js';
import type { BoardLogic } from '../../src/board/virtual/virtual-board.js';

const FLAG = 0x7e;

/** Adds to `lines` the bytes that pass, as they were on the wire. */
export function overheard(board: BoardLogic, lines: string[]): BoardLogic {
  const listen = (mark: string) => {
    let bytes: number[] = [];
    return tap<Uint8Array>((chunk) => {
      for (const byte of chunk) {
        bytes.push(byte);
        if (byte !== FLAG || bytes.length === 1) continue;
        lines.push(`${mark} ${Buffer.from(bytes).toString('hex')}`);
        bytes = [];
      }
    });
  };
  return pipe(listen('>'), board, listen('<'));
}

/** Each request's message, with that of its reply. */
export function exchanges(text: string) {
  const [requests, replies] = ['>', '<'].map((mark) =>
    text.split('\n').flatMap((line) => (line.startsWith(mark) ? Buffer.from(line.slice(2), 'hex') : [])),
  );
  const [asked, answered] = [requests, replies].map((frames) => new Deframer().push(Buffer.concat(frames)));
  if (asked.length !== requests.length || answered.length !== requests.length)
    throw new Error('a frame is not read');
  return asked.map((request, index) => ({ request, reply: answered[index] }));
}
