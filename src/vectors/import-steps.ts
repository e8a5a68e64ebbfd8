import { stringify } from 'yaml';
import type { PinMap, Span } from '../trace/waveforms/pin-map.js';
import { HIGH, UNKNOWN } from '../trace/waveforms/recording.js';

const DIGITS = '0123456789abcdef';

/** A value as YAML on one line, quoted where it must be. */
export function inline(value: unknown): string {
  const options = { collectionStyle: 'flow', flowCollectionPadding: false, lineWidth: 0 } as const;
  return stringify(value, { ...options, blockQuote: false, doubleQuotedAsJSON: true, defaultStringType: /[\r\n]/.test(String(value)) ? 'QUOTE_DOUBLE' : 'PLAIN' }).trim();
}

/** In hex, a 1 for each of the pin's bits for which `level` holds, or does not hold if `flip` is set. */
function hexWhere(bits: Uint8Array, { pin, offset }: Span, level: number, flip = false): string {
  let text = '';
  for (let bit = pin.width - 1, digit = 0; bit >= 0; bit--) {
    digit = (digit << 1) | Number((bits[offset + bit] === level) !== flip);
    if (bit & 3) continue;
    text += DIGITS[digit];
    digit = 0;
  }
  return text;
}

function unknownBits(bits: Uint8Array, { pin, offset }: Span): number {
  let count = 0;
  for (let at = offset; at < offset + pin.width; at++) if (bits[at] === UNKNOWN) count++;
  return count;
}

/** Turns rows into a vector's steps, and counts what they check. Unknown inputs are driven as 0. */
export class StepText {
  /** Output values with at least one checked bit. */
  checked = 0;
  readonly unchecked: Set<string>;
  /** For each input that was ever unknown, where it first was. */
  readonly unknownInputs = new Map<string, string>();
  private readonly inputs: readonly Span[];
  private readonly outputs: readonly Span[];
  private text = '';
  /** The table's latest row, which later ones may repeat. */
  private open: { cells: string; where: string; count: number } | undefined;

  /** `node` is as a file has it. */
  constructor(
    map: PinMap,
    private readonly node: string,
  ) {
    this.inputs = map.spans.filter(({ pin }) => pin.direction === 'in');
    this.outputs = map.spans.filter(({ pin }) => pin.direction === 'out');
    this.unchecked = new Set(this.outputs.map(({ pin }) => pin.name));
  }

  get length(): number {
    return this.text.length;
  }

  /** A clock cycle, as a row of a table. */
  cycle(bits: Uint8Array, where: () => string): void {
    let cells = '';
    for (const span of this.inputs) cells += `${this.driven(bits, span, where)} `;
    cells += ':';
    for (const span of this.outputs) cells += ` ${this.expected(bits, span)}`;
    if (this.open?.cells === cells) {
      this.open.count++;
      return;
    }
    if (!this.open) {
      const [drive, expect] = [this.inputs, this.outputs].map((spans) => inline(spans.map(({ pin }) => pin.name)));
      this.text += `  - table:\n      node: ${this.node}\n      drive: ${drive}\n      expect: ${expect}\n      rows: |\n`;
    }
    this.endRow();
    this.open = { cells, where: where(), count: 1 };
  }

  /** A look at the outputs without a clock edge. */
  look(bits: Uint8Array, where: () => string): void {
    const expected = this.outputs.flatMap((span) => {
      const [value, mask] = this.expected(bits, span).split('/');
      if (value === 'x') return [];
      return `${inline(span.pin.name)}: ${mask ? `{ value: 0x${value}, mask: 0x${mask} }` : `0x${value}`}`;
    });
    if (expected.length === 0) return;
    this.endRow();
    const step = (kind: string, pins: string[]): string =>
      `  - ${kind}: { node: ${this.node}, pins: { ${pins.join(', ')} } }`;
    const driven = this.inputs.map((span) => `${inline(span.pin.name)}: 0x${this.driven(bits, span, where)}`);
    if (driven.length > 0) this.text += `${step('drive', driven)}\n`;
    this.text += `${step('expect', expected)} # ${where()}\n`;
  }

  /** The text so far. Unless it is the last, the latest row stays behind. */
  take(last = false): string {
    if (last) this.endRow();
    const { text } = this;
    this.text = '';
    return text;
  }

  private endRow(): void {
    if (!this.open) return;
    const { cells, where, count } = this.open;
    this.text += `        ${cells}${count > 1 ? ` *${count}` : ''} // ${where}\n`;
    this.open = undefined;
  }

  private driven(bits: Uint8Array, span: Span, where: () => string): string {
    const { name } = span.pin;
    if (unknownBits(bits, span) > 0 && !this.unknownInputs.has(name)) this.unknownInputs.set(name, where());
    return hexWhere(bits, span, HIGH);
  }

  private expected(bits: Uint8Array, span: Span): string {
    const unknown = unknownBits(bits, span);
    if (unknown === span.pin.width) return 'x';
    this.checked++;
    if (this.unchecked.size > 0) this.unchecked.delete(span.pin.name);
    const value = hexWhere(bits, span, HIGH);
    return unknown === 0 ? value : `${value}/${hexWhere(bits, span, UNKNOWN, true)}`;
  }
}
