/** `flitrig_system`, which a board's top module holds: the bridge, and either the router or pads for a chip. */
import type { RouterDesign } from '../core/chip.js';
import type { Pin, PinLayout } from '../core/pins.js';
import type { PackageWiring } from './options.js';
import {
  bridgeSources,
  byName,
  imageSlice,
  instance,
  moduleFile,
  padding,
  routerSources,
  type BridgeTiming,
  type Sources,
} from './verilog.js';

/** A run of pads, which starts at `first`. A shared one carries both pins. */
export interface Pads {
  readonly name: string;
  readonly first: number;
  readonly width: number;
  readonly input?: Pin;
  readonly output?: Pin;
  /** The output that is high while the chip drives shared pads. */
  readonly enable?: Pin;
}

/** One clock to leave the FPGA and come back, and two for bridge_synchroniser.v. */
const PAD_CLOCKS = 3;

const OWN_PORTS = [
  'input wire clk_i',
  'input wire reset_i',
  'input wire rx_i',
  'output wire tx_o',
  'output wire busy_o',
];

/** The chip's clock, then its inputs, then the outputs that share no wire. */
export function assignPads(layout: PinLayout, wiring: PackageWiring): Pads[] {
  const outputs = layout.named('out');
  const runs: Omit<Pads, 'first'>[] = [{ name: 'clock', width: 1 }];
  for (const input of layout.named('in').values()) {
    const stem = wiring === 'shared' ? /^(.+)_in$/.exec(input.name)?.[1] : undefined;
    const [output, enable] = stem ? [outputs.get(`${stem}_out`), outputs.get(`${stem}_oe`)] : [];
    if (stem && output?.width === input.width && enable?.width === 1) {
      runs.push({ name: stem, width: input.width, input, output, enable });
      outputs.delete(output.name);
    } else runs.push({ name: input.name, width: input.width, input });
  }
  for (const output of outputs.values()) runs.push({ name: output.name, width: output.width, output });
  let next = 0;
  return runs.map((run) => ({ ...run, first: (next += run.width) - run.width }));
}

export const countPads = (pads: readonly Pads[]): number => pads.reduce((sum, { width }) => sum + width, 0);

/** The bridge, and the images under the names that the router's side has for them. */
function bridgeInstance(layout: PinLayout, routerClock: string, outputs: string): string[] {
  return [
    '  wire unused_sampling;',
    `  wire [${8 * layout.inputs.bytes - 1}:0] inputs_i;`,
    `  wire [${8 * layout.outputs.bytes - 1}:0] ${[...new Set(['outputs_o', outputs])].join(', ')};`,
    instance('flitrig_bridge', 'serial_side', [
      ...byName('clk_i', 'reset_i', 'rx_i', 'tx_o', 'busy_o'),
      ['sampling_o', 'unused_sampling'],
      ['router_clk_o', routerClock],
      ['inputs_o', 'inputs_i'],
      ['outputs_i', outputs],
    ]),
  ];
}

/** The router's clock leaves by `router_clk_o` and returns by `router_clk_i`, so that the board can buffer it. */
export function systemWithRouter(design: RouterDesign, timing: BridgeTiming): Sources {
  return {
    ...bridgeSources(design, timing),
    ...routerSources(design),
    ...moduleFile(
      'flitrig_system',
      [...OWN_PORTS, 'output wire router_clk_o', 'input wire router_clk_i'],
      [
        ...bridgeInstance(design.layout, 'router_clk_o', 'outputs_o'),
        instance('flitrig_router', 'router_side', [
          ['clk_i', 'router_clk_i'],
          ...byName('inputs_i', 'outputs_o'),
        ]),
      ],
    ),
  };
}

/** `timing` is the chip's own. The delay through the pads is added to its settling time. */
export function systemWithPads(design: RouterDesign, timing: BridgeTiming, pads: readonly Pads[]): Sources {
  const { layout } = design;
  const slice = ({ first, width }: Pads): string => `pads_io[${first}+:${width}]`;
  const connect = (run: Pads): string[] => {
    const { input, output, enable } = run;
    if (input && output && enable) {
      return [
        instance(
          'bridge_shared_wire',
          `shared_${run.first}`,
          [
            ['wire_io', slice(run)],
            ['chip_drives_i', imageSlice(layout, enable)],
            ['to_chip_i', imageSlice(layout, input)],
            ['from_chip_o', imageSlice(layout, output)],
          ],
          [['WIDTH', String(run.width)]],
        ),
      ];
    }
    if (input) return [`  assign ${slice(run)} = ${imageSlice(layout, input)};`];
    return [
      output
        ? `  assign ${imageSlice(layout, output)} = ${slice(run)};`
        : `  assign ${slice(run)} = ${design.wrapped && design.hdl().fallsFirst ? '!' : ''}chip_clk;`,
    ];
  };
  return {
    ...bridgeSources(design, { ...timing, settleClocks: timing.settleClocks + PAD_CLOCKS }, 'package'),
    ...moduleFile(
      'flitrig_system',
      [...OWN_PORTS, `inout wire [${countPads(pads) - 1}:0] pads_io`],
      [
        '  wire chip_clk;',
        ...bridgeInstance(layout, 'chip_clk', 'steady'),
        instance(
          'bridge_synchroniser',
          'synchroniser',
          [...byName('clk_i'), ['data_i', 'outputs_o'], ['data_o', 'steady']],
          [['WIDTH', String(8 * layout.outputs.bytes)]],
        ),
        ...pads.flatMap(connect),
        ...padding(layout),
      ],
    ),
  };
}
