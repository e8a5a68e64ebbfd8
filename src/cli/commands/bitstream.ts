import { accessSync, constants } from 'node:fs';
import { dirname } from 'node:path';
import { withFile } from '../../base/errors.js';
import { writeOutputFile } from '../../base/output-file.js';
import type { RouterDesign } from '../../core/chip.js';
import { buildBitstream, type BitstreamOptions } from '../../hdl/bitstream.js';
import type { Pads } from '../../hdl/system.js';
import { describeCheck } from '../../hdl/timing.js';
import { chipDesign, type ChipFlags } from '../chip-flags.js';
import { interruptible } from '../interrupt.js';
import { EXIT, note, print, printJson } from '../terminal.js';

interface BitstreamFlags extends ChipFlags, Pick<BitstreamOptions, 'board' | 'baud' | 'packagePins'> {
  readonly settle?: number;
  readonly out: string;
  readonly json?: boolean;
}

const row = (label: string, text: string): string => `${label.padEnd(17)} ${text}`;

function directionOf({ input, output }: Pads): string {
  if (input && output) return 'shared';
  return output ? 'from the chip' : 'to the chip';
}

function describePads(pads: Pads): string {
  const { first, width, name } = pads;
  return row(`pads_io[${width > 1 ? `${first + width - 1}:` : ''}${first}]`, `${name}, ${directionOf(pads)}`);
}

async function build(design: RouterDesign, flags: BitstreamFlags, signal: AbortSignal): Promise<number> {
  const { out, json, settle } = flags;
  const options = { ...flags, settleNs: settle, onStatus: note, signal };
  const { bytes, use, timing, pads } = await buildBitstream(design, options);
  writeOutputFile(out, [bytes]);
  if (json)
    printJson({
      file: out,
      use,
      timing,
      pads: pads.map((run) => ({
        name: run.name,
        first: run.first,
        width: run.width,
        direction: directionOf(run),
      })),
    });
  else {
    print(
      ...pads.map(describePads),
      ...use.map(({ name, used, available }) => row(name, `${used} of ${available}`)),
      ...timing.map((check) => row(check.name, describeCheck(check))),
      `timing is met; wrote ${out}`,
    );
  }
  return EXIT.passed;
}

export default function bitstream(flags: BitstreamFlags): Promise<number> {
  const design = chipDesign(flags);
  withFile(flags.out, () => accessSync(dirname(flags.out), constants.W_OK));
  const stop = new AbortController();
  return interruptible(
    () => stop.abort(),
    () => build(design, flags, stop.signal),
  );
}
