/** What submitters and workers keep in Redis beside BullMQ's own keys. */
import type { Redis } from 'ioredis';
import { z } from 'zod';
import { VERSION } from './job.js';

export const PREFIX = 'flitrig';
const WORKERS = `${PREFIX}:workers`;
const workerKey = (id: string): string => `${PREFIX}:worker:${id}`;

/** Exists for as long as a submitter wants its jobs done. */
export const runKey = (run: string): string => `${PREFIX}:run:${run}`;
/** A stream of `job`, NUMBER, `reply`, TEXT. */
export const repliesKey = (run: string): string => `${PREFIX}:replies:${run}`;
/** A submitter's keys expire this long after it stops renewing them. */
export const RUN_SECONDS = 120;

/** Each version has queues of its own, so two can share a Redis: one for cores, and one for each pin layout. */
export function queueName(layout?: number): string {
  return `${VERSION}-${layout === undefined ? 'cores' : `board-${layout.toString(16)}`}`;
}

/** A BullMQ job's data. `job` is as `encodeJob` gives it. */
export const ticketSchema = z.object({ run: z.uuid(), number: z.int(), job: z.string() });
export type Ticket = z.infer<typeof ticketSchema>;

const offerSchema = z.object({
  name: z.string(),
  version: z.string(),
  cores: z.int(),
  boards: z.array(
    z.object({
      port: z.string(),
      chip: z.string(),
      layout: z.number(),
      /** Why it is out of service. */
      down: z.string().optional(),
    }),
  ),
});
/** What a worker has to offer. */
export type Offer = z.infer<typeof offerSchema>;

/** The offer lapses unless it is repeated within `seconds`. */
export async function announce(redis: Redis, id: string, offer: Offer, seconds: number): Promise<void> {
  await redis.set(workerKey(id), JSON.stringify(offer), 'PX', Math.ceil(seconds * 1000));
  await redis.sadd(WORKERS, id);
}

export async function withdraw(redis: Redis, id: string): Promise<void> {
  await Promise.all([redis.del(workerKey(id)), redis.srem(WORKERS, id)]);
}

export async function readOffers(redis: Redis): Promise<Offer[]> {
  const ids = await redis.smembers(WORKERS);
  const texts = ids.length > 0 ? await redis.mget(ids.map(workerKey)) : [];
  const lapsed = ids.filter((_, i) => texts[i] === null);
  if (lapsed.length > 0) await redis.srem(WORKERS, lapsed);
  return texts.flatMap((text) => (text === null ? [] : (offerSchema.safeParse(JSON.parse(text)).data ?? [])));
}
