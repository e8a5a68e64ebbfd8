import { filter, firstValueFrom, map, of, timeout } from 'rxjs';
import { LinkError } from '../base/errors.js';
import { plural } from '../base/text.js';
import { CHIPS } from '../chips/registry.js';
import { withLinkDefaults } from './board.js';
import { openPort } from './ports/open.js';
import { DEFAULT_BAUD, type OpenOptions } from './ports/transport.js';
import { greet, NoGreeting } from './protocol/greeting.js';
import { Line } from './protocol/line.js';
import { SEQUENCE, type Greeting } from './protocol/messages.js';
import { BITS_PER_BYTE } from './virtual/pace.js';

export interface ProbeReport extends Greeting {
  readonly port: string;
  /** Absent over TCP, where the far end sets it. */
  readonly baud?: number;
  /** The median, in milliseconds. */
  readonly roundTrip: number;
  /** Frames sent in the error test, those that got no good answer, and the bytes both ways. */
  readonly frames: number;
  readonly lost: number;
  readonly bytes: number;
  /** What to change. Empty if all is well. */
  readonly advice: readonly string[];
}

/** The default first, then the usual ones. */
const BAUD_RATES = [
  DEFAULT_BAUD,
  115_200,
  3_000_000,
  2_000_000,
  1_500_000,
  921_600,
  500_000,
  460_800,
  250_000,
  230_400,
  57_600,
  38_400,
  19_200,
  9600,
];
/** For each rate but the first, which has already waited for the board to boot. */
const SCAN_SECONDS = 0.45;
const TEST_MILLISECONDS = 1500;
const TEST_FRAMES = 400;
/** Above this, a round trip is more than USB itself needs. */
const SLOW_MILLISECONDS = 8;

/** Finds the line speed at which a board greets us. */
async function findBoard(
  port: string,
  rates: readonly number[],
  options: OpenOptions,
): Promise<{ line: Line; greeting: Greeting; baud: number }> {
  let heard: NoGreeting | undefined;
  for (const [i, baud] of rates.entries()) {
    if (i === 1) options.onStatus?.(`no greeting at ${rates[0]} baud; trying other rates`);
    const line = new Line(await openPort(port, { ...options, baud }));
    const timeoutSeconds = i === 0 ? options.timeoutSeconds : SCAN_SECONDS;
    try {
      return { line, baud, greeting: await greet(line, { ...options, baud, timeoutSeconds }) };
    } catch (error) {
      await line.close();
      if (
        !(error instanceof NoGreeting) ||
        rates.length === 1 ||
        error.symptom === 'echo' ||
        error.symptom === 'stale'
      )
        throw error;
      if (error.symptom === 'noise') heard = error;
    }
  }
  const cause = heard
    ? 'bytes come, but no good frame. The board may run other firmware, or an unusual rate; set --baud'
    : 'the port is silent. Check that the board is powered and programmed, and its TX and RX wires';
  throw new LinkError(
    `no greeting at any of ${rates.length} rates from ${Math.min(...rates)} to ${Math.max(...rates)} baud: ${cause}`,
  );
}

/** The milliseconds that a request takes to be answered, or nothing if it is not. */
async function timeReply(
  line: Line,
  request: Parameters<Line['send']>[0],
  limitMs: number,
): Promise<number | undefined> {
  const start = performance.now();
  const answer = line.replies.pipe(
    filter(({ kind, seq }) => kind !== 'GREETING' && seq === request.seq),
    map(() => performance.now() - start),
    timeout({ first: limitMs, with: () => of(undefined) }),
  );
  const answered = firstValueFrom(answer, { defaultValue: undefined });
  line.send(request);
  return answered;
}

/**
 * Sends long requests with an invalid `ack`, which the board rejects. They test the line with every byte value,
 * and change no pin.
 */
async function countErrors(
  line: Line,
  greeting: Greeting,
  limitMs: number,
): Promise<{ frames: number; lost: number; bytes: number }> {
  const before = line.bytesSent + line.bytesReceived;
  const deadline = performance.now() + TEST_MILLISECONDS;
  const size = Math.min(128, (greeting.requestRoom >> 1) - 24);
  let [frames, lost] = [0, 0];
  for (; frames < TEST_FRAMES && (frames < 8 || performance.now() < deadline); frames++) {
    const seq = frames % SEQUENCE;
    const changes = Uint8Array.from({ length: size }, (_, i) => (frames * size + i) * 167);
    if (
      (await timeReply(line, { kind: 'RUN', seq, ack: (seq + 1) % SEQUENCE, changes }, limitMs)) === undefined
    )
      lost++;
  }
  return { frames, lost, bytes: line.bytesSent + line.bytesReceived - before };
}

