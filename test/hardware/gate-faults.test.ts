/** The faults of a netlist: their names, their classes, their simulation, and the proofs that some are untestable. */
import { afterAll, describe, expect, test } from 'vitest';
import { netFault } from '../../src/assurance/gates/report.js';
import { wrappedChip } from '../../src/chips/registry.js';
import { mix } from '../../src/core/random.js';
import { faultsOf, type RouterFaults } from '../../src/hdl/netlist-board.js';
import type { GateFault } from '../../src/netlist/faults/fault.js';
import { FaultyRouter } from '../../src/netlist/faults/inject.js';
import { FaultSimulator, GROUP } from '../../src/netlist/faults/simulator.js';
import { StimulusWriter } from '../../src/netlist/faults/stimulus.js';
import { Redundancy } from '../../src/netlist/faults/untestable.js';
import { Twin } from '../../src/netlist/twin.js';
import { scratch } from '../support/files.js';
import { randomDesign } from './random-design.js';

const SEED = Number(process.env.PROPERTY_SEED ?? 1);
const folder = (source: string) => scratch({ 'dut.v': source }, afterAll)();

/** A module `dut (clk, rst, a, y)`. */
function faultsIn(path: string, inputs: number, outputs: number) {
  const pins = [
    { name: 'a', direction: 'in', width: inputs },
    { name: 'rst', direction: 'in', width: 1 },
    { name: 'y', direction: 'out', width: outputs },
  ];
  const description = {
    name: 'dut',
    top: 'dut',
    files: ['dut.v'],
    clock: 'clk',
    reset: { pin: 'rst', level: 1, ticks: 4 },
    pins,
  };
  return faultsOf(wrappedChip(description, path).router({}));
}

/** After a reset, `a` takes these values, and −1 stands for a tick of reset. The outputs are those of the plain netlist. */
function stimulusOf(
  { netlist, target: { layout, resetPins }, reset }: RouterFaults,
  values: readonly number[],
) {
  const [twin, writer] = [new Twin(netlist), new StimulusWriter(layout)];
  [-1, -1, -1, -1, ...values].forEach((value, tick) => {
    const pins = value < 0 ? resetPins.slice() : new Int32Array(layout.words).fill(value, 0, 1);
    twin.apply(pins);
    pins.set(twin.outputs, layout.inputs.words);
    writer.add(
      1,
      pins,
      twin.unknown.map((bits) => (tick < reset.ticks ? -1 : bits)),
    );
    twin.pulse();
  });
  return writer.take('stimulus');
}

function shownBy(all: RouterFaults, faults: readonly GateFault[], values: readonly number[]) {
  const [simulator, stimulus] = [
    new FaultSimulator(new FaultyRouter(all.target, faults)),
    stimulusOf(all, values),
  ];
  const groups = Array.from({ length: Math.ceil(faults.length / GROUP) }, (_, i) =>
    faults.slice(i * GROUP, (i + 1) * GROUP),
  );
  return groups.flatMap((group) => simulator.differing(group, stimulus));
}

