import { cpSync, writeFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { busyInputs } from '../../src/board/conformance/stimulus.js';
import { createDevice } from '../../src/board/virtual/faults.js';
import { resetPins } from '../../src/core/reset.js';
import { planBitstream } from '../../src/hdl/bitstream.js';
import type { PackageWiring } from '../../src/hdl/options.js';
import { countPads, type Pads } from '../../src/hdl/system.js';
import { routerSources } from '../../src/hdl/verilog.js';
import { STARP } from '../hdl/toy.js';
import { scratch } from '../support/files.js';
import { ICARUS_BAUD, playInIcarus } from './bridge-icarus.js';

const { layout } = STARP;
const reset = new Uint8Array(layout.inputs.bytes);
layout.inputs.pack(resetPins(STARP), reset);
const traffic = busyInputs(STARP, 100);

/** What the model puts out for that traffic. */
function modelSamples() {
  const { pins, router } = createDevice(STARP);
  const image = Buffer.alloc(layout.outputs.bytes);
  return [reset, reset, ...traffic]
    .map((inputs) => {
      layout.inputs.unpack(inputs, pins.subarray(0, layout.inputs.words));
      layout.outputs.pack(pins.subarray(layout.inputs.words), image);
      router.clock(0);
      return image.toString('hex');
    })
    .slice(2);
}

/** STARP in a package, whose outputs take `delay` nanoseconds. They are 0 until its first reset. */
function packagedChip(pads: readonly Pads[], delay: number) {
  const bits = (image: string, pin) => `${image}[${layout.imageBit(pin)}+:${pin.width}]`;
  const wires = pads.slice(1).flatMap(({ first, width, input, output, enable }) => {
    const pad = `pads[${first}+:${width}]`;
    return [
      input ? `assign ${bits('ins', input)} = ${pad};` : '',
      output
        ? `assign ${pad} = ${enable ? bits('late', enable) : 1} ? ${bits('late', output)} : {${width}{1'bz}};`
        : '',
    ];
  });
  return `wire [${countPads(pads) - 1}:0] pads;
  wire [${8 * layout.inputs.bytes - 1}:0] ins;
  wire [${8 * layout.outputs.bytes - 1}:0] outs;
  reg [${8 * layout.outputs.bytes - 1}:0] late = 0;
  always @(outs) if (^outs !== 1'bx) late <= #${delay} outs;
  flitrig_router chip (.clk_i(pads[0]), .inputs_i(ins), .outputs_o(outs));
  ${wires.join('\n')}`;
}

function samplesOf(packagePins: PackageWiring, settleNs: number | undefined, delay: number) {
  const board = scratch();
  cpSync('hardware/boards/icebreaker', board(), { recursive: true });
  writeFileSync(board('board.yaml'), '{device: up5k, package: sg48, clock-mhz: 12, pads: 300}');
  const { sources, defines, pads } = planBitstream(STARP, {
    board: board(),
    baud: ICARUS_BAUD,
    packagePins,
    settleNs,
  });
  const chip = { flags: defines, ports: '.pads_io(pads),', body: packagedChip(pads, delay) };
  return playInIcarus(
    { ...sources, ...routerSources(STARP) },
    [reset, reset, ...traffic],
    layout.outputs.bytes,
    chip,
  ).slice(2);
}

it.each(['plain', 'shared'] as const)(
  'drives a packaged STARP through %s pins as the model does',
  (wiring) => {
    expect(samplesOf(wiring, undefined, 950)).toEqual(modelSamples());
  },
);

it('reads wrong values from a chip that is slower than the settling time', () => {
  const samples = samplesOf('plain', 100, 950);
  expect(samples).toHaveLength(traffic.length);
  expect(samples).not.toEqual(modelSamples());
});
