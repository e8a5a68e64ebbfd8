import { readdirSync } from 'node:fs';
import { loadSuite } from '../../src/index.js';

/** The long vectors of seeded traffic. They are most of a suite's ticks, and only some tests need them. */
export const isRandom = (file: string) => /random-\d+\.yaml$/.test(file);

/** The files of a chip's other vectors, each of which is written for one behaviour. */
export const directedFiles = (chip: string) =>
  readdirSync(`firmware-vectors/${chip}`)
    .sort()
    .flatMap((name) => (isRandom(name) ? [] : `firmware-vectors/${chip}/${name}`));

export const directedVectors = (chip: string) => loadSuite(directedFiles(chip));
