import { InputError } from '../base/errors.js';
import { groupBy } from '../base/groups.js';
import { listed } from '../base/text.js';
import { bind, type Binding, type BindingOptions } from './binding.js';
import type { PinMap } from './pin-map.js';
import { placesOf, type Signal, type VcdHeader } from './vcd-header.js';

export interface BoundScope extends Binding<Signal> {
  readonly scope: string;
}

const INSTANCE_NAMES = ['dut', 'uut'];

export function signalsByScope({ signals }: VcdHeader): Map<string, Signal[]> {
  return groupBy(signals, ({ scope }) => scope);
}

/** The scope that a user named, in full or by its last parts. `.` is the top of the file. */
export function namedScope(file: string, header: VcdHeader, wanted: string): string {
  if (wanted === '.') return '';
  const scopes = new Set<string>();
  for (const scope of signalsByScope(header).keys()) {
    for (let end = scope.length; end > 0; end = scope.lastIndexOf('.', end - 1))
      scopes.add(scope.slice(0, end));
  }
  if (scopes.has(wanted)) return wanted;
  const tail = `.${wanted.replace(/^\//, '').replaceAll('/', '.').toLowerCase()}`;
  const all = [...scopes].sort((a, b) => a.split('.').length - b.split('.').length);
  const fitting = all.filter((scope) => `.${scope.toLowerCase()}`.endsWith(tail));
  if (fitting.length === 1) return fitting[0];
  throw new InputError(
    fitting.length > 1
      ? `the scope "${wanted}" could be ${listed(fitting)}`
      : `it has no scope "${wanted}"; its scopes are: ${listed(all)}`,
    { file },
  );
}

function lacks(map: PinMap, { lacking, hasClock }: BoundScope): string[] {
  return [...(hasClock ? [] : [`the clock ${map.clockName}`]), ...lacking];
}

/** What a scope's pins are wired to, so that aliases of one set of nets compare equal. */
function netsOf({ links }: BoundScope): string {
  return links
    .flatMap(({ column, bits }) => placesOf(column).map((place, i) => `${bits[i]}:${place}`))
    .sort()
    .join();
}

/** Finds a router's pins among a VCD's scopes. Every refusal lists what the file does have. */
export class ScopeFinder {
  readonly scopes: ReadonlyMap<string, readonly Signal[]>;

  constructor(
    private readonly file: string,
    private readonly header: VcdHeader,
    private readonly map: PinMap,
    private readonly options: BindingOptions,
  ) {
    this.scopes = signalsByScope(header);
  }

  named(wanted: string): BoundScope {
    const scope = this.scopes.has(wanted) ? wanted : namedScope(this.file, this.header, wanted);
    const bound = this.bind(scope);
    if (this.fits(bound)) return bound;
    const fitting = this.all().flatMap((other) => (this.fits(other) ? [other.scope || '.'] : []));
    const hint = fitting.length > 0 ? `. The pins are all in ${listed(fitting)}` : '';
    throw new InputError(`${this.shortfall(bound)}${hint}`, { file: this.file });
  }

  /** A testbench's wires often have the ports' names, so a scope named `dut`, `uut` or after the module is preferred. */
  only(): BoundScope {
    const all = this.all();
    const fitting = all.filter((bound) => this.fits(bound));
    if (new Set(fitting.map(netsOf)).size === 1) return fitting[0];
    const names = [...INSTANCE_NAMES, this.map.top.toLowerCase()];
    const instances = fitting.filter(({ scope }) =>
      names.includes(scope.toLowerCase().split('.').pop() ?? ''),
    );
    if (instances.length === 1) return instances[0];
    const scopes = (fitting.length > 0 ? fitting : all).map(({ scope }) => scope || '.');
    const nearest = all.sort((a, b) => b.links.length - a.links.length).at(0);
    const reason = !nearest
      ? 'it has no signals'
      : fitting.length > 0
        ? `several scopes have the pins; choose one with --scope: ${listed(scopes)}`
        : `no scope has all the pins; at best, ${this.shortfall(nearest)}. The scopes are: ${listed(scopes)}`;
    throw new InputError(reason, { file: this.file });
  }

  private all(): BoundScope[] {
    return [...this.scopes.keys()].map((scope) => this.bind(scope));
  }

  private bind(scope: string): BoundScope {
    const signals = (this.scopes.get(scope) ?? []).filter(({ nets }) => nets[0].kind === 'bits');
    return { scope, ...bind(this.map, signals, this.options) };
  }

  private fits(bound: BoundScope): boolean {
    return lacks(this.map, bound).length === 0;
  }

  private shortfall(bound: BoundScope): string {
    const names = (this.scopes.get(bound.scope) ?? []).map(({ name }) => name);
    const misfits = bound.misfits.length > 0 ? ` (${listed(bound.misfits)})` : '';
    return `scope ${bound.scope || '.'} lacks ${listed(lacks(this.map, bound))}${misfits}; it has: ${listed(names)}`;
  }
}
