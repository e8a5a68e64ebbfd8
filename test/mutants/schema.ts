/** Many mutants in one design, of which each new router holds one. A build for each would take far too long. */
import { readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { RouterDesign } from '../../src/core/chip.js';
import { diffOf, type Mutant } from './mutant.js';
import { readModule, type Slot } from './syntax.js';

/** The environment reaches a router both in this process and in that of an RTL board. */
const VARIABLE = 'FLITRIG_TEST_MUTANT';
const SELECTED = `$c32("(getenv(\\"${VARIABLE}\\") ? atoi(getenv(\\"${VARIABLE}\\")) : 0)")`;
const SCOPE_BYTES = 128;

/** The number of the unmutated router. The mutants count from 1. */
export const SOUND = 0;

/** Decides what the routers that are made from now on hold. */
export function select(number: number): void {
  process.env[VARIABLE] = String(number);
}

type Numbered = Mutant & { readonly number: number };

/** Declares `name` as the selected number, but as that of the sound router outside the selected mutant's scope. */
function scopedSelection(name: string, mutants: readonly Numbered[]): string {
  const cases = mutants.map(({ number, scope }) => {
    const path = scope ? `.router.${scope}` : '.router';
    return `${name} == ${number} && ${name}_scope[${8 * path.length - 1}:0] == "${path}"`;
  });
  return [
    `integer ${name}; reg [${8 * SCOPE_BYTES - 1}:0] ${name}_scope;`,
    `initial begin $sformat(${name}_scope, "%m"); ${name} = ${SELECTED};`,
    `if (!(${cases.join(' || ')})) ${name} = ${SOUND}; end `,
  ].join(' ');
}

/** The edits that give a slot all its mutants. */
function editsFor(source: string, { expression, isCondition, write }: Slot, mutants: readonly Numbered[]) {
  const { start, end } = expression;
  const own = `mutant_at_${start}`;
  const arm = (text: string) => (isCondition ? `(|(${text}))` : `(${text})`);
  const arms = mutants.map((mutant) => {
    const text = source.slice(start, mutant.start) + mutant.text + source.slice(mutant.end, end);
    return `${mutant.scope === undefined ? 'mutant' : own} == ${mutant.number} ? ${arm(text)} : `;
  });
  const edits = [{ start, end, text: arms.join('') + arm(source.slice(start, end)) }];
  const scoped = mutants.filter(({ scope }) => scope !== undefined);
  if (scoped.length === 0) return edits;
  if (!write) throw new Error(`only a register's write can have a scope:\n${diffOf(scoped[0]).join('\n')}`);
  // Beside the procedure, `%m` names the generate block too.
  return [...edits, { start: write.always, end: write.always, text: scopedSelection(own, scoped) }];
}

function withMutants(source: string, mutants: readonly Numbered[]): string {
  const { body, slots } = readModule(source);
  const bySlot = new Map<Slot, Numbered[]>();
  for (const mutant of mutants) {
    const slot = slots.find(({ expression: { start, end } }) => start <= mutant.start && mutant.end <= end);
    if (!slot) throw new Error(`a mutant must lie within one expression:\n${diffOf(mutant).join('\n')}`);
    bySlot.set(slot, [...(bySlot.get(slot) ?? []), mutant]);
  }
  return [...bySlot]
    .flatMap(([slot, own]) => editsFor(source, slot, own))
    .concat({ start: body, end: body, text: ` integer mutant; initial mutant = ${SELECTED};` })
    .sort((a, b) => b.start - a.start)
    .reduce((text, edit) => text.slice(0, edit.start) + edit.text + text.slice(edit.end), source);
}

/** The design with changed copies of its files, which are written to `folder`. Only Verilator can build it. */
export function schemaOf(design: RouterDesign, mutants: readonly Mutant[], folder: string): RouterDesign {
  const hdl = design.hdl();
  const numbered = mutants.map((mutant, index) => ({ ...mutant, number: index + 1 }));
  const files = hdl.files.map((original) => {
    const own = numbered.filter(({ path }) => path === original);
    if (own.length === 0) return original;
    const copy = join(folder, basename(original));
    writeFileSync(copy, withMutants(readFileSync(original, 'utf8'), own));
    return copy;
  });
  return { ...design, hdl: () => ({ ...hdl, files }) };
}
