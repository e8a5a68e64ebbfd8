/** The messages of protocols/board.proto. */
import protobuf from 'protobufjs';
import { descriptors } from '#embedded';

export const PROTOCOL_VERSION = 1;
/** Sequence numbers count modulo this. */
export const SEQUENCE = 128;
export const MAX_REPLY_SLOTS = 32;
export const MAX_TICKS = 1024;

const root = protobuf.Root.fromJSON(descriptors);
const RequestType = root.lookupType('flitrig.board.Request');
const ReplyType = root.lookupType('flitrig.board.Reply');
const kinds = root.lookupEnum('flitrig.board.Kind');

export type RequestKind = 'HELLO' | 'PING' | 'RUN';
export type ReplyKind =
  'GREETING' | 'PONG' | 'DONE' | 'MISMATCH' | 'FULL' | 'REFUSED' | 'OUT_OF_ORDER' | 'NO_SESSION';

export interface Request {
  readonly kind: RequestKind;
  readonly seq: number;
  readonly ack: number;
  readonly check: boolean;
  readonly resume: boolean;
  readonly nonce: number;
  readonly changes: Uint8Array;
}

/** What a board can hold. */
export interface Room {
  readonly requestRoom: number;
  readonly replyRoom: number;
  readonly replySlots: number;
}

/** Hashes of the options that a board's router was built with. Each is 0 if the board does not say. */
export interface OptionHashes {
  readonly behaviourOptions: number;
  readonly allOptions: number;
}

export interface Greeting extends Room, OptionHashes {
  readonly version: number;
  readonly layout: number;
  readonly chip: string;
}

export interface Reply extends Greeting {
  readonly kind: ReplyKind;
  readonly seq: number;
  readonly ticks: number;
  readonly samples: Uint8Array;
  readonly nonce: number;
}

type Outgoing<T extends { kind: string }> = Partial<T> & Pick<T, 'kind'>;

function encode(type: protobuf.Type, message: { kind: string }): Uint8Array {
  return type.encode({ ...message, kind: kinds.values[message.kind] }).finish();
}

/** Nothing if the bytes are no such message, or one of a kind outside `first` to `last`. */
function decode(type: protobuf.Type, bytes: Uint8Array, first: string, last: string): object | undefined {
  try {
    const message = type.toObject(type.decode(bytes), { defaults: true }) as { kind: number };
    const known = message.kind >= kinds.values[first] && message.kind <= kinds.values[last];
    return known ? { ...message, kind: kinds.valuesById[message.kind] } : undefined;
  } catch {
    return undefined;
  }
}

export const encodeRequest = (request: Outgoing<Request>): Uint8Array => encode(RequestType, request);
export const encodeReply = (reply: Outgoing<Reply>): Uint8Array => encode(ReplyType, reply);

export const decodeRequest = (bytes: Uint8Array): Request | undefined =>
  decode(RequestType, bytes, 'HELLO', 'RUN') as Request | undefined;
export const decodeReply = (bytes: Uint8Array): Reply | undefined =>
  decode(ReplyType, bytes, 'GREETING', 'NO_SESSION') as Reply | undefined;

/** How far `later` is past `earlier`, modulo the sequence space. */
export function distance(earlier: number, later: number): number {
  return (later - earlier) & (SEQUENCE - 1);
}
