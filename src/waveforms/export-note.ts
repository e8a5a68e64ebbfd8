/** The `$comment` by which flitrig knows its own VCDs. */
import { z } from 'zod';
import { InputError, messageOf } from '../base/errors.js';
import { validate } from '../base/validation.js';
import type { NetworkConfig } from '../core/chip.js';
import type { Network } from '../core/network.js';
import type { VcdHeader } from './vcd-header.js';

const MARK = 'flitrig-run ';

export interface ExportNote {
  readonly network: NetworkConfig;
  /** As `Chip.description`. */
  readonly description?: unknown;
  readonly firstTick: number;
}

const noteSchema = z.object({
  network: z.looseObject({ chip: z.string() }),
  description: z.unknown().optional(),
  firstTick: z.int().min(0),
});

/** The JSON is one word of ASCII without a `$`, so no text of the user's can end the comment. */
export function noteText({ config, chip }: Network, firstTick: number): string {
  const json = JSON.stringify({ network: config, description: chip.description, firstTick });
  const word = json.replace(/[^!-#%-~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
  return `$comment ${MARK}${word} $end\n`;
}

export function readNote(file: string, { comments }: VcdHeader): ExportNote | undefined {
  const comment = comments.find((text) => text.startsWith(MARK));
  if (comment === undefined) return undefined;
  try {
    return validate(noteSchema, JSON.parse(comment.slice(MARK.length))) as unknown as ExportNote;
  } catch (error) {
    throw new InputError(`the $comment that gives its network is damaged: ${messageOf(error)}`, { file });
  }
}

/** The node's scope within `network`. */
export function nodeScope({ topology }: Network, node: number): string {
  return `node_${topology.name(node).replaceAll('+', 'p').replace(/\W/g, '_')}`;
}

/** A pin's name as one word that is no keyword, no bit select and not the clock. Other bytes become `%2F` and so on. */
export function variableName(pin: string): string {
  const escaped = (text: string): string =>
    Buffer.from(text).toString('hex').toUpperCase().replace(/../g, '%$&');
  return pin.replace(/[^\w$]|^\$|\$(?=end)|^c(?=lk$)/gu, escaped) || '%';
}
