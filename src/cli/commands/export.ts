import { extname } from 'node:path';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { InputError } from '../../base/errors.js';
import { writeOutputFile } from '../../base/output-file.js';
import { createNetwork } from '../../chips/registry.js';
import type { Network } from '../../core/network.js';
import { TraceReader } from '../../trace/reader.js';
import { resolveChip } from '../../vectors/files/chip-file.js';
import { EXPORT_FORMATS, exportTrace, type ExportFormat } from '../../waveforms/export.js';
import { InternalSignals } from '../../waveforms/signal-export.js';
import { EXIT, note } from '../terminal.js';

interface ExportFlags {
  readonly format?: ExportFormat;
  readonly node?: string[];
  readonly from?: number;
  readonly to?: number;
  readonly signal?: string[];
  readonly chip?: string;
  readonly out?: string;
}

/** A trace holds a design's chip.yaml, but neither its Verilog nor its folder. */
function withVerilog(network: Network, chip: string | undefined): Network {
  const { wrapped } = network.design.router;
  if (chip === undefined && wrapped)
    throw new InputError(`--signal needs --chip, the chip.yaml of ${network.chip.name}`);
  const named = chip === undefined ? network : createNetwork({ ...network.config, chip }, resolveChip);
  if (named.layout.hash !== network.layout.hash)
    throw new InputError('it has other pins than the trace', { file: chip ?? '' });
  return named;
}

async function signalsOf(
  network: Network,
  nodes: readonly number[],
  patterns: readonly string[],
): Promise<Map<number, InternalSignals>> {
  const { netlistsOf } = await import('../../hdl/netlists.js');
  const routers = nodes.map((node) => network.routerAt(node));
  const distinct = [...new Set(routers)];
  const netlists = await netlistsOf(distinct, { onStatus: note });
  const inside = (node: number, i: number): InternalSignals =>
    new InternalSignals(
      routers[i],
      netlists[distinct.indexOf(routers[i])],
      patterns,
      node,
      network.topology.coordinates(node),
    );
  return new Map(nodes.map((node, i) => [node, inside(node, i)]));
}

export default async function exportCommand(file: string, flags: ExportFlags): Promise<number> {
  const trace = new TraceReader(file);
  try {
    const { network, warning } = trace;
    if (warning) note(`warning: ${warning}`);
    const format =
      flags.format ??
      EXPORT_FORMATS.find((name) => extname(flags.out ?? '').toLowerCase() === `.${name}`) ??
      (flags.signal ? 'vcd' : 'jsonl');
    const { topology, design } = network;
    const { from = 0, to = Infinity, signal } = flags;
    if (from > Math.min(to, network.cycleOf(trace.ending().end)))
      throw new InputError(`--from ${from} lies after ${from > to ? '--to' : 'the end of the trace'}`);
    if (signal ? format !== 'vcd' || !flags.node : flags.chip !== undefined)
      throw new InputError(signal ? '--signal needs --node, and --format vcd' : '--chip needs --signal');
    if (signal && trace.firstTick > 0)
      throw new InputError('--signal needs a trace that starts with its run', { file });
    const nodes = flags.node?.map((node) =>
      signal ? topology.routerFor(topology.locate(node)) : topology.locate(node),
    );
    const inside = signal && nodes && (await signalsOf(withVerilog(network, flags.chip), nodes, signal));
    const ticks = { from: from * design.ticksPerCycle, to: (to + 1) * design.ticksPerCycle };
    const text = exportTrace(network, trace.batches(), format, nodes, { ...ticks, inside });
    if (flags.out !== undefined) writeOutputFile(flags.out, text);
    else await pipeline(Readable.from(text, { highWaterMark: 1 }), process.stdout, { end: false });
    for (const [node, { differsAt }] of inside ?? []) {
      if (differsAt === undefined) continue;
      note(
        `warning: from cycle ${network.cycleOf(differsAt)} the recorded outputs of ${topology.name(node)} are not the netlist's; its signals show what the Verilog does with the recorded inputs`,
      );
    }
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EPIPE') throw error;
  } finally {
    trace.close();
  }
  return EXIT.passed;
}
