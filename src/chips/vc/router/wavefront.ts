import { lowestBit } from '../../../core/node-set.js';
import { roundRobin } from '../../arbiter.js';
import type { Crossbar } from './crossbar.js';
import type { Registers } from './registers.js';
import type { RequestFilter } from './request-filter.js';

/** Stage 3: the wavefront arbiter of 5.1.2. Cell (input, output) lies on wavefront (input + output) mod ports. */
export class Wavefront {
  /** For each router its first wavefront, and for each input port its pointer among VCs. */
  private readonly top: Int32Array;
  private readonly vcFrom: Int32Array;
  /** From `request` to `grant`: each wavefront's inputs that have a request, and the VCs behind each of those. */
  private readonly inputs: Int32Array;
  private readonly cells: Int32Array;

  constructor(
    private readonly registers: Registers,
    private readonly crossbar: Crossbar,
    private readonly filter: RequestFilter | undefined,
  ) {
    const { ports } = registers;
    this.top = registers.add(1);
    this.vcFrom = registers.add(ports);
    this.inputs = new Int32Array(ports);
    this.cells = new Int32Array(ports * ports);
  }

  /** Collects the requests, and returns the wavefronts that have any. Unless that is 0, `grant` must follow. */
  request(node: number): number {
    const { inputs, cells, filter } = this;
    const {
      filled,
      active,
      target,
      spent,
      buffer,
      ports,
      vcBits,
      vcMask,
      damqBits,
      setWords,
      queues,
      slots,
    } = this.registers;
    let fronts = 0;
    for (let word = 0, set = node * setWords; word < setWords; word++, set++) {
      for (let bits = filled[set] & active[set]; bits !== 0; bits &= bits - 1) {
        const queue = (word << 5) + lowestBit(bits);
        const slot = target[node * queues + queue];
        if (spent[node * slots + slot] === buffer) continue;
        const output = slot >> vcBits;
        if (filter && !filter.passes(node, queue, output)) continue;
        const input = queue >> (damqBits + vcBits);
        const front = input + output < ports ? input + output : input + output - ports;
        const cell = front * ports + input;
        const vc = 1 << ((queue >> damqBits) & vcMask);
        cells[cell] = inputs[front] & (1 << input) ? cells[cell] | vc : vc;
        inputs[front] |= 1 << input;
        fronts |= 1 << front;
      }
    }
    return fronts;
  }

  grant(node: number, fronts: number): void {
    const { inputs, cells, vcFrom, crossbar } = this;
    const { ports, vcBits, damqBits } = this.registers;
    const first = roundRobin(fronts, this.top[node]);
    this.top[node] = first + 1;
    let busyInputs = 0;
    let busyOutputs = 0;
    for (let left = fronts; left !== 0;) {
      const front = roundRobin(left, first);
      left &= ~(1 << front);
      for (let bits = inputs[front] & ~busyInputs; bits !== 0; bits &= bits - 1) {
        const input = lowestBit(bits);
        const output = front >= input ? front - input : front - input + ports;
        if (busyOutputs & (1 << output)) continue;
        busyInputs |= 1 << input;
        busyOutputs |= 1 << output;
        const vc = roundRobin(cells[front * ports + input], vcFrom[node * ports + input]);
        vcFrom[node * ports + input] = vc + 1;
        const slot = (input << vcBits) | vc;
        crossbar.forward(node, damqBits === 0 ? slot : (slot << damqBits) | output, input, vc);
      }
      inputs[front] = 0;
    }
  }
}
