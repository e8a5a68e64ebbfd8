/** What the monitor shows of a TRC. */
import type { FlitBuffer, Handshake } from '../../core/chip.js';
import { directionName } from '../../core/topology.js';
import { ACK_SHIFT, CHANNELS, PROCESSOR, READY, REQ_SHIFT, type Pinout } from './pins.js';
import type { TrcRouters } from './router.js';
import { NONE } from './routing-chip.js';

function linkName(stage: number, channel: number, side: 'in' | 'out'): string {
  return `${directionName(4 * stage + (channel & 2) + Number(side === 'in'))} vc ${channel & 1}`;
}

function inputName(stage: number, input: number): string {
  if (input < PROCESSOR) return linkName(stage, input, 'in');
  return stage === 0 ? 'inject' : `from chip ${stage}`;
}

export function outputName({ chips }: Pinout, stage: number, output: number): string {
  if (output < PROCESSOR) return linkName(stage, output, 'out');
  return stage === chips - 1 ? 'eject' : `chip ${stage + 2}`;
}

export function inputBuffers(routers: TrcRouters, pinout: Pinout, node: number): FlitBuffer[] {
  return Array.from({ length: pinout.chips * CHANNELS }, (_, index) => {
    const [stage, input] = [Math.floor(index / CHANNELS), index % CHANNELS];
    const { flit, output, holds } = routers.view(node, stage, input);
    return {
      name: inputName(stage, input),
      capacity: 1,
      flits: flit === undefined ? [] : [BigInt(flit)],
      connection: output === NONE ? '' : `${holds ? '' : 'waits for '}${outputName(pinout, stage, output)}`,
    };
  });
}

export function handshake({ links, out, injectLane }: Pinout, lane: number, pins: Int32Array): Handshake {
  if (!(pins[out + links] & READY)) return { blocked: true, note: 'booting' };
  const port = lane >> 1;
  const differs =
    lane === injectLane
      ? (pins[links] >> REQ_SHIFT) ^ (pins[out + links] >> ACK_SHIFT)
      : ((pins[out + port] >> REQ_SHIFT) ^ (pins[port] >> ACK_SHIFT)) >> (lane & 1);
  return differs & 1 ? { blocked: true, note: 'no ACK' } : { blocked: false, note: '' };
}
