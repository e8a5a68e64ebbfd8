import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../base/errors.js';
import { copyOutputFile, writeOutputFile } from '../../base/output-file.js';
import { readText } from '../../base/text-file.js';
import { plural } from '../../base/text.js';
import { wrappedChip, type Description } from '../../chips/registry.js';
import { boardTop } from '../../hdl/bitstream.js';
import { carryOver, describeDesign, descriptionText, type WrapOptions } from '../../hdl/wrap.js';
import { resolveChip } from '../../vectors/files/chip-file.js';
import { shellPath } from '../shell-path.js';
import { EXIT, note, print } from '../terminal.js';

interface WrapFlags extends Pick<WrapOptions, 'top' | 'clock' | 'reset'> {
  readonly resetActive?: 'high' | 'low';
  readonly include?: string[];
  readonly define?: string[];
  readonly parameter?: string[];
  readonly out: string;
}

/** Reads `NAME=VALUE`s. A bare name has the value `fallback`, if there is one. */
function settings(
  flag: string,
  texts: readonly string[] = [],
  fallback?: number,
): Record<string, number | string> {
  return Object.fromEntries(
    texts.map((text) => {
      const [, name, value = fallback] = /^([^=]+)(?:=(.*))?$/s.exec(text) ?? [];
      if (!name || value === undefined) throw new InputError(`${flag} "${text}" must be NAME=VALUE`);
      return [
        name,
        /^(-?\d+|0x[\da-f]+)$/i.test(String(value)) && Number.isSafeInteger(Number(value))
          ? Number(value)
          : value,
      ];
    }),
  );
}

export default async function wrap(files: string[], flags: WrapFlags): Promise<number> {
  const { top, clock, reset, resetActive, include: includes, out: folder } = flags;
  const resetLevel = resetActive && (resetActive === 'high' ? 1 : 0);
  const fresh = await describeDesign({
    files,
    top,
    clock,
    reset,
    resetLevel,
    includes,
    defines: settings('--define', flags.define, 1),
    parameters: settings('--parameter', flags.parameter),
    folder,
    onLimit: note,
  });

  const file = join(folder, 'chip.yaml');
  const description = existsSync(file)
    ? carryOver(fresh, resolveChip(file).description as Description)
    : fresh;
  const design = wrappedChip(description, folder).router({});
  const [text, verilog] = [descriptionText(description), boardTop(design)];
  if (existsSync(file) && readText(file) !== text) {
    copyOutputFile(file, `${file}.bak`);
    note(
      `kept the name, reset timing, ties, channels, fields and promises of the earlier chip.yaml, which is now ${file}.bak`,
    );
  }
  writeOutputFile(file, [text]);
  writeOutputFile(join(folder, 'board_top.v'), [verilog]);

  const { inputs, outputs } = design.layout;
  const level = description.reset?.level === 0 ? 'low' : 'high';
  print(
    `wrote ${file} and ${join(folder, 'board_top.v')}`,
    `${top}: ${plural(description.pins.length, 'pin')}, in ${inputs.bytes} bytes of inputs and ${outputs.bytes} of outputs`,
    reset === undefined
      ? 'no reset: each run starts where the last one ended'
      : `reset: ${reset}, active ${level}${resetActive ? '' : ' by its name; --reset-active overrides that'}`,
    `next: flitrig import SIMULATION.vcd --chip ${shellPath(file)} --out vector.yaml, then flitrig test vector.yaml --board rtl`,
  );
  return EXIT.passed;
}
