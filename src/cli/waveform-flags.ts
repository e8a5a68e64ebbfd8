import type { Command } from 'commander';
import { chipOption, repeated } from './flags.js';

/** The flags of every command that finds a chip's pins in a waveform. */
export interface WaveformFlags {
  readonly chip?: string;
  readonly option?: readonly string[];
  readonly clock?: string;
  readonly drive?: readonly string[];
}

export function addWaveformFlags(command: Command): Command {
  return command
    .option('--chip <chip>', "a waveform's router: a bundled chip or a chip.yaml")
    .addOption(chipOption())
    .option('--clock <signal>', "the clock's name in the waveform (default: the chip's, or clk)")
    .option(
      '--drive <port=signal>',
      'the testbench drives this inout while SIGNAL is 1, !SIGNAL is 0, always (1) or never (0); repeatable',
      repeated,
    );
}
