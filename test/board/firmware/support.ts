import { cpSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { onTestFinished } from 'vitest';
import { runConformance } from '../../../src/board/conformance/suite.js';
import { Tester } from '../../../src/board/conformance/tester.js';
import { firmwareHeader } from '../../../src/board/firmware-header.js';
import { openSerial } from '../../../src/board/ports/serial.js';
import { createDevice } from '../../../src/board/virtual/faults.js';
import { findChip } from '../../../src/chips/registry.js';
import type { RouterDesign } from '../../../src/core/chip.js';
import { PinLayout, readPin, writePin } from '../../../src/core/pins.js';
import type { Vector } from '../../../src/vectors/vector.js';
import { resultsOf } from '../../support/runs.js';
import { directedVectors } from '../../support/suites.js';

export const STARP = findChip('starp').router({});
export const starpVectors = () => directedVectors('starp');

/** A register that adds its input at each edge. It has `inBits` + `outBits` + 1 wires. */
export function accumulator(inBits: number, outBits: number): RouterDesign {
  const layout = new PinLayout(
    [[{ name: 'step', width: inBits }], [{ name: 'reset', width: 1 }]],
    [[{ name: 'sum', width: outBits, data: true }]],
  );
  const [step, reset, sum] = layout.pins;
  return {
    ...STARP,
    chip: 'accumulator',
    layout,
    faults: {},
    model(_count, pins) {
      let total = 0n;
      return {
        clock() {
          total = readPin(reset, pins) ? 0n : BigInt.asUintN(outBits, total + readPin(step, pins));
          writePin(sum, total, pins);
          return true;
        },
      };
    },
  };
}

/** The modelled router, as the bytes on its pins. */
export class WiredRouter {
  readonly outputs: Uint8Array;
  edges = 0;
  private readonly device;

  constructor(
    readonly design: RouterDesign,
    faults: string[] = [],
  ) {
    this.device = createDevice(design, faults);
    this.outputs = new Uint8Array(design.layout.outputs.bytes);
    this.show();
  }

  clock(inputs: Uint8Array) {
    const { layout } = this.design;
    layout.inputs.unpack(inputs, this.device.pins.subarray(0, layout.inputs.words));
    this.device.router.clock(0);
    this.edges++;
    this.show();
  }

  private show() {
    const { inputs, outputs } = this.design.layout;
    outputs.pack(this.device.pins.subarray(inputs.words), this.outputs);
  }
}

/** What `flitrig firmware` writes, for a design that need not be in the registry. */
export function writeFirmware(design: RouterDesign, folder: string) {
  cpSync('hardware/firmware', folder, { recursive: true });
  writeFileSync(join(folder, 'chip.h'), firmwareHeader(design));
}

/** The conformance checks that the board at `path` fails. */
export async function nonconformities(path: string, design: RouterDesign, justStarted = false) {
  const inputs = design === STARP ? undefined : randomSteps(design);
  const results = await runConformance(path, design, { inputs, justStarted });
  if (results.length === 0) throw new Error('the conformance suite ran no check');
  return results.filter(({ problem }) => problem !== undefined);
}

/** Input images for an accumulator, with its reset low. */
export function randomSteps({ layout }: RouterDesign, ticks = 140) {
  const steps = fc.sample(fc.bigInt(0n, (1n << BigInt(layout.pins[0].width)) - 1n), {
    numRuns: ticks,
    unbiased: true,
  });
  return steps.map((step) => {
    const [words, image] = [new Int32Array(layout.words), new Uint8Array(layout.inputs.bytes)];
    writePin(layout.pins[0], step, words);
    layout.inputs.pack(words, image);
    return image;
  });
}

/** Talks to the board one frame at a time, until the test ends. */
export async function openTester(path: string, design: RouterDesign) {
  const options = { baud: 1_000_000, timeoutSeconds: 10 };
  const tester = new Tester(await openSerial(path, options), design, options);
  onTestFinished(() => tester.close());
  return tester;
}

export async function notPassed(vectors: readonly Vector[], port: string) {
  return (await resultsOf(vectors, { boards: [{ port }] })).filter(({ status }) => status !== 'passed');
}
