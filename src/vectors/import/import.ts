import { basename, dirname, extname, relative, sep } from 'node:path';
import { InputError } from '../../base/errors.js';
import { identityOf, writeOutputFile } from '../../base/output-file.js';
import { listed, plural } from '../../base/text.js';
import type { Network } from '../../core/network.js';
import type { PinMap, Span } from '../../waveforms/pin-map.js';
import { firstCycles, HIGH, LOW, rowsBeforeReset, UNKNOWN } from '../../waveforms/recording.js';
import { IdleData } from './idle.js';
import { withinLimits } from './limits.js';
import { openSource, type ImportSource, type SourceOptions } from './source.js';
import { inline, StepText } from './steps.js';

const PIECE = 1 << 16;

export interface ImportOptions extends SourceOptions {
  /** The chip's file, if it is not bundled. */
  readonly chipFile?: string;
  /** Stop after this many clock edges. */
  readonly cycles?: number;
}

export interface ImportReport {
  readonly scope?: string;
  readonly cycles: number;
  /** Output values with at least one checked bit. */
  readonly checked: number;
  /** The cycles up to the first clock edge under reset. */
  readonly beforeReset: number;
  readonly warnings: readonly string[];
}

function blank(bits: Uint8Array, { pin, offset }: Span): void {
  bits.fill(UNKNOWN, offset, offset + pin.width);
}

function resetRow({ size, spans, reset }: PinMap): Uint8Array {
  const bits = new Uint8Array(size);
  for (const span of spans) if (span.pin.direction === 'out') blank(bits, span);
  if (reset) bits[reset.bit] = reset.level;
  return bits;
}

function nodeOf({ topology }: Network): string {
  const name = topology.name(topology.firstRouter);
  return /^[\d,]+$/.test(name) ? inline(name.split(',').map(Number)) : JSON.stringify(name);
}

/** One pass from a recording to a vector's text. */
class Import {
  private readonly steps: StepText;
  private readonly skipped: number | undefined;
  private cycles = 0;
  private beforeReset = 0;

  constructor(
    private readonly source: ImportSource,
    private readonly options: ImportOptions,
  ) {
    this.steps = new StepText(source.recording.map, nodeOf(source.network));
    this.skipped = rowsBeforeReset(source.recording, options.cycles);
  }

  *text(out: string): Generator<string, void> {
    const { steps, skipped } = this;
    const { recording } = this.source;
    const { map } = recording;
    yield this.head(out);
    // A chip's hosts have booted it by the first step, so a recording that starts after a reset needs another.
    if (map.reset && !skipped && !map.design.wrapped)
      for (let tick = 0; tick < map.design.reset.ticks; tick++) steps.cycle(resetRow(map), () => 'reset');
    const outputs = map.spans.filter(({ pin }) => pin.direction === 'out');
    const bits = new Uint8Array(map.size);
    const idle = new IdleData(map);
    let count = 0;
    for (const row of firstCycles(recording, this.options.cycles)) {
      bits.set(row.bits);
      if (count++ < (skipped ?? 0)) {
        for (const span of outputs) blank(bits, span);
        this.beforeReset += Number(row.clocked);
      }
      this.settle(bits);
      idle.blank(bits, row.clocked);
      if (row.clocked) steps.cycle(bits, row.where);
      else steps.look(bits, row.where);
      this.cycles += Number(row.clocked);
      if (steps.length >= PIECE) yield steps.take();
    }
    if (steps.checked === 0)
      throw new InputError(`it yields no value to check: ${this.whyNothing()}`, { file: recording.file });
    yield steps.take(true);
  }

  report(): ImportReport {
    const { steps, cycles, beforeReset } = this;
    const { recording } = this.source;
    const warnings = [...recording.warnings];
    const inputs = [...steps.unknownInputs].map(([name, where]) => `${name} (first at ${where})`);
    if (inputs.length > 0)
      warnings.push(`unknown inputs are driven as 0, and an unknown reset as inactive: ${listed(inputs)}`);
    if (steps.unchecked.size > 0)
      warnings.push(`these outputs are never checked: ${listed([...steps.unchecked])}`);
    if (this.skipped === undefined)
      warnings.push('no clock edge comes under reset, so it is taken to start with the router just reset');
    return { scope: recording.scope, cycles, checked: steps.checked, beforeReset, warnings };
  }

  /** Leaves an inout unchecked while the testbench drives it, and makes an unknown active-low reset inactive. */
  private settle(bits: Uint8Array): void {
    const { inouts, reset, design } = this.source.recording.map;
    for (const { wire, enable } of inouts) if (bits[enable.offset] === HIGH) blank(bits, wire);
    if (reset?.level !== LOW || bits[reset.bit] !== UNKNOWN) return;
    bits[reset.bit] = HIGH;
    if (!this.steps.unknownInputs.has(design.reset.pin))
      this.steps.unknownInputs.set(design.reset.pin, `cycle ${this.cycles}`);
  }

  private head(out: string): string {
    const { network, recording } = this.source;
    const { chipFile } = this.options;
    const { chip, topology, size, loopback, options = {} } = network.config;
    const config = {
      chip: chipFile === undefined ? chip : relative(dirname(out), chipFile).replaceAll(sep, '/'),
      topology,
      size,
      loopback,
      options: Object.keys(options).length > 0 ? options : undefined,
    };
    const from = `Imported from ${basename(recording.file)}${recording.scope ? `, scope ${recording.scope}` : ''}.`;
    return `name: ${inline(basename(out, extname(out)))}\ndescription: ${inline(from)}\nnetwork: ${inline(config)}\nsteps:\n`;
  }

  private whyNothing(): string {
    const { cycles, beforeReset } = this;
    const { map } = this.source.recording;
    if (cycles === 0)
      return `it has no ${map.clockRest ? 'falling' : 'rising'} edge of the clock ${map.clockName}`;
    if (cycles === beforeReset) return 'it ends with the first clock edge under reset';
    return `no output is known in its ${plural(cycles - beforeReset, 'cycle')}${beforeReset > 0 ? ' after reset' : ''}`;
  }
}

/** Writes a waveform as a pin-level vector, in constant memory. If it fails, `out` is left as it was. */
export function importWaveform(file: string, out: string, options: ImportOptions = {}): ImportReport {
  const target = identityOf(out);
  const input = target && [file, options.chipFile ?? file].find((name) => identityOf(name) === target);
  if (input) throw new InputError(`--out would replace ${input}`);
  const pass = new Import(openSource(file, options), options);
  writeOutputFile(out, withinLimits(pass.text(out), out));
  return pass.report();
}
