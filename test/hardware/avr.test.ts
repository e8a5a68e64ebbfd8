import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { frame } from '../../src/board/protocol/framing.js';
import { encodeRequest } from '../../src/board/protocol/messages.js';
import {
  accumulator,
  nonconformities,
  notPassed,
  openTester,
  randomSteps,
  STARP,
  starpVectors,
  WiredRouter,
} from '../board/firmware/support.js';
import { scratch } from '../support/files.js';
import { serve } from '../support/runs.js';
import { buildForUno, Uno, type Image } from './avr-board.js';
import { directPins, shiftRegisters } from './avr-wiring.js';

/** What the Makefile keeps free. */
const STACK_BYTES = 160;

describe('the Uno image with shift registers', () => {
  const folder = scratch({}, afterAll);
  let image: Image;
  beforeAll(async () => void (image = await buildForUno(STARP, folder())));

  function powerOn(faults?: string[]) {
    const router = new WiredRouter(STARP, faults);
    const uno = new Uno(image, shiftRegisters(router));
    return { router, uno, path: serve(uno.logic).path };
  }

  test('builds without warnings, and starts at 1 Mbaud without clocking the router', () => {
    const { uno, router } = powerOn();
    expect(image.warnings).toBe('');
    expect(uno.usart).toMatchObject({
      baudRate: 1_000_000,
      bitsPerChar: 8,
      stopBits: 1,
      parityEnabled: false,
    });
    expect(router.edges).toBe(0);
  });

  test('conforms to the protocol', async () => {
    const { uno, path } = powerOn();
    expect(await nonconformities(path, STARP)).toEqual([]);
    expect(uno.overruns).toBe(0);
    expect(uno.stack).toBeLessThan(STACK_BYTES);
  });

  test('passes the STARP suite', async () => {
    const { uno, path } = powerOn();
    const vectors = starpVectors();
    expect(vectors.length).toBeGreaterThan(20);
    expect(await notPassed(vectors, path)).toEqual([]);
    expect(uno.overruns).toBe(0);
    expect(uno.stack).toBeLessThan(STACK_BYTES);
  });

  test('catches a stuck bit', async () => {
    const { path } = powerOn(['stuck-bit:pin=ym_data_out,bit=11']);
    const vectors = starpVectors().filter(({ file }) => file.endsWith('walking-bits.yaml'));
    expect(await notPassed(vectors, path)).toMatchObject([
      { status: 'failed', failure: { pin: 'ym_data_out', bits: [11] } },
    ]);
  });

  test('loses nothing of a full room that arrives without gaps during a long run', async () => {
    const { uno, path } = powerOn();
    const tester = await openTester(path, STARP);
    await tester.hello();
    const burst = [tester.frame({ changes: new Uint8Array(8).fill(0x9f) })];
    for (let seq = 1; ; seq++) {
      const ping = frame(encodeRequest({ kind: 'PING', seq }));
      if (Buffer.concat([...burst, ping]).length > tester.greeting.requestRoom) break;
      burst.push(ping);
    }
    tester.transport.write(Buffer.concat(burst));
    expect((await tester.accepted('DONE')).reply.ticks).toBe(256);
    for (let seq = 1; seq < burst.length; seq++)
      expect(await tester.receive()).toMatchObject({ kind: 'PONG', seq });
    expect(uno.overruns).toBe(0);
  });
});

describe('the Uno image with direct pins', () => {
  /** It takes all 17 pins. */
  const design = accumulator(7, 9);
  const folder = scratch({}, afterAll);
  let image: Image;
  beforeAll(async () => void (image = await buildForUno(design, folder(), 'DRIVER=gpio', 'BAUD=115200')));

  test('conforms to the protocol, at the baud rate that was asked for', async () => {
    const uno = new Uno(image, directPins(new WiredRouter(design)));
    expect(image.warnings).toBe('');
    // The datasheet's table of baud rates gives an error of 2.1 % for this one.
    expect(uno.usart.baudRate / 115_200).toBeCloseTo(1.021, 3);
    expect(await nonconformities(serve(uno.logic).path, design)).toEqual([]);
  });

  test('carries every wire', async () => {
    const tester = await openTester(
      serve(new Uno(image, directPins(new WiredRouter(design))).logic).path,
      design,
    );
    await tester.hello();
    await tester.reset();
    const steps = randomSteps(design);
    const sums = (await tester.play(steps)).map((sample) => Buffer.from(sample, 'hex').readUInt16LE());
    expect(sums).toEqual(
      steps.map((_, tick) => steps.slice(0, tick).reduce((sum, [step]) => sum + step, 0) % 512),
    );
  });
});

test.each([
  ['one wire too many', accumulator(8, 9), ['DRIVER=gpio'], /more_wires_than_WIRE_PINS/],
  ['a baud rate that 16 MHz cannot give', STARP, ['BAUD=921600'], /Baud rate achieved/],
  ['too little RAM for the stack', STARP, ['ROOM=-DREQUEST_ROOM=500'], /room for the stack/],
  ['less room than the protocol needs', STARP, ['ROOM=-DREQUEST_ROOM=190'], /REQUEST_ROOM must be/],
])('make refuses %s', async (_, design, settings, message) => {
  await expect(buildForUno(design, scratch()(), ...settings)).rejects.toThrow(message);
});
