import type { Fabric } from '../../core/network.js';
import { lowestBit } from '../../core/node-set.js';
import { axisName } from '../../core/topology.js';
import { ACK_SHIFT, linesOf, REQ_SHIFT, type Pinout } from './pins.js';

/** A chip's eight control lines from its neighbours: REQ and ACK of x VC0, x VC1, y VC0 and y VC1. */
const ALL_LINES = 0xff;

/** Holds each chip to the boot rule of 3.2, by its pins: it sends nothing until its neighbours' lines have been low. */
export class BootCheck {
  /** For each chip, its incoming lines that have been low, and its outgoing REQ lines that have. */
  private readonly heard: Uint8Array;
  private readonly lowered: Uint8Array;

  constructor(
    private readonly fabric: Fabric,
    private readonly pinout: Pinout,
  ) {
    const chips = fabric.network.topology.nodes * pinout.chips;
    this.heard = fabric.state.uint8(chips);
    this.lowered = fabric.state.uint8(chips);
  }

  watch(node: number): void {
    const { heard, lowered, fabric } = this;
    const { chips, words, out, links, lanes } = this.pinout;
    const { pins } = fabric;
    for (let stage = 0, chip = node * chips; stage < chips; stage++, chip++) {
      if (heard[chip] === ALL_LINES) continue;
      const x = node * words + 2 * stage;
      const eject = stage === chips - 1 ? pins[node * words + out + links] : 0;
      const reqs = linesOf(pins[x + out], pins[x + out + 1], eject, REQ_SHIFT);
      if (reqs & lowered[chip]) {
        const { port } = lanes[4 * stage + lowestBit(reqs & lowered[chip])];
        fabric.violate(node, port, 'boot: a flit is sent before the neighbours have reset their lines', [
          this.obstacle(node, stage),
        ]);
      }
      lowered[chip] |= ~reqs;
      heard[chip] |= ~(
        linesOf(pins[x], pins[x + 1], 0, REQ_SHIFT) |
        (linesOf(pins[x], pins[x + 1], 0, ACK_SHIFT) << 4)
      );
    }
  }

  reset(node: number): void {
    const { chips } = this.pinout;
    this.heard.fill(0, node * chips, (node + 1) * chips);
    this.lowered.fill(0, node * chips, (node + 1) * chips);
  }

  /** Why a chip may not send yet. */
  obstacle(node: number, stage: number): string {
    const high = ~this.heard[node * this.pinout.chips + stage] & ALL_LINES;
    if (high === 0) return "it is in reset, or its processor's lines have not been low";
    const line = lowestBit(high);
    const pin = `${axisName(2 * stage + ((line >> 1) & 1))}${line < 4 ? 'in_req' : 'out_ack'}`;
    return `bit ${line & 1} of ${pin} has not been low`;
  }
}