async function latencyAdvice(port: string, roundTrip: number): Promise<string> {
  const start = `a round trip takes ${roundTrip.toFixed(0)} ms, which slows lock-step and rollbacks`;
  if (port.startsWith('tcp:'))
    return `${start}. Lower the serial server's packing delay, and its adapter's latency timer`;
  const { latencyTimerFile, resolvePort } = await import('./ports/discovery.js');
  const file = latencyTimerFile((await resolvePort(port)) ?? port);
  if (file) return `${start}. Set the adapter's latency timer: echo 1 | sudo tee ${file}`;
  const where =
    process.platform === 'win32'
      ? 'Device Manager, Port Settings, Advanced'
      : 'on Linux, /sys/class/tty/DEVICE/device/latency_timer';
  return `${start}. If this is an FTDI adapter, set its latency timer to 1 ms (${where})`;
}

async function advise(report: Omit<ProbeReport, 'advice'>, wireTime: number): Promise<string[]> {
  const { port, baud, roundTrip, lost, frames, chip, layout, requestRoom, replyRoom, replySlots } = report;
  const advice: string[] = [];
  if (baud !== undefined && baud !== DEFAULT_BAUD) advice.push(`pass --baud ${baud} to test and run`);
  if (roundTrip - wireTime > SLOW_MILLISECONDS) advice.push(await latencyAdvice(port, roundTrip));
  if (lost > 0) {
    advice.push(
      `${lost} of ${plural(frames, 'frame')} were lost. Retries keep results right, but cost time: check the ground wire and the cable, or lower the baud rate`,
    );
  }
  const inFlight = Math.ceil(((baud ?? 0) / BITS_PER_BYTE) * (roundTrip / 1000));
  if (Math.min(requestRoom, replyRoom * replySlots) < inFlight) {
    advice.push(
      `the board holds less than the ${inFlight} bytes of a round trip, so the wire will not be full; give it more room, or cut the latency`,
    );
  }
  const known = CHIPS.find(({ name }) => name === chip);
  if (known && known.router({}).layout.hash !== layout) {
    advice.push(
      `its pins are not those of a default ${chip}; it fits only networks with the options that it was built for`,
    );
  }
  if (known?.router({}).variant && report.behaviourOptions === 0) {
    advice.push(
      'it does not say its options, so the bundled suites assume the defaults; if it has others, pass --board-option KEY=VALUE',
    );
  }
  return advice;
}

/** Examines the board on a port, without touching its router. Without a `baud`, it tries the usual rates. */
export async function probe(port: string, given: Partial<OpenOptions> = {}): Promise<ProbeReport> {
  const tcp = port.startsWith('tcp:');
  const options = withLinkDefaults(given);
  const { line, greeting, baud } = await findBoard(
    port,
    tcp || given.baud !== undefined ? [options.baud] : BAUD_RATES,
    options,
  );
  try {
    const millisecondsPerByte = (1000 * BITS_PER_BYTE) / baud;
    const times: number[] = [];
    for (let seq = 0; seq < 21 && (seq < 5 || times.length > 0); seq++) {
      const taken = await timeReply(
        line,
        { kind: 'PING', seq },
        times.length > 0 ? 100 + 4 * Math.max(...times) : 1000,
      );
      if (taken !== undefined) times.push(taken);
    }
    if (times.length === 0) throw new LinkError('the board greets us, and then answers no PING');
    const roundTrip = times.sort((a, b) => a - b)[times.length >> 1];
    // Repeated HELLOs are long answered by now; a slow answer must not be counted as a loss.
    const errors = await countErrors(line, greeting, 250 + 4 * roundTrip + 400 * millisecondsPerByte);
    const { version, chip, layout, behaviourOptions, allOptions, requestRoom, replyRoom, replySlots } =
      greeting;
    const report = {
      port,
      baud: tcp ? undefined : baud,
      version,
      chip,
      layout,
      behaviourOptions,
      allOptions,
      requestRoom,
      replyRoom,
      replySlots,
      roundTrip,
      ...errors,
    };
    return { ...report, advice: await advise(report, 20 * millisecondsPerByte) };
  } finally {
    await line.close();
  }
}
