import { sameWords } from '../core/words.js';

function hashOf(payload: readonly number[]): number {
  let hash = 0;
  for (let i = 0; i < payload.length; i++)
    hash = Math.imul(hash ^ (hash >>> 15) ^ payload[i], 0x9e3779b1) + 1;
  return (hash ^ (hash >>> 16)) | 0;
}

interface Entry<T> {
  readonly item: T;
  readonly order: number;
  next: Entry<T> | undefined;
}

/**
 * The packets under way, by their payloads. A `Map` would keep replacing its table as they come and go, and each old
 * table keeps the next one alive through the garbage collector's quick passes.
 */
export class PayloadTable<T extends { readonly payload: readonly number[] }> {
  size = 0;
  private added = 0;
  /** Each is a chain, oldest first. */
  private buckets = new Array<Entry<T> | undefined>(256).fill(undefined);
  private lasts = this.buckets.slice();

  add(item: T): void {
    if (++this.size > this.buckets.length) this.grow();
    this.link({ item, order: this.added++, next: undefined });
  }

  /** The oldest with this payload that `wanted` accepts. */
  find(payload: readonly number[], wanted: (item: T) => boolean): T | undefined {
    for (let entry = this.buckets[this.bucketOf(payload)]; entry; entry = entry.next)
      if (sameWords(entry.item.payload, payload) && wanted(entry.item)) return entry.item;
    return undefined;
  }

  /** All with this payload, oldest first. */
  alike(payload: readonly number[]): T[] {
    const all: T[] = [];
    this.find(payload, (item) => all.push(item) < 0);
    return all;
  }

  remove(item: T): void {
    const bucket = this.bucketOf(item.payload);
    let before: Entry<T> | undefined;
    let entry = this.buckets[bucket];
    while (entry && entry.item !== item) [before, entry] = [entry, entry.next];
    if (!entry) return;
    if (before) before.next = entry.next;
    else this.buckets[bucket] = entry.next;
    if (!entry.next) this.lasts[bucket] = before;
    entry.next = undefined;
    this.size--;
  }

  /** Oldest first. */
  values(): T[] {
    return this.entries().map(({ item }) => item);
  }

  private entries(): Entry<T>[] {
    const all: Entry<T>[] = [];
    for (let entry of this.buckets) for (; entry; entry = entry.next) all.push(entry);
    return all.sort((a, b) => a.order - b.order);
  }

  private bucketOf(payload: readonly number[]): number {
    return hashOf(payload) & (this.buckets.length - 1);
  }

  private link(entry: Entry<T>): void {
    const bucket = this.bucketOf(entry.item.payload);
    const last = this.lasts[bucket];
    if (last) last.next = entry;
    else this.buckets[bucket] = entry;
    this.lasts[bucket] = entry;
  }

  private grow(): void {
    const entries = this.entries();
    this.buckets = new Array<Entry<T> | undefined>(4 * this.buckets.length).fill(undefined);
    this.lasts = this.buckets.slice();
    for (const entry of entries) entry.next = undefined;
    for (const entry of entries) this.link(entry);
  }
}
