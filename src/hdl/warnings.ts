/** The simulators' warnings that can explain a difference from hardware, or from another simulator. */

const MAX_OF_A_KIND = 3;

/** By Verilator's names for them: what Yosys says instead, if anything. */
const KINDS: Readonly<Record<string, RegExp | undefined>> = {
  UNOPTFLAT: undefined,
  MULTIDRIVEN: /^Warning: (?<what>multiple conflicting drivers.*):/gm,
  LATCH: /(?<what>Latch inferred for signal \S+) from process .*?(?<place>router\/\S+?:\d+)/gm,
  IMPLICIT: /^(?<place>\S+?:\d+): Warning: (?<what>.* is implicitly declared)/gm,
  SELRANGE: /^(?<place>\S+?:\d+): Warning: (?<what>Range .* out of bounds.*)/gm,
};

/**
 * A line for each such warning in the output of Verilator or Yosys. Verilator may place one at the generated wire
 * that a port is joined to, and the line then has no place.
 */
export function warningsIn(output: string): string[] {
  return Object.entries(KINDS).flatMap(([kind, yosys]) => {
    const verilator = new RegExp(`^%Warning-${kind}: (?<place>\\S+?:\\d+)\\S* (?<what>.*)`, 'gm');
    const matches = [...output.matchAll(verilator), ...(yosys ? output.matchAll(yosys) : [])];
    const lines = matches.map(({ groups: { place = '', what } = {} }) =>
      place.startsWith('router/') ? `${place}: ${kind}: ${what}` : `${kind}: ${what}`,
    );
    const distinct = [...new Set(lines)];
    const more = distinct.length - MAX_OF_A_KIND;
    return [...distinct.slice(0, MAX_OF_A_KIND), ...(more > 0 ? [`${kind}: and ${more} more`] : [])];
  });
}
