import type { Command } from 'commander';
import { filter, firstValueFrom, takeWhile } from 'rxjs';
import { InconclusiveError, InputError } from '../../base/errors.js';
import { unjudgedLines } from '../../base/failure-text.js';
import { DEFAULT_BAUD } from '../../board/ports/transport.js';
import { isTrace, TraceReader } from '../../trace/reader.js';
import { LivePlayer } from '../../ui/monitor/live-player.js';
import { Monitor } from '../../ui/monitor/monitor.js';
import type { Player } from '../../ui/monitor/player.js';
import { RecordingPlayer } from '../../ui/monitor/recording-player.js';
import { isInteractive, plainText, show } from '../../ui/terminal/show.js';
import { isVcd } from '../../waveforms/format.js';
import { readVcdRun } from '../../waveforms/vcd-run.js';
import { namedChip, refuseFlags, VCD_FLAGS } from '../chip-flags.js';
import type { RunFlags, TrafficFlags, ViewFlags, WaveformFlags } from '../flags.js';
import { Interrupt } from '../interrupt.js';
import { nextStep } from '../next-step.js';
import { EXIT, note, print, printFailure, printInconclusive, printJson } from '../terminal.js';
import { setUpTraffic } from '../traffic-setup.js';
import run from './run.js';

interface MonitorFlags extends RunFlags, Omit<TrafficFlags, 'cycles'>, ViewFlags, WaveformFlags {
  readonly scope?: string;
  readonly cycles?: number;
  readonly at?: number;
  readonly break?: string[];
  readonly speed?: number;
  readonly exit?: boolean;
}

const PIPED_CYCLES = 10_000;

function playVcd(file: string, flags: MonitorFlags): Player {
  const { trace, unknownPin, warnings } = readVcdRun(file, { ...flags, chip: namedChip(flags) });
  const unknown = unknownPin
    ? [`cycle ${unknownPin.cycle}: ${unknownPin.summary}; such bits are shown as 0`]
    : [];
  for (const warning of [...warnings, ...unknown]) note(`warning: ${warning}`);
  const player = new RecordingPlayer(trace);
  player.message = unknown.at(0) ?? player.message;
  return player;
}

function openPlayer(file: string, flags: MonitorFlags, cycles: number, interactive: boolean): Player {
  if (isTrace(file) || isVcd(file)) {
    if (flags.board || flags.trace !== undefined)
      throw new InputError('--board and --trace need a network; this is a recording', { file });
    return isVcd(file) ? playVcd(file, flags) : new RecordingPlayer(new TraceReader(file));
  }
  const { network, info, run } = setUpTraffic(file, { ...flags, cycles });
  const onStatus = interactive ? (message: string): void => player.say(message) : note;
  const player: Player = new LivePlayer(
    network,
    info,
    (control) => run({ control, onStatus }),
    flags.baud ?? DEFAULT_BAUD,
  );
  return player;
}

export default async function monitor(file: string, flags: MonitorFlags, command: Command): Promise<number> {
  const interactive = isInteractive() && !flags.plain && !flags.json;
  const cycles = flags.cycles ?? (interactive ? Infinity : PIPED_CYCLES);
  if (!isVcd(file)) refuseFlags(flags, VCD_FLAGS, 'needs a VCD');
  if (flags.json && !isTrace(file) && !isVcd(file)) return run(file, { ...flags, cycles }, command);

  const player = openPlayer(file, flags, cycles, interactive);
  const { network } = player;
  if (network.lanes.length === 0 && !flags.json) {
    player.stop();
    throw new InputError(`the monitor shows channels, and the chip.yaml of ${network.chip.name} names none`);
  }
  const tickAt = (cycle: number): number => (cycle + 1) * network.design.ticksPerCycle - 1;
  for (const text of flags.break ?? []) player.breakpoints.add(text);
  player.speed = interactive ? (flags.speed ?? player.speed) : Infinity;
  const interrupt = new Interrupt();
  const view = new Monitor(player, player.changes.pipe(takeWhile(() => !flags.exit || !player.finished)));
  const start = (): void => {
    if (flags.at !== undefined) player.seek(tickAt(flags.at));
    else if (!interactive && player.ended && !flags.break) player.seek(Infinity);
    player.begin();
    // Nothing else would redraw a recording that starts paused.
    player.changes.next();
  };

  let interrupted = false;
  try {
    if (interactive) {
      ({ interrupted } = await show(view, {
        ascii: flags.ascii,
        until: interrupt.signalled,
        onShown: start,
      }));
    } else {
      const atRest = firstValueFrom(
        player.changes.pipe(
          filter(() => player.atRest),
          interrupt.ends(),
        ),
        { defaultValue: undefined },
      );
      start();
      await atRest;
      // A drained network has little to show, so the picture is of the last cycle with traffic.
      if (player instanceof LivePlayer && player.finished && !player.failure) player.seek(tickAt(cycles - 1));
      if (!flags.json) print(...(await plainText(view, flags.ascii)));
    }
  } finally {
    player.stop();
  }

  const { failure } = player;
  const live = player instanceof LivePlayer ? player : undefined;
  const inconclusive =
    live?.inconclusive ??
    (failure?.inconclusive ? new InconclusiveError(failure.inconclusive, failure) : undefined);
  const verdict = inconclusive ? EXIT.inconclusive : failure ? EXIT.routerWrong : EXIT.passed;
  const exitCode = interrupt.exitCode ?? (interrupted ? EXIT.interrupted : verdict);
  if (flags.json) {
    printJson({
      exitCode,
      network: network.config,
      ...player.info,
      cycles: network.cycleOf(player.end),
      failure,
    });
  } else if (inconclusive) printInconclusive(inconclusive);
  else if (failure) {
    const endless = cycles === Infinity;
    printFailure(failure, nextStep(command, failure, endless ? network.cycleOf(player.end) + 1 : undefined));
  } else if (player instanceof LivePlayer && (interactive || !player.ended)) {
    const confirmed = network.cycleOf(player.end);
    print(
      player.ended
        ? `every packet was delivered, in ${confirmed} cycles`
        : `stopped after ${confirmed} cycles, with packets under way; no verdict`,
    );
  }
  print(...unjudgedLines(live?.unjudged));
  return exitCode;
}
