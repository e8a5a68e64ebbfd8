import { stringify } from 'yaml';
import type { PinMap, Span } from '../../waveforms/pin-map.js';
import { Cells } from './cells.js';

/** A value as YAML on one line, quoted where it must be. */
export function inline(value: unknown): string {
  const options = { collectionStyle: 'flow', flowCollectionPadding: false, lineWidth: 0 } as const;
  return stringify(value, {
    ...options,
    blockQuote: false,
    doubleQuotedAsJSON: true,
    defaultStringType: /[\r\n]/.test(String(value)) ? 'QUOTE_DOUBLE' : 'PLAIN',
  }).trim();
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
  private readonly cells: Cells;
  private text = '';
  /** The table's latest row, which later ones may repeat. */
  private open: { cells: string; where: string; count: number } | undefined;

  /** `node` is the node's name as YAML text. */
  constructor(
    map: PinMap,
    private readonly node: string,
  ) {
    this.inputs = map.spans.filter(({ pin }) => pin.direction === 'in');
    this.outputs = map.spans.filter(({ pin }) => pin.direction === 'out');
    this.cells = new Cells(map.spans);
    this.unchecked = new Set(this.outputs.map(({ pin }) => pin.name));
  }

  get length(): number {
    return this.text.length;
  }

  /** A clock cycle, as a row of a table. */
  cycle(bits: Uint8Array, where: () => string): void {
    for (const span of this.inputs) this.addInput(bits, span, where);
    this.cells.addColon();
    for (const span of this.outputs) this.addOutput(bits, span);
    const cells = this.cells.take();
    if (this.open?.cells === cells) {
      this.open.count++;
      return;
    }
    if (!this.open) {
      const [drive, expect] = [this.inputs, this.outputs].map((spans) =>
        inline(spans.map(({ pin }) => pin.name)),
      );
      this.text += `  - table:\n      node: ${this.node}\n      drive: ${drive}\n      expect: ${expect}\n      rows: |\n`;
    }
    this.endRow();
    this.open = { cells, where: where(), count: 1 };
  }

  /** Checks the outputs without a clock edge, as a `drive` and an `expect` step. */
  look(bits: Uint8Array, where: () => string): void {
    const expected = this.outputs.flatMap((span) => {
      this.addOutput(bits, span);
      const [value, mask] = this.cells.take().split('/');
      if (value === 'x') return [];
      return `${inline(span.pin.name)}: ${mask ? `{ value: 0x${value}, mask: 0x${mask} }` : `0x${value}`}`;
    });
    if (expected.length === 0) return;
    this.endRow();
    const step = (kind: string, pins: string[]): string =>
      `  - ${kind}: { node: ${this.node}, pins: { ${pins.join(', ')} } }`;
    const driven = this.inputs.map((span) => {
      this.addInput(bits, span, where);
      return `${inline(span.pin.name)}: 0x${this.cells.take()}`;
    });
    if (driven.length > 0) this.text += `${step('drive', driven)}\n`;
    this.text += `${step('expect', expected)} # ${where()}\n`;
  }

  /** The text so far. Unless this is the `last` call, the latest row is held back, since it may yet repeat. */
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

  private addInput(bits: Uint8Array, span: Span, where: () => string): void {
    const { name } = span.pin;
    if (this.cells.add(bits, span) !== 'all' && !this.unknownInputs.has(name))
      this.unknownInputs.set(name, where());
  }

  private addOutput(bits: Uint8Array, span: Span): void {
    if (this.cells.add(bits, span) === 'none') return;
    this.checked++;
    if (this.unchecked.size > 0) this.unchecked.delete(span.pin.name);
  }
}
