import type { RouterDesign, Routers } from '../../core/chip.js';
import type { PinLayout } from '../../core/pins.js';
import { applyChanges, ChangeEncoder, worstSample } from '../protocol/changes.js';
import {
  distance,
  encodeReply,
  PROTOCOL_VERSION,
  SEQUENCE,
  type ReplyKind,
  type Request,
  type Room,
} from '../protocol/messages.js';
import { optionHashes } from '../variant.js';

/** One router and its pins. */
export interface Device {
  readonly pins: Int32Array;
  /** Its `settle` is called whenever inputs have been applied. */
  readonly router: Routers;
}

/** The board's side of docs/board-protocol.md, around a modelled router. */
export class PinServer {
  private readonly layout: PinLayout;
  /** The inputs, then the expected outputs. */
  private readonly space: Uint8Array;
  private readonly sampled: Uint8Array;
  private readonly inputs: Int32Array;
  private readonly outputs: Int32Array;
  /** Absent until the first HELLO. */
  private session:
    { next: number; halted: boolean; stored: Map<number, Uint8Array>; samples: ChangeEncoder } | undefined;

  constructor(
    private readonly design: RouterDesign,
    private readonly device: Device,
    private readonly room: Room,
  ) {
    const { inputs, outputs } = (this.layout = design.layout);
    this.space = new Uint8Array(inputs.bytes + outputs.bytes);
    this.sampled = new Uint8Array(outputs.bytes);
    this.inputs = device.pins.subarray(0, inputs.words);
    this.outputs = device.pins.subarray(inputs.words);
  }

  answer(request: Request): Uint8Array {
    const { kind, seq, nonce } = request;
    if (kind === 'PING') return encodeReply({ kind: 'PONG', seq });
    if (kind === 'HELLO') {
      this.session = {
        next: 0,
        halted: false,
        stored: new Map(),
        samples: new ChangeEncoder(this.sampled.length),
      };
      const identity = { version: PROTOCOL_VERSION, layout: this.layout.hash, chip: this.design.chip };
      const options = optionHashes(this.design.variant);
      return encodeReply({ kind: 'GREETING', nonce, ...identity, ...options, ...this.room });
    }
    const { session, room } = this;
    if (!session) return encodeReply({ kind: 'NO_SESSION', seq });
    const stored = session.stored.get(seq);
    if (stored) return stored;
    if (seq !== session.next || distance(request.ack, seq) >= room.replySlots)
      return encodeReply({ kind: 'OUT_OF_ORDER', seq });

    const outcome = session.halted && !request.resume ? 'REFUSED' : this.run(request, session.samples);
    const reply = encodeReply({
      kind: outcome,
      seq,
      ticks: session.samples.ticks,
      samples: session.samples.take(),
    });
    session.halted = outcome !== 'DONE';
    session.next = (seq + 1) % SEQUENCE;
    session.stored.delete(distance(room.replySlots, seq));
    session.stored.set(seq, reply);
    return reply;
  }

  private run({ changes, check }: Request, samples: ChangeEncoder): ReplyKind {
    const { layout, sampled, space } = this;
    let outcome: ReplyKind = 'DONE';
    applyChanges(changes, space, () => {
      this.sample();
      if (check && !layout.outputs.same(sampled, space, layout.inputs.bytes)) outcome = 'MISMATCH';
      else if (this.room.replyRoom - samples.length < 2 * worstSample(sampled.length)) outcome = 'FULL';
      if (outcome !== 'DONE') return false;
      samples.write(sampled);
      samples.tick();
      this.device.router.clock(0);
      return true;
    });
    this.sample();
    samples.write(sampled);
    return outcome;
  }

  private sample(): void {
    this.layout.inputs.unpack(this.space, this.inputs);
    this.device.router.settle?.(0);
    this.layout.outputs.pack(this.outputs, this.sampled);
  }
}
