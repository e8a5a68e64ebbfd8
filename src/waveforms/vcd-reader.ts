import { InputError } from '../base/errors.js';
import { quoted } from '../base/text.js';
import { NANOSECOND, scaled, timeFormat } from './time.js';
import { Tokens } from './tokens.js';
import { readHeader, type Net, type Signal, type VcdHeader } from './vcd-header.js';

/** A bit's state is its index here: Verilog's four, then the rest of VHDL's nine. Every bit starts as X. */
export const STATES = 'x01zuwlh-';
const [X, ZERO, ONE] = [0, 1, 2];
const NO_STATE = 255;
const STATE_OF = new Uint8Array(256).fill(NO_STATE);
[...STATES].forEach((letter, state) => {
  STATE_OF[letter.charCodeAt(0)] = STATE_OF[letter.toUpperCase().charCodeAt(0)] = state;
});

const [HASH, DOLLAR, DIGIT_0, B, R, S] = [...'#$0brs'].map((character) => character.charCodeAt(0));
const LOWER_CASE = 0x20;
const DUMP_KEYWORDS = new Set(['$dumpvars', '$dumpall', '$dumpon', '$end']);

/** Short codes are looked up as small integers, which saves making a string for each change. */
function keyOf(bytes: Buffer, start: number, end: number): number | string {
  if (end - start > 4) return bytes.toString('utf8', start, end);
  let key = 0;
  for (let at = start; at < end; at++) {
    if (bytes[at] > 127) return bytes.toString('utf8', start, end);
    key = (key << 7) | bytes[at];
  }
  return key;
}

/** One spelling for each real, and a string without its escapes. */
function textOf(word: string): string {
  const text = word.slice(1);
  if (/^r/i.test(word)) return Number.isNaN(Number(text)) ? text.toLowerCase() : String(Number(text));
  return text.replace(/\\([0-7]{3}|.)/g, (_, escaped: string) =>
    escaped.length === 3 ? String.fromCharCode(parseInt(escaped, 8)) : escaped,
  );
}

/**
 * A value change dump (IEEE 1364, clause 18), read one timestamp at a time. Memory use depends on the header,
 * not on the file's length. Only watched signals keep their values. Call `close` when done.
 */
export class VcdReader {
  readonly header: VcdHeader;
  readonly formatTime: (time: bigint) => string;
  /** Every bit after the latest step, and before it. */
  readonly states: Uint8Array;
  readonly earlier: Uint8Array;
  /** For each net, its real or string, or when its event last fired. */
  readonly texts: (string | undefined)[];
  /** The watched nets that the latest step wrote to. */
  readonly changed: Net[] = [];
  time = 0n;
  /** The time of the next step; nothing at the end. */
  nextTime: bigint | undefined = 0n;
  /** What to tell the user about a file that ends within a change. */
  warning: string | undefined;
  private readonly tokens: Tokens;
  private readonly unit: bigint;
  private readonly nets = new Map<number | string, Net>();
  private readonly watched: Uint8Array;
  private readonly written: Uint8Array;

  constructor(readonly file: string) {
    this.tokens = new Tokens(file);
    try {
      this.header = readHeader(this.tokens);
    } catch (error) {
      this.close();
      throw error;
    }
    const { nets, bits, timescale } = this.header;
    for (const [code, net] of nets) this.nets.set(keyOf(Buffer.from(code), 0, Buffer.byteLength(code)), net);
    this.unit = timescale ?? NANOSECOND;
    this.formatTime = timeFormat(this.unit);
    this.states = new Uint8Array(bits);
    this.earlier = new Uint8Array(bits);
    this.texts = Array<string | undefined>(nets.size).fill(undefined);
    this.watched = new Uint8Array(nets.size);
    this.written = new Uint8Array(nets.size);
  }

  /** Call before the first step. */
  watch(signal: Signal): void {
    for (const net of signal.nets) this.watched[net.index] = 1;
  }

  /** Applies all changes of the next timestamp, if there is one. Those before the first count as at time 0. */
  step(): boolean {
    if (this.nextTime === undefined) return false;
    this.keepAsEarlier();
    this.time = this.nextTime;
    try {
      this.nextTime = this.readChanges();
    } catch (error) {
      if (!(error instanceof InputError) || !this.tokens.exhausted) throw error;
      this.warning = `${this.file}: the dump was cut short; reading up to its last whole change`;
      this.nextTime = undefined;
    }
    return true;
  }

  close(): void {
    this.tokens.close();
  }

  private keepAsEarlier(): void {
    const { changed, states, earlier, written } = this;
    for (let net = changed.pop(); net; net = changed.pop()) {
      written[net.index] = 0;
      for (let at = net.offset, end = at + net.width; at < end; at++) earlier[at] = states[at];
    }
  }

