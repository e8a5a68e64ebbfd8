import type { Routers } from '../../../core/chip.js';
import type { State } from '../../../core/state.js';
import type { Design } from '../design.js';
import { FLIT } from '../flit.js';
import { CREDIT, CREDIT_BIT, RESET, VALID, VC_SHIFT, type Pinout } from '../pins.js';
import { TokenExchange } from '../token-exchange.js';
import { Acknowledgements } from './acknowledgements.js';
import { Crossbar } from './crossbar.js';
import { Forks } from './forks.js';
import { HeaderDecoder } from './header-decoder.js';
import { OutputBuffers } from './output-buffers.js';
import { Registers } from './registers.js';
import { RequestFilter } from './request-filter.js';
import { VcAllocator } from './vc-allocator.js';
import { Wavefront } from './wavefront.js';

/** The `+` ports and the host port, which all have even numbers, start with their tokens. */
const EVEN_PORTS = 0x55555555;

/** The router of 5.1.2. A block that its options do not need is absent. */
export class VcRouters implements Routers {
  readonly registers: Registers;
  readonly forks: Forks | undefined;
  readonly outputs: OutputBuffers | undefined;
  private readonly pinout: Pinout;
  private readonly decoder: HeaderDecoder;
  private readonly allocator: VcAllocator;
  private readonly arbiter: Wavefront;
  private readonly filter: RequestFilter | undefined;
  private readonly tokens: TokenExchange | undefined;
  private readonly acknowledgements: Acknowledgements | undefined;
  private readonly hasExtras: boolean;
  /** For each router, the pulses on its outputs. */
  private readonly pulsing: Int32Array;

  constructor(
    design: Design,
    count: number,
    private readonly pins: Int32Array,
    state: State,
  ) {
    const { pinout, multicast, switching, options } = design;
    const registers = (this.registers = new Registers(design, count, state));
    const forks = (this.forks = multicast.forking && new Forks(registers, multicast.forking));
    const tokens = (this.tokens = pinout.te ? new TokenExchange(count, state, () => EVEN_PORTS) : undefined);
    this.pinout = pinout;
    this.outputs = options.outputBuffer
      ? new OutputBuffers(registers, pins, options.outputBuffer)
      : undefined;
    this.filter =
      tokens || options.packets === 'together'
        ? new RequestFilter(registers, tokens, this.outputs)
        : undefined;
    this.acknowledgements = switching.acknowledges ? new Acknowledgements(registers) : undefined;
    this.decoder = new HeaderDecoder(registers, forks);
    this.allocator = new VcAllocator(registers, forks);
    const crossbar = new Crossbar(registers, this.filter, forks, this.acknowledgements);
    this.arbiter = new Wavefront(registers, crossbar, this.filter);
    this.hasExtras = tokens !== undefined || switching.acknowledges || design.table !== undefined;
    this.pulsing = registers.add(1);
  }

  clock(node: number): boolean {
    const { filled, waiting, active, setWords, ports } = this.registers;
    const base = node * this.pinout.words;
    const place = this.pins[base + ports];
    if (place & RESET) return this.reset(node, base);
    let changed = this.drive(node, base);

    let sending = 0;
    let asking = 0;
    let idle = 0;
    for (let set = node * setWords, end = set + setWords; set < end; set++) {
      sending |= filled[set] & active[set];
      asking |= waiting[set];
      idle |= filled[set] & ~(active[set] | waiting[set]);
    }
    // In this order, no stage sees what another does in the same cycle.
    const fronts = sending === 0 ? 0 : this.arbiter.request(node);
    if (asking !== 0 && this.allocator.allocate(node, place)) changed = true;
    if (idle !== 0 && this.decoder.decode(node, place)) changed = true;
    if (fronts !== 0) this.arbiter.grant(node, fronts);
    if (this.hasExtras && this.clockExtras(node, base, asking !== 0)) changed = true;
    return this.receive(node, base, place) || changed || fronts !== 0;
  }

  /** Moves the latches to the outputs. Returns whether those had or have a pulse. */
  private drive(node: number, base: number): boolean {
    const { pins, pulsing } = this;
    const { latch, ports } = this.registers;
    let all = 0;
    for (let end = node * ports, last = end + ports, at = base + this.pinout.out; end < last; end++, at++) {
      const word = latch[end];
      pins[at] = word;
      latch[end] = word & ~(VALID | CREDIT);
      all |= word;
    }
    const before = pulsing[node];
    pulsing[node] = all & (VALID | CREDIT);
    return (before | (all & (VALID | CREDIT))) !== 0;
  }

  /** Takes the flits and credits on the inputs. Returns whether there were any. */
  private receive(node: number, base: number, place: number): boolean {
    const { pins, registers } = this;
    const { ports, vcBits, vcMask, spent } = registers;
    let all = 0;
    for (let port = 0; port < ports; port++) {
      const word = pins[base + port];
      const slot = (port << vcBits) | ((word >> (VC_SHIFT + vcBits)) & vcMask);
      const at = node * registers.slots + slot;
      // One fewer if a credit has come and any is owed. A branch here could not be predicted.
      spent[at] -= (word >> CREDIT_BIT) & ((0 - spent[at]) >>> 31);
      if (word & VALID)
        this.store(node, place, (port << vcBits) | ((word >> VC_SHIFT) & vcMask), word & FLIT);
      if (this.acknowledgements && word & CREDIT) this.acknowledgements.credited(node, slot);
      all |= word;
    }
    return (all & (VALID | CREDIT)) !== 0;
  }

  private store(node: number, place: number, slot: number, flit: number): void {
    const { registers } = this;
    const queue = registers.damqBits === 0 ? slot : this.decoder.sort(node, place, flit, slot);
    const at = node * registers.queues + queue;
    const length = registers.length[at];
    if (length === registers.buffer) return;
    registers.flits[registers.position(at, length)] = flit;
    registers.length[at] = length + 1;
    registers.filled[node * registers.setWords + (queue >> 5)] |= 1 << queue;
  }

  private clockExtras(node: number, base: number, allocated: boolean): boolean {
    const loaded = this.decoder.load(node, this.pins[base + this.pinout.ports + 1]);
    const released = this.acknowledgements?.release(node) ?? false;
    return this.exchangeTokens(node, base, allocated) || loaded || released;
  }

  /** TE bypasses the latch, and a head asks for the token as it gets its VC, which hides part of the exchange. */
  private exchangeTokens(node: number, base: number, allocated: boolean): boolean {
    const { pins, tokens, filter, outputs } = this;
    if (!tokens || !filter) return false;
    const { ports, out, te } = this.pinout;
    let heard = 0;
    for (let port = 0; port < ports; port++) if (pins[base + port] & te) heard |= 1 << port;
    outputs?.transmit(node, tokens.held[node] | heard);
    const wanting = (outputs?.wanting ?? filter.wanted) | (allocated ? this.allocator.grantedPorts : 0);
    const pulses = tokens.clock(node, heard, wanting, outputs?.busy ?? filter.wanted & ~filter.finished);
    filter.wanted = filter.finished = 0;
    for (let port = 0; port < ports; port++) if (pulses & (1 << port)) pins[base + out + port] |= te;
    this.pulsing[node] |= pulses | (outputs?.sent ?? 0);
    return (heard | this.pulsing[node]) !== 0;
  }

  private reset(node: number, base: number): boolean {
    this.registers.reset(node);
    this.tokens?.reset(node);
    this.pins.fill(0, base + this.pinout.out, base + this.pinout.words);
    return true;
  }
}
