import { InvalidArgumentError, Option, type Command } from 'commander';
import { COMPARE_LEVELS, type CompareLevel } from '../core/chip.js';
import { isShard, type Shard } from '../farm/shard.js';
import { MAX_POWER_UP_SEED, SIMULATORS, type PowerUp, type SimulatorName } from '../hdl/options.js';
import { SYNC_MODES, type SyncMode } from '../run/sync/driver.js';
import type { TrafficOptions } from '../run/traffic-plan.js';

export function wholeNumber(min: number, max = Number.MAX_SAFE_INTEGER): (text: string) => number {
  return (text) => {
    const value = text.trim() === '' ? NaN : Number(text.replaceAll('_', ''));
    if (!Number.isInteger(value) || value < min || value > max) {
      throw new InvalidArgumentError(
        `Expected a whole number ${max === Number.MAX_SAFE_INTEGER ? `of at least ${min}` : `from ${min} to ${max}`}.`,
      );
    }
    return value;
  };
}

export function decimal(min: number, max: number): (text: string) => number {
  return (text) => {
    const value = text.trim() === '' ? NaN : Number(text);
    if (!(value >= min && value <= max))
      throw new InvalidArgumentError(`Expected a number from ${min} to ${max}.`);
    return value;
  };
}

export function repeated(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

export const choice = (flags: string, help: string, choices: readonly string[]): Option =>
  new Option(flags, help).choices(choices);
export const baudOption = (help = 'line speed (default: 1000000)'): Option =>
  new Option('--baud <n>', help).argParser(wholeNumber(50, 100_000_000));
export const latencyOption = (help: string): Option =>
  new Option('--latency <ms>', help).argParser(decimal(0, 60_000));
export const compareOption = (help: string): Option =>
  choice('--compare <level>', `${help} (default: the chip's)`, COMPARE_LEVELS);
export const simulatorOption = (): Option =>
  choice('--simulator <name>', 'for an RTL board (default: verilator if it is installed)', SIMULATORS);
export const powerUpOption = (): Option =>
  new Option(
    '--power-up <bits>',
    "what an RTL board's registers start with: zeros, ones, or a seed for random bits (default: zeros)",
  ).argParser((text): PowerUp => {
    if (text === 'zeros' || text === 'ones') return text;
    if (/^[1-9]\d*$/.test(text) && Number(text) <= MAX_POWER_UP_SEED) return Number(text);
    throw new InvalidArgumentError(`Expected zeros, ones or a seed from 1 to ${MAX_POWER_UP_SEED}.`);
  });
export const jsonOption = (): Option => new Option('--json', 'print one JSON document');
export const timeoutOption = (): Option =>
  new Option('--timeout <s>', 'how long to wait for a port or a board (default: 5)').argParser(
    decimal(0.1, 3600),
  );
export const seedOption = (what: string): Option =>
  new Option('--seed <n>', `seed of the ${what}`).argParser(wholeNumber(0, 2 ** 32 - 1)).default(1);
/** What `--chip` takes. */
export const CHIP = 'a bundled chip or a chip.yaml';
export const chipOption = (): Option =>
  new Option('--option <key=value>', "one of the chip's options; repeatable").argParser(repeated);

/** The default heading in --help, which is restored after each group of flags. */
const GENERAL = 'Options:';
const TRAFFIC_GROUP = 'Traffic:';

/** The flags of every command that runs a network. */
export interface RunFlags {
  readonly board?: string[];
  readonly boardOption?: string[];
  readonly baud?: number;
  readonly sync: SyncMode;
  readonly compare?: CompareLevel;
  readonly trace?: string;
  readonly json?: boolean;
  readonly fault?: string[];
  readonly latency?: number;
  readonly simulator?: SimulatorName;
  readonly powerUp?: PowerUp;
  readonly timeout?: number;
  readonly quietWindow?: number;
  readonly strict?: boolean;
  readonly scoreboard?: string[];
}

function addBoardFlags(command: Command): Command {
  command.optionsGroup('Boards:');
  return command
    .option(
      '--board <[x,y=]port>',
      `swap a node for the board on a device path, usb:SERIAL, tcp://HOST:PORT, "virtual" or "rtl"${command.name() === 'test' ? ', or with --queue "farm"' : ''}; repeatable`,
      repeated,
    )
    .option(
      '--board-option <key=value>',
      'an option of a board that does not say its own; repeatable',
      repeated,
    )
    .addOption(baudOption())
    .addOption(choice('--sync <mode>', 'how to keep in step with boards', SYNC_MODES).default('predict'))
    .addOption(timeoutOption())
    .option(
      '--fault <name>',
      'give virtual boards a fault; see `flitrig board --list-faults`; repeatable',
      repeated,
    )
    .addOption(latencyOption("add to a virtual or RTL board's round trip"))
    .addOption(simulatorOption())
    .addOption(powerUpOption())
    .optionsGroup(GENERAL);
}

export function addRunFlags(command: Command): Command {
  command
    .addOption(compareOption('what must agree with the model'))
    .option(
      '--quiet-window <cycles>',
      'cycles without a flit that make a network idle (default: 64)',
      wholeNumber(16, 500_000),
    )
    .option('--trace <file>', 'record the run')
    .addOption(jsonOption());
  return addBoardFlags(command);
}

/** The flags of the commands whose exit code is a run's verdict. */
export function addVerdictFlags(command: Command): Command {
  return command
    .option('--strict', 'a pass with checks left unjudged is inconclusive')
    .option(
      '--scoreboard <x,y>',
      'hold an emulated router, or "all", to its packets too; repeatable',
      repeated,
    );
}

function shard(text: string): Shard {
  const [, index, count] = (/^(\d+)\/(\d+)$/.exec(text) ?? []).map(Number);
  if (!isShard({ index, count }))
    throw new InvalidArgumentError('Expected I/N with I from 1 to N, such as 2/4.');
  return { index, count };
}

export const queueOption = (help: string): Option =>
  new Option('--queue <url>', `${help}: redis://HOST[:PORT]`);

/** The flags of the commands that share out their work. */
export interface FarmFlags {
  readonly workers?: number;
  readonly shard?: Shard;
  readonly queue?: string;
  readonly queueTimeout?: number;
}

export function addFarmFlags(command: Command): Command {
  command.optionsGroup('Workers:');
  return command
    .option('--workers <n>', 'the most threads to use (default: one for each core)', wholeNumber(1, 256))
    .option('--shard <i/n>', 'do only the ith of n parts, counting from 1', shard)
    .addOption(queueOption("use a queue's workers"))
    .option(
      '--queue-timeout <s>',
      'how long to wait while no worker can serve a job (default: 30)',
      decimal(0.1, 86_400),
    )
    .optionsGroup(GENERAL);
}

export interface ViewFlags {
  readonly plain?: boolean;
  readonly ascii?: boolean;
}

export function addViewFlags(command: Command): Command {
  return command
    .option('--plain', 'print text, even on a terminal')
    .option('--ascii', 'draw with ASCII characters only');
}

export interface TrafficFlags extends Omit<TrafficOptions, 'hotSpot' | 'hostLoads' | 'mixed'> {
  readonly traffic: string;
  readonly load: number;
  readonly cycles: number;
  readonly seed: number;
  readonly hotSpot?: string;
  readonly hotShare?: number;
  readonly hostLoad?: string[];
  readonly secondLength?: number;
  readonly secondShare?: number;
}

export function addTrafficFlags(command: Command, cycles?: number, withLoad = true): Command {
  command.optionsGroup(TRAFFIC_GROUP);
  if (withLoad) command.option('--load <flits>', 'flits a node a cycle', decimal(0, 1000), 0.1);
  return command
    .option('--traffic <pattern>', 'uniform, transpose, hot-spot, bit-complement or tornado', 'uniform')
    .option('--length <flits>', "flits a packet, headers included (default: the chip's)", wholeNumber(1))
    .option('--cycles <n>', 'cycles to inject for, before draining', wholeNumber(1), cycles)
    .addOption(seedOption('traffic'))
    .option('--hot-spot <x,y>', 'the hot spot (default: the middle node)')
    .option('--hot-share <fraction>', 'share of all packets that go there (default: 0.1)', decimal(0, 1))
    .optionsGroup(GENERAL);
}

/** The traffic of network studies. */
export function addStudyFlags(command: Command): Command {
  command.optionsGroup(TRAFFIC_GROUP);
  return command
    .option('--host-load <x,y=flits>', "one host's own load; repeatable", repeated)
    .option('--second-length <flits>', 'a second packet length', wholeNumber(1))
    .option('--second-share <fraction>', 'share of the packets that have it (default: 0.5)', decimal(0, 1))
    .option('--burst <packets>', 'mean packets in a burst', decimal(1, 1e6))
    .option('--outstanding <packets>', 'the most that a host has undelivered', wholeNumber(1))
    .option(
      '--stall <fraction>',
      'for your own design: share of the time that hosts refuse flits (default: 0.25 alone, else 0)',
      decimal(0, 1),
    )
    .option('--warm-up <cycles>', 'leave these first cycles out of the means', wholeNumber(0))
    .optionsGroup(GENERAL);
}

export const packetsOption = (): Option =>
  new Option('--packets <file>', 'a CSV of cycle, from, to and length, in place of random traffic').helpGroup(
    TRAFFIC_GROUP,
  );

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