  /** Returns the next later time. */
  private readChanges(): bigint | undefined {
    const { tokens } = this;
    while (tokens.next()) {
      const first = tokens.bytes[tokens.start];
      const letter = first | LOWER_CASE;
      if (STATE_OF[first] !== NO_STATE) this.readScalar();
      else if (letter === B) this.setBits(this.nextNet(), tokens.earlierStart + 1, tokens.earlierEnd);
      else if (first === HASH) {
        const time = this.readTime();
        if (time > this.time) return time;
        if (time < this.time)
          throw tokens.refuse(
            `time runs back from ${this.formatTime(this.time)} to ${this.formatTime(time)}`,
          );
      } else if (letter === R || letter === S) this.readText();
      else if (first === DOLLAR) this.readKeyword();
      else throw tokens.refuse(`${quoted(tokens.text)} is neither a time nor a value`);
    }
    return undefined;
  }

  private readTime(): bigint {
    const { tokens } = this;
    const { bytes, start, end } = tokens;
    let count = end - start > 1 && end - start <= 16 ? 0 : NaN;
    for (let at = start + 1; at < end; at++) {
      const digit = bytes[at] - DIGIT_0;
      count = digit >= 0 && digit <= 9 ? count * 10 + digit : NaN;
    }
    const time = Number.isNaN(count) ? scaled(tokens.text.slice(1), this.unit) : BigInt(count) * this.unit;
    if (time === undefined) throw tokens.refuse(`${quoted(tokens.text)} is no time`);
    return time;
  }

  private readScalar(): void {
    const { tokens } = this;
    const { start, end } = tokens;
    if (end - start > 1) this.setBits(this.netAt(start + 1), start, start + 1);
    else this.setBits(this.nextNet(), tokens.earlierStart, tokens.earlierEnd);
  }

  private readText(): void {
    const net = this.nextNet();
    const { bytes, earlierStart, earlierEnd } = this.tokens;
    if (this.touch(net)) this.blank(net, textOf(bytes.toString('utf8', earlierStart, earlierEnd)));
  }

  private readKeyword(): void {
    const { text } = this.tokens;
    if (text === '$dumpoff') {
      for (const net of this.nets.values()) if (this.touch(net)) this.blank(net, undefined);
    } else if (!DUMP_KEYWORDS.has(text)) this.tokens.untilEnd(0);
  }

  private nextNet(): Net {
    if (!this.tokens.next()) throw this.tokens.refuse('a value has no code');
    return this.netAt(this.tokens.start);
  }

  private netAt(start: number): Net {
    const { bytes, end } = this.tokens;
    const net = this.nets.get(keyOf(bytes, start, end));
    if (!net) throw this.tokens.refuse(`no $var has the code ${quoted(bytes.toString('utf8', start, end))}`);
    return net;
  }

  /** Notes a write, and returns whether the net is watched. */
  private touch(net: Net): boolean {
    if (this.watched[net.index] === 0) return false;
    if (this.written[net.index] === 0) this.changed.push(net);
    this.written[net.index] = 1;
    return true;
  }

  private blank(net: Net, text: string | undefined): void {
    this.states.fill(X, net.offset, net.offset + net.width);
    this.texts[net.index] = text;
  }

  /** A short value is extended with zeros, or with its first digit if that is not 0 or 1. */
  private setBits(net: Net, start: number, end: number): void {
    if (!this.touch(net)) return;
    const { states } = this;
    const { bytes } = this.tokens;
    if (net.kind !== 'bits') return this.setEventOrText(net, bytes.toString('latin1', start, end));
    const top = net.offset + net.width;
    let place = net.offset;
    let state = ZERO;
    for (let at = end - 1; at >= start; at--) {
      const next = STATE_OF[bytes[at]];
      if (next === NO_STATE || (place === top && next !== ZERO && (next !== state || next === ONE)))
        throw this.tokens.refuse(
          `${quoted(bytes.toString('utf8', start, end))} is no value for a variable of width ${net.width}`,
        );
      state = next;
      if (place < top) states[place++] = state;
    }
    if (state === ONE) state = ZERO;
    while (place < top) states[place++] = state;
    this.texts[net.index] = undefined;
  }

  /** An event's only value is the time at which it fired. A real or a string is dumped as bits when it is unknown. */
  private setEventOrText(net: Net, digits: string): void {
    if (net.kind === 'text') this.blank(net, /^x*$/i.test(digits) ? undefined : digits);
    else if (digits === '1') this.blank(net, `fired at ${timeFormat(NANOSECOND)(this.time)}`);
  }
}

/** Opens a VCD for as long as `use` takes. */
export function withVcd<T>(file: string, use: (vcd: VcdReader) => T): T {
  const vcd = new VcdReader(file);
  try {
    return use(vcd);
  } finally {
    vcd.close();
  }
}