describe('in a design that can be worked out by hand', () => {
  const path = folder(`module dut (input clk, input rst, input [3:0] a, output [4:0] y);
  reg seen, never, late, delayed;
  reg [1:0] words [2:3];
  wire both = a[0] & a[1];
  wire implied = both | (a[0] & a[2] & a[1]);
  always @(posedge clk) if (rst) seen <= 0; else if (implied) seen <= 1;
  always @(posedge clk) if (rst) never <= 0; else never <= never & a[2];
  always @(posedge clk) delayed <= rst;
  always @(posedge clk) if (delayed) late <= 1; else if (a[3]) late <= 0;
  always @(posedge clk) if (a[3]) words[{1'b1, a[2]}] <= a[1:0];
  assign y[3:0] = {late, words[{1'b1, a[2]}][1], never, seen};
  parity p (.i(a[3:2]), .o(y[4]));
endmodule
module parity (input [1:0] i, output o);
  wire odd = ^i;
  assign o = !odd;
endmodule
`);
  const load = () => faultsIn(path, 4, 5);
  const shows = async (net: string, value: number | undefined, values: number[]) => {
    const all = await load();
    return shownBy(all, [all.list.find(net, value)], values).length === 1;
  };

  test.each([
    ['both', 0, [1, 2, 0], [3, 0]],
    ['seen', 1, [], [0]],
    ['seen', undefined, [0, -1, 0], [3, -1, 0]],
    // Its reset comes a tick late.
    ['late', undefined, [0, -1, 0, 0], [0, 8, -1, 0, 0]],
    ['words[3][1]', 0, [0b1010, 0, 0b1101, 0b0100], [0b1110, 0b0100]],
    ['words[2][1]', 1, [0, 0b1010, 0], [0b1000, 0]],
    ['p.odd', 1, [4, 4], [0]],
  ])('%s at %s does not show under %j, and does under %j', async (net, value, quiet, showing) => {
    expect([await shows(net, value, quiet), await shows(net, value, showing)]).toEqual([false, true]);
  });

  test('each fault has the name, line and module of its source, and can be found by them', async () => {
    const all = await load();
    const described = all.list.faults.flatMap((fault) =>
      all.list.classOf(fault).map((each) => ({ ...netFault(all, each), first: fault })),
    );
    expect(described).toContainEqual(
      expect.objectContaining({ net: 'both', value: 1, line: 4, module: 'dut' }),
    );
    expect(described).toContainEqual(
      expect.objectContaining({ net: 'p.o', value: 1, line: 15, module: 'parity' }),
    );
    expect(
      described
        .filter(({ value }) => value === 'no-reset')
        .map(({ net }) => net)
        .sort(),
    ).toEqual(['late', 'never', 'seen']);
    // Nothing reads the low bit of a word.
    expect(new Set(described.map(({ net }) => net).filter((net) => /^words\[/.test(net)))).toEqual(
      new Set(['words[2][1]', 'words[3][1]']),
    );
    for (const { net, value, first } of described)
      expect(all.list.find(net, value === 'no-reset' ? undefined : value), net).toBe(first);
  });

  test('a net that only an output shows is that output', async () => {
    const { list } = await load();
    expect(list.find('p.odd', 1)).toBe(list.find('y[4]', 0));
    expect(list.find('seen', 1)).not.toBe(list.find('y[0]', 1));
  });

  test('a constant and a redundant term are proved untestable', async () => {
    const { list, reset } = await load();
    const proofs = new Redundancy(list.logic, reset);
    const proved = (net: string, value: number) => proofs.isUntestable(list.find(net, value));
    expect([proved('never', 0), proved('y[1]', 0), proved('implied#1', 0)]).toEqual([true, true, true]);
    expect([proved('never', 1), proved('both', 0), proved('implied#1', 1)]).toEqual([false, false, false]);
  });

  test.each([
    ['bothe', 0, 'did you mean both?'],
    ['a', 0, 'such as a[0]'],
    ['clk', 0, 'a constant or a clock'],
    ['delayed', undefined, 'no register that reset sets'],
  ])('%s at %s is refused', async (net, value, message) => {
    const { list } = await load();
    expect(() => list.find(net, value)).toThrow(message);
  });
});

describe('in random designs, with latches, gated clocks and memories', () => {
  const paths = Array.from({ length: 12 }, (_, i) => folder(randomDesign('dut', mix(SEED, i))));
  const values = Array.from({ length: 400 }, (_, tick) => (tick % 97 === 50 ? -1 : mix(SEED, tick) >>> 1));

  test('no proved fault shows, and equivalent faults give the same outputs', async () => {
    let [proofs, shown, pairs] = [0, 0, 0];
    for (const path of paths) {
      const all = await faultsIn(path, 32, 64);
      const { list, reset, target } = all;
      const redundancy = new Redundancy(list.logic, reset);
      const proved = list.faults.filter((fault) => redundancy.isUntestable(fault));
      const differing = new Set(shownBy(all, list.faults, values));
      expect(proved.filter((fault) => differing.has(fault)).map((fault) => list.describe(fault))).toEqual([]);

      const classes = list.faults
        .filter((fault) => differing.has(fault) && list.classOf(fault).length > 1)
        .slice(-GROUP);
      const [firsts, lasts] = [0, -1].map((place) => {
        const members = classes.map((fault) => list.classOf(fault).at(place)!);
        return new FaultSimulator(new FaultyRouter(target, members)).signatures(
          members,
          stimulusOf(all, values),
        );
      });
      expect(lasts).toEqual(firsts);
      [proofs, shown, pairs] = [proofs + proved.length, shown + differing.size, pairs + classes.length];
    }
    expect(Math.min(proofs, shown, pairs)).toBeGreaterThan(200);
  });

  test('a stimulus whose outputs are not those of the netlist is refused', async () => {
    const all = await faultsIn(paths[0], 32, 64);
    const stimulus = stimulusOf(all, values);
    stimulus.rows.fill(0, -2).set([~stimulus.rows.at(-4)!], stimulus.rows.length - 4);
    expect(() => new FaultSimulator(new FaultyRouter(all.target, [])).differing([], stimulus)).toThrow(
      'does not do what the model does',
    );
  });
});
