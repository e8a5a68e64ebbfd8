/** A VCD as a run, whose flits the chip's own decoder derives from its pins. */
import { InputError, type Failure } from '../base/errors.js';
import { bitsOf } from '../base/text.js';
import type { Network } from '../core/network.js';
import { readPin } from '../core/pins.js';
import type { TraceReader } from '../trace/reader.js';
import { nodeScope, readNote } from './export-note.js';
import { PinDecoder } from './pin-decoder.js';
import { PinMap } from './pin-map.js';
import { firstCycles, HIGH, rowsBeforeReset, UNKNOWN, type Row } from './recording.js';
import { chipOf, exportedNetwork, loneNetwork, type NamedChip } from './subject.js';
import { temporaryTrace } from './temporary-trace.js';
import { withVcd } from './vcd-reader.js';
import { VcdRecording } from './vcd-recording.js';
import { signalsByScope } from './vcd-scope.js';

export interface VcdRunOptions {
  readonly chip?: NamedChip;
  /** The network of the run that it will be compared with. */
  readonly like?: Network;
  readonly scope?: string;
  readonly clock?: string;
  readonly drive?: readonly string[];
  readonly cycles?: number;
}

export interface VcdRun {
  /** Unknown bits are 0 in it. Call `close` when done. */
  readonly trace: TraceReader;
  /** The first tick whose outputs are defined: the one after the first clock edge under reset. */
  readonly checkedFrom: number;
  /** The first output that is X or Z from then on, and the first that makes a flit uncertain. */
  readonly unknownPin?: Failure;
  readonly unknownFlit?: Failure;
  readonly warnings: readonly string[];
}

interface Source {
  readonly network: Network;
  readonly recording: VcdRecording;
  /** The node of each of the recording's scopes. */
  readonly nodes: readonly number[];
  readonly firstTick: number;
}

function openSource(file: string, { chip, like, scope, clock, drive }: VcdRunOptions): Source {
  const header = withVcd(file, (vcd) => vcd.header);
  const note = readNote(file, header);
  const exported = note && exportedNetwork(file, note, chip);
  const known = exported ?? (!chip || like?.layout.hash === chip.design.layout.hash ? like : undefined);
  const named = exported ? chipOf(exported) : (chip ?? (like && chipOf(like)));
  if (!named) throw new InputError('this VCD does not say which chip it is of; give --chip', { file });

  const present = signalsByScope(header);
  const all = [...Array(known?.topology.nodes ?? 0).keys()];
  const scopes = known ? all.map((node) => `network.${nodeScope(known, node)}`) : [];
  const whole = known && scope === undefined && scopes.every((name) => present.has(name));
  const network = whole || known?.topology.nodes === 1 ? known : loneNetwork(named, known?.config);
  const own = Boolean(exported ?? whole);
  const firstTick = (exported && note?.firstTick) ?? 0;
  const recording = new VcdRecording(file, header, new PinMap(named.design, { clock, exported: own }), {
    scopes: whole ? scopes : scope === undefined ? undefined : [scope],
    fromReset: own,
    drive,
  });
  return { network, recording, nodes: whole ? all : [network.topology.firstRouter], firstTick };
}

/** Rows as the words of a network's pins. */
class RowPacker {
  readonly words: Int32Array;
  /** The bits of `words` that are X or Z, among the outputs. */
  readonly unknown: Int32Array;
  /** For each bit of a row, its bit among the words; −1 for a clock. */
  private readonly targets: Int32Array;

  constructor(private readonly source: Source) {
    const { network, recording, nodes } = source;
    const { words } = network.layout;
    const { size, spans } = recording.map;
    this.words = new Int32Array(network.topology.nodes * words);
    this.unknown = this.words.slice();
    this.targets = new Int32Array(nodes.length * size).fill(-1);
    nodes.forEach((node, i) => {
      for (const { pin, offset } of spans) {
        for (let bit = 0; bit < pin.width; bit++)
          this.targets[i * size + offset + bit] = (node * words + pin.word) * 32 + pin.shift + bit;
      }
    });
  }

  /** Returns whether any bit is unknown, inputs included. */
  pack({ bits }: Row): boolean {
    const { words, unknown, targets } = this;
    words.fill(0);
    unknown.fill(0);
    let any = false;
    for (let bit = 0; bit < bits.length; bit++) {
      const target = targets[bit];
      if (target < 0) continue;
      if (bits[bit] === HIGH) words[target >> 5] |= 1 << target;
      else if (bits[bit] === UNKNOWN) {
        unknown[target >> 5] |= 1 << target;
        any = true;
      }
    }
    return any;
  }

  /** The first pin of that direction with unknown bits. */
  firstUnknown(direction: 'in' | 'out', tick: number, where: string): Failure | undefined {
    const { network, recording, nodes } = this.source;
    for (const node of nodes) {
      for (const pin of network.layout.pins) {
        if (pin.direction !== direction) continue;
        const bits = bitsOf(readPin(pin, this.unknown, node * network.layout.words));
        if (bits.length === 0) continue;
        const which =
          pin.width === 1
            ? ' is'
            : bits.length === 1
              ? `: bit ${bits[0]} is`
              : `: bits ${bits.join(', ')} are`;
        return {
          kind: 'mismatch',
          summary: `pin ${pin.name}${which} X or Z at ${where} in ${recording.file}`,
          cycle: network.cycleOf(tick),
          node: network.topology.name(node),
          port: pin.port,
          pin: pin.name,
          bits,
          details: [],
        };
      }
    }
    return undefined;
  }

  /** Forgets the unknown inputs, and returns whether any output is unknown. */
  keepOutputs(): boolean {
    const { words, inputs } = this.source.network.layout;
    for (let base = 0; base < this.unknown.length; base += words)
      this.unknown.fill(0, base, base + inputs.words);
    return this.unknown.some(Boolean);
  }
}

export function readVcdRun(file: string, options: VcdRunOptions = {}): VcdRun {
  const source = openSource(file, options);
  const { network, recording, firstTick } = source;
  const ticks = (options.cycles ?? Infinity) * network.design.ticksPerCycle;
  const checkedFrom = firstTick + (rowsBeforeReset(recording, ticks) ?? 0);
  const packer = new RowPacker(source);
  let input: Failure | undefined, unknownPin: Failure | undefined, unknownFlit: Failure | undefined;
  let latest: Failure | undefined;

  const trace = temporaryTrace(file, network, firstTick, (write) => {
    const decoder = new PinDecoder(network, (batch) =>
      write({ ...batch, start: firstTick + batch.start, end: firstTick + batch.end }),
    );
    let tick = firstTick;
    for (const row of firstCycles(recording, ticks)) {
      const unknown = packer.pack(row) && tick >= checkedFrom;
      if (unknown) input ??= packer.firstUnknown('in', tick, row.where());
      const matters = unknown && !unknownFlit && packer.keepOutputs();
      if (matters) unknownPin ??= latest = packer.firstUnknown('out', tick, row.where());
      if (!decoder.tick(packer.words, matters ? packer.unknown : undefined))
        unknownFlit ??= (matters ? packer.firstUnknown('out', tick, row.where()) : undefined) ?? latest;
      tick++;
    }
    decoder.flush();
    if (tick === firstTick)
      throw new InputError(`the clock never rises in ${recording.scope || 'it'}`, { file });
  });
  const warnings = [...recording.warnings];
  if (input) warnings.push(`input ${input.summary}; unknown inputs count as 0`);
  return { trace, checkedFrom, unknownPin, unknownFlit, warnings };
}
