/** Tells apart routers that have the same pins and other options. docs/board-protocol.md gives the formula. */
import { isDeepStrictEqual } from 'node:util';
import { crc32 } from 'node:zlib';
import { NoVerilogError } from '../base/errors.js';
import type { CompareLevel, RouterDesign, Variant } from '../core/chip.js';
import type { OptionHashes } from './protocol/messages.js';

/** The options that differ from their defaults and that `counts` accepts, as `KEY=VALUE` in the order of their keys. */
function changedOptions({ options, defaults }: Variant, counts: (key: string) => boolean): string[] {
  return Object.keys(options)
    .filter(
      (key) => counts(key) && options[key] !== undefined && !isDeepStrictEqual(options[key], defaults[key]),
    )
    .sort()
    .map((key) => `${key}=${JSON.stringify(options[key])}`);
}

/** It is never 0, which in a greeting means that the board does not say. */
const hashOf = (changed: readonly string[]): number =>
  crc32(['options', ...changed].map((line) => `${line}\n`).join('')) || 1;

/** Either hash of any router with its default options. */
export const DEFAULT_OPTIONS = hashOf([]);

/**
 * What a board says in its greeting. The Verilog has the defaults of the options that only the model has. The timing
 * of a packaged chip is not ours to know, so it is stated only if the user gave some.
 */
export function optionHashes(
  variant: Variant | undefined,
  router: 'model' | 'verilog' | 'package' = 'model',
): OptionHashes {
  if (!variant) return { behaviourOptions: 0, allOptions: 0 };
  const { timing = [], modelOnly = [] } = variant;
  const behaviourOptions = hashOf(changedOptions(variant, (key) => !timing.includes(key)));
  const allOptions = hashOf(
    changedOptions(variant, (key) => router !== 'verilog' || !modelOnly.includes(key)),
  );
  return {
    behaviourOptions,
    allOptions: router === 'package' && allOptions === behaviourOptions ? 0 : allOptions,
  };
}

/**
 * Why a board with the right pins cannot stand in for the `wanted` router at this level, or nothing if it can. What
 * the board does not say is taken from `assumed`, and without that it fits.
 */
export function wrongOptions(
  said: OptionHashes,
  wanted: Variant,
  compare: CompareLevel,
  assumed?: Variant,
): string | undefined {
  const hashes = optionHashes(wanted);
  const check = (hash: keyof OptionHashes, ofTiming: boolean): string | undefined => {
    const list = (variant: Variant): string =>
      changedOptions(variant, (key) => (variant.timing ?? []).includes(key) === ofTiming).join(' ') ||
      'the defaults';
    const start = `the network needs ${list(wanted)}, and the board`;
    if (said[hash] === hashes[hash]) return undefined;
    if (said[hash] !== 0)
      return `${start} was built with ${said[hash] === DEFAULT_OPTIONS ? 'the defaults' : 'others'}`;
    if (!assumed || list(assumed) === list(wanted)) return undefined;
    return `${start}, which does not say its own, is assumed to have ${list(assumed)}; --board-option KEY=VALUE changes that`;
  };
  const behaviour = check('behaviourOptions', false);
  if (behaviour) return `wrong options: ${behaviour}`;
  const timing = compare === 'cycle' ? check('allOptions', true) : undefined;
  return timing && `wrong timing options for --compare cycle: ${timing}`;
}

/** Throws a `NoVerilogError` unless the chip's Verilog has this router's options. */
export function requireVerilog(router: RouterDesign): void {
  const { chip, variant } = router;
  if (optionHashes(variant, 'verilog').allOptions !== optionHashes(variant).allOptions)
    throw new NoVerilogError(
      `the ${chip} router has Verilog only for the defaults of ${variant?.modelOnly?.join(', ')}`,
    );
  router.hdl();
}
