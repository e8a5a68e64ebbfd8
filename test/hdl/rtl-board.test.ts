import { readdirSync, readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { concat, firstValueFrom, map, NEVER, of, takeUntil, takeWhile, timer, toArray } from 'rxjs';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { runConformance } from '../../src/board/conformance/suite.js';
import { deframe, frame } from '../../src/board/protocol/framing.js';
import { decodeReply, encodeRequest } from '../../src/board/protocol/messages.js';
import { rtlBoard, type RtlBoardOptions } from '../../src/hdl/rtl-board.js';
import { flitrig, start, startBoard } from '../support/cli.js';
import { scratch } from '../support/files.js';
import { serve } from '../support/runs.js';
import { directedFiles } from '../support/suites.js';
import { STARP, toyDesign } from './toy.js';

const cache = scratch({}, afterAll)();
const env = { FLITRIG_CACHE: cache, FLITRIG_SIMULATOR: 'cxxrtl' };

async function open(options: RtlBoardOptions = {}, design = STARP) {
  const board = await rtlBoard(design, { simulator: 'cxxrtl', cache, ...options });
  onTestFinished(() => board.close());
  return board;
}

describe('an RTL board', () => {
  let first;
  beforeAll(async () => {
    first = await start(['test', ...directedFiles('starp'), '--board', 'rtl'], { env }).result;
  }, 300_000);

  it("passes STARP's suite, and says that it builds", () => {
    expect(first.stderr).toContain('building the RTL board for starp with cxxrtl');
    expect(first.stdout).toContain(`${directedFiles('starp').length} passed, 0 failed, 0 skipped`);
    expect(first.code).toBe(0);
  });

  it('is not built twice', async () => {
    const before = readdirSync(`${cache}/rtl`);
    const statuses = [];
    await open({ onStatus: (message) => statuses.push(message) });
    expect(statuses).toEqual([]);
    expect(readdirSync(`${cache}/rtl`)).toEqual(before);
  });

  it.each([0, 0.02, -0.02])('conforms to the protocol with a baud error of %d', async (baudError) => {
    const results = await runConformance(serve((await open({ baudError })).logic).path, STARP, {
      justStarted: true,
    });
    expect(results.filter(({ problem }) => problem)).toEqual([]);
    expect(results.length).toBeGreaterThan(10);
  });

  /** The tags that come back when 400 PINGs are sent without a gap. */
  const tags = fc.sample(fc.nat(127), 400);
  async function pongs(baudError: number, patience: number) {
    const { logic } = await open({ baudError });
    const burst = Buffer.concat(tags.map((seq) => frame(encodeRequest({ kind: 'PING', seq }))));
    return firstValueFrom(
      concat(of(burst), NEVER).pipe(
        logic,
        deframe(),
        map((message) => decodeReply(message)?.seq),
        takeWhile((_, index) => index < tags.length - 1, true),
        takeUntil(timer(patience)),
        toArray(),
      ),
    );
  }

  it.each([0.02, -0.02])('loses no byte of a burst with a baud error of %d', async (error) => {
    expect(await pongs(error, 30_000)).toEqual(tags);
  });

  it.each([0.08, -0.08])('does lose bytes with a baud error of %d', async (error) => {
    expect((await pongs(error, 400)).length).toBeLessThan(tags.length / 2);
  });

  /** `flitrig board --rtl`, and the process of its simulation. */
  async function served() {
    const before = { ...process.env };
    Object.assign(process.env, env);
    const starting = startBoard('--chip', 'starp', '--rtl');
    for (const key of Object.keys(env)) delete process.env[key];
    Object.assign(process.env, before);
    const board = await starting;
    onTestFinished(async () => void (await board.stop()));
    const { pid } = board.child;
    return { ...board, simulation: Number(readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8')) };
  }

  /** A process's state and its CPU time, or a zombie's state if it is gone. */
  function statusOf(pid: number) {
    try {
      const fields = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ')[1].split(' ');
      return { state: fields[0], cpu: Number(fields[11]) + Number(fields[12]) };
    } catch {
      return { state: 'Z' };
    }
  }

  it('serves another process, sleeps while idle, and dies with its parent', async () => {
    const { path, simulation, stop } = await served();
    expect((await flitrig('test', 'firmware-vectors/starp/turns.yaml', '--board', path)).code).toBe(0);
    await expect.poll(() => statusOf(simulation).state, { timeout: 10_000 }).toBe('S');
    const idle = statusOf(simulation);
    await sleep(200);
    expect(statusOf(simulation)).toEqual(idle);
    await stop('SIGKILL');
    await expect.poll(() => statusOf(simulation).state, { timeout: 10_000 }).toBe('Z');
  });

  it('reports the death of its simulation as a failed link', async () => {
    const { child, simulation, stop } = await served();
    process.kill(simulation, 'SIGKILL');
    await expect.poll(() => child.exitCode, { timeout: 10_000 }).toBe(3);
    expect((await stop()).stderr).toContain('simulation ended with SIGKILL');
  });

  it('names the file and line of bad Verilog, and leaves nothing of it in the cache', async () => {
    const before = readdirSync(`${cache}/rtl`);
    const file = scratch({ 'broken.v': 'module starp_router;\n\n  wire wire;\nendmodule\n' })('broken.v');
    const design = { ...STARP, hdl: () => ({ ...STARP.hdl(), files: [file] }) };
    await expect(open({}, design)).rejects.toThrow(
      /the Verilog does not compile: \S+flitrig-test-\w+\/broken.v:3: ERROR/,
    );
    expect(readdirSync(`${cache}/rtl`)).toEqual(before);
  });

  it('refuses a port that is not as wide as its pin', async () => {
    const design = {
      ...STARP,
      hdl: () => ({
        ...STARP.hdl(),
        port: (pin) =>
          STARP.hdl()
            .port(pin)
            .replace(/^(instr|reset)/, (name) => (name === 'instr' ? 'reset' : 'instr')),
      }),
    };
    await expect(open({}, design)).rejects.toThrow(/does not compile.*(instr|reset)_i/);
  });

  it('refuses more pins than the protocol has room for', async () => {
    await expect(open({}, toyDesign(4095, 4097))).rejects.toThrow('at most 1024 in all');
  });
});

it.each([
  [
    'test firmware-vectors/starp/turns.yaml --board rtl --fault drop-flit',
    {},
    'an RTL board runs its Verilog as it is written',
  ],
  ['board --chip starp --rtl --fault drop-flit', {}, 'an RTL board runs its Verilog as it is written'],
  ['board --chip starp --rtl', { CXX: 'no-such-compiler' }, 'needs a C++ compiler'],
  ['board --chip starp --rtl', { FLITRIG_SIMULATOR: 'verilater' }, 'did you mean "verilator"'],
  [
    'test firmware-vectors/starp/turns.yaml --board rtl --simulator verilator',
    { PATH: '', CXX: process.execPath },
    'install Verilator',
  ],
  ['board --chip starp --option depth=4', {}, 'unknown key "depth"'],
  ['bitstream --chip starp --out x.bin', { PATH: '' }, 'cannot run yosys'],
])('flitrig %s with %o is bad input', async (args, changes, message) => {
  const { code, stderr } = await start(args.split(' '), { env: { ...env, ...changes } }).result;
  expect(stderr).toContain(message);
  expect(code).toBe(2);
});
