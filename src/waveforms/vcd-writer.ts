import type { TraceBatch } from '../core/batch.js';
import type { Network } from '../core/network.js';
import { readPin, type Pin } from '../core/pins.js';
import { PinCursor } from '../trace/pin-cursor.js';
import { nodeScope, noteText, variableName } from './export-note.js';
import type { InternalSignals } from './signal-export.js';

/** Nanoseconds per tick. Pins change as the clock falls, so they are steady at its rising edge. */
const PERIOD = 10;
const PIECE = 1 << 16;

/** VCD identifiers are numbers in base 94. */
function identifier(number: number): string {
  const digit = String.fromCharCode(33 + (number % 94));
  return number < 94 ? digit : digit + identifier(Math.floor(number / 94));
}

const CLOCK = identifier(0);

interface Signal {
  readonly pin: Pin;
  readonly id: string;
  value?: bigint;
}

/** Whether any of the pin's words is marked. It saves reading the pin, which makes a BigInt. */
function touches({ word, shift, width }: Pin, marks: Uint8Array, base: number): boolean {
  for (let bit = 0; bit < shift + width; bit += 32) if (marks[base + word + (bit >> 5)]) return true;
  return false;
}

export interface VcdExtras {
  /** The ticks to write. Default: all. */
  readonly from?: number;
  readonly to?: number;
  /** By node, the signals inside its router. */
  readonly inside?: ReadonlyMap<number, InternalSignals>;
}

/** Declares signals in the scopes that their names give. They must be sorted by name. */
function declarations({ signals }: InternalSignals, first: number): string {
  let [text, open] = ['', [] as string[]];
  const moveTo = (path: string[]): void => {
    let kept = 0;
    while (kept < open.length && open[kept] === path[kept]) kept++;
    text += '$upscope $end\n'.repeat(open.length - kept);
    for (const scope of path.slice(kept)) text += `$scope module ${scope} $end\n`;
    open = path;
  };
  signals.forEach(({ name, nets: { length }, index }, i) => {
    const path = name.split('.').map((part) => part.replace(/[^!-~]|^\$|^$/g, '_'));
    moveTo(['router', ...path.slice(0, -1)]);
    const range = length > 1 ? ` [${index(length - 1)}:${index(0)}]` : '';
    text += `$var wire ${length} ${identifier(first + i)} ${path.at(-1)}${range} $end\n`;
  });
  moveTo([]);
  return text;
}

/** Every pin of the nodes, each node in a scope of its own with the clock. */
export function* vcdText(
  network: Network,
  batches: Iterable<TraceBatch>,
  nodes?: readonly number[],
  { from = 0, to = Infinity, inside = new Map() }: VcdExtras = {},
): Generator<string, void> {
  const { layout, topology } = network;
  const signals = new Map<number, Signal[]>();
  const cursor = new PinCursor(network, batches);
  const start = Math.max(from, cursor.start);
  const internal: { node: number; probe: InternalSignals; first: number; values: string[] }[] = [];
  let ids = 1;
  yield `$version flitrig $end\n$timescale 1ns $end\n${noteText(network, start)}$scope module network $end\n`;
  for (const node of new Set(nodes ?? Array(topology.nodes).keys())) {
    const own = layout.pins.map((pin, i): Signal => ({ pin, id: identifier(ids + i) }));
    const [probe, first] = [inside.get(node), ids + own.length];
    if (probe) internal.push({ node, probe, first, values: [] });
    ids = first + (probe?.signals.length ?? 0);
    signals.set(node, own);
    const variables = own.map(
      ({ pin, id }) =>
        `$var wire ${pin.width} ${id} ${variableName(pin.name)}${pin.width > 1 ? ` [${pin.width - 1}:0]` : ''} $end\n`,
    );
    yield `$scope module ${nodeScope(network, node)} $end\n$var wire 1 ${CLOCK} clk $end\n${variables.join('')}${probe ? declarations(probe, first) : ''}$upscope $end\n`;
  }
  let text = '$upscope $end\n$enddefinitions $end\n';

  const changed = new Set(signals.keys());
  const written = new Uint8Array(cursor.slots.length).fill(1);
  let tick = cursor.start;
  for (; tick < Math.min(to, cursor.end); tick++) {
    cursor.play(tick, (slot) => {
      written[slot] = 1;
      changed.add(Math.floor(slot / layout.words));
    });
    if (tick >= start) text += `#${tick * PERIOD}\n0${CLOCK}\n`;
    for (const { node, probe, first, values } of internal) {
      probe.step(tick, cursor.pins(node), () => {
        for (let i = 0; tick >= start && i < probe.signals.length; i++) {
          const value = probe.value(i);
          if (value !== values[i])
            text += `${value.length > 1 ? `b${value} ` : value}${identifier(first + i)}\n`;
          values[i] = value;
        }
      });
    }
    if (tick < start) continue;
    for (const node of changed) {
      const base = node * layout.words;
      for (const signal of signals.get(node) ?? []) {
        if (!touches(signal.pin, written, base)) continue;
        const value = readPin(signal.pin, cursor.slots, base);
        if (value === signal.value) continue;
        signal.value = value;
        text += signal.pin.width === 1 ? `${value}${signal.id}\n` : `b${value.toString(2)} ${signal.id}\n`;
      }
      written.fill(0, base, base + layout.words);
    }
    changed.clear();
    text += `#${tick * PERIOD + PERIOD / 2}\n1${CLOCK}\n`;
    if (text.length >= PIECE) {
      yield text;
      text = '';
    }
  }
  yield `${text}#${tick * PERIOD}\n0${CLOCK}\n`;
}
