/** The text of the chip.yaml that `wrap` writes. */
import { Document, isCollection, isMap, isScalar, isSeq, parseDocument, type Pair } from 'yaml';
import { unlessBadInput } from '../base/errors.js';
import { GUESSED, wrappedChip, type Description } from '../chips/registry.js';
import { draftChannels } from './draft/draft.js';

/** A description, and for each entry of its `channels` what is a guess in it. */
export interface Drafted {
  readonly description: Description;
  readonly guesses?: readonly (readonly string[])[];
}

/** The keys whose earlier text stays, with the user's comments. */
const KEPT = ['channels', 'fields', 'routing', 'node-parameters'];

/** Adds the channels, fields and ties that the names of the pins suggest, if they make a description that holds together. */
export function withDraft(description: Description): Drafted {
  const { channels, fields, ties } = draftChannels(
    description.pins.filter(({ name }) => name !== description.reset?.pin),
  );
  const drafted = {
    ...description,
    pins: description.pins.map((pin) => (pin.name in ties ? { ...pin, tie: ties[pin.name] } : pin)),
    channels: channels.map(({ entry }) => ({ ...entry, guess: true })),
    ...(fields && { fields }),
  };
  if (channels.length === 0 || !unlessBadInput(() => wrappedChip(drafted))) return { description };
  return { description: drafted as Description, guesses: channels.map(({ guesses }) => guesses) };
}

const pairOf = (document: Document, key: string): Pair | undefined =>
  isMap(document.contents)
    ? document.contents.items.find((pair) => isScalar(pair.key) && pair.key.value === key)
    : undefined;

/** `earlier` is the text that this replaces. */
export function descriptionText({ description, guesses }: Drafted, earlier = ''): string {
  const document = new Document(description, { aliasDuplicateObjects: false });
  for (const key of ['pins', 'channels', 'fields']) {
    const list = document.get(key);
    const items: unknown[] = isSeq(list)
      ? list.items
      : isMap(list)
        ? list.items.map(({ value }) => value)
        : [];
    for (const item of items) if (isCollection(item)) item.flow = true;
    if (guesses && key !== 'pins' && isCollection(list)) list.commentBefore = ` ${GUESSED}`;
    if (!guesses || key !== 'channels') continue;
    items.forEach((item, i) => {
      const fresh = guesses[i].filter((guess) => !guesses.slice(0, i).flat().includes(guess));
      if (isCollection(item) && fresh.length > 0)
        item.commentBefore = fresh.map((guess) => ` ${guess}`).join('\n');
    });
  }
  // An alias may lead to an anchor in a part that is written anew.
  const before = parseDocument(/(^|\s)&\w/.test(earlier) ? '' : earlier);
  for (const key of before.errors.length === 0 ? KEPT : []) {
    const [own, kept] = [pairOf(document, key), pairOf(before, key)];
    if (own && kept) Object.assign(own, { key: kept.key, value: kept.value });
  }
  if (!description.channels)
    document.comment =
      ' To test by flits, and to place the design among neighbours, add channels and fields: see docs/channels.md.';
  else if (!description.fields || !description.routing)
    document.comment = ` For traffic, add ${description.fields ? '' : 'fields and '}routing: see docs/channels.md. Then try flitrig check.`;
  return document.toString({ lineWidth: 0 });
}
