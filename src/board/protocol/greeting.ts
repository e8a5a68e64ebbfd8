import { randomInt } from 'node:crypto';
import { endWith, filter, firstValueFrom, ignoreElements, merge, takeUntil, tap, timer } from 'rxjs';
import { LinkError } from '../../base/errors.js';
import { plural } from '../../base/text.js';
import type { OpenOptions } from '../ports/transport.js';
import type { Line } from './line.js';
import { MAX_REPLY_SLOTS, PROTOCOL_VERSION, type Greeting } from './messages.js';

const REPEAT_MILLISECONDS = 200;

export class NoGreeting extends LinkError {
  constructor(
    message: string,
    readonly symptom: 'silence' | 'noise' | 'echo' | 'stale',
  ) {
    super(message);
  }
}

/**
 * Starts a session. HELLO is repeated, since opening a port resets many boards, and only a greeting with our nonce
 * counts, since one from an earlier run may still be queued.
 */
export async function greet(line: Line, options: OpenOptions): Promise<Greeting> {
  const nonce = randomInt(1, 2 ** 32);
  let stale = 0;
  const answers = line.replies.pipe(
    tap(() => stale++),
    filter((reply) => reply.kind === 'GREETING' && reply.nonce === nonce),
  );
  const hellos = timer(0, REPEAT_MILLISECONDS).pipe(
    tap(() => line.send({ kind: 'HELLO', nonce })),
    ignoreElements(),
    takeUntil(line.replies.pipe(ignoreElements(), endWith(0))),
  );
  const greeting = await firstValueFrom(
    merge(answers, hellos).pipe(takeUntil(timer(options.timeoutSeconds * 1000))),
    { defaultValue: undefined },
  );
  if (!greeting) throw noGreeting(line, stale, options);
  if (greeting.version !== PROTOCOL_VERSION) {
    const remedy =
      greeting.version > PROTOCOL_VERSION ? 'upgrade flitrig' : "rebuild the board's bridge or firmware";
    throw new LinkError(
      `the board speaks protocol version ${greeting.version}, and this flitrig version ${PROTOCOL_VERSION}; ${remedy}`,
    );
  }
  const slots = greeting.replySlots;
  if (slots < 1 || slots > MAX_REPLY_SLOTS || (slots & (slots - 1)) !== 0) {
    throw new LinkError(
      `the board's greeting gives ${slots} reply slots; it must be a power of two up to ${MAX_REPLY_SLOTS}`,
    );
  }
  return greeting;
}

function noGreeting(line: Line, stale: number, { timeoutSeconds, baud }: OpenOptions): NoGreeting {
  const symptom =
    line.echoes > 0 ? 'echo' : stale > 0 ? 'stale' : line.bytesReceived > 0 ? 'noise' : 'silence';
  const cause = {
    echo: 'our own frames come back. Is TX wired to RX, or is a terminal echoing?',
    stale: 'only replies to an earlier run came. The board has stopped, or does not hear us; reset it',
    noise: `${plural(line.bytesReceived, 'byte')} came, but no good frame. The baud rate is probably not ${baud}; \`flitrig probe\` finds it`,
    silence:
      'the port is silent. Check that the board is powered and programmed, and its TX and RX wires; `flitrig probe` tries other baud rates',
  }[symptom];
  return new NoGreeting(`no greeting in ${timeoutSeconds} s: ${cause}`, symptom);
}
