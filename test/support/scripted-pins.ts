import type { NetworkConfig } from '../../src/core/chip.js';
import { writePin } from '../../src/core/pins.js';
import { createNetwork } from '../../src/index.js';
import { Scoreboard } from '../../src/run/scoreboard/scoreboard.js';

/** Inputs and outputs in one tick, by name. Those that it leaves out are 0. */
export type Tick = Record<string, number | bigint>;

/** What a scoreboard makes of a router whose pins show these ticks, and which then has been drained. */
export function judgePins(config: NetworkConfig, node: string, ticks: readonly Tick[]): string {
  const network = createNetwork(config);
  const unjudged = new Set<string>();
  const scoreboard = new Scoreboard(network, network.topology.locate(node), {
    compare: 'flit',
    quiet: 4,
    accounting: false,
    equalsModel: () => false,
    unjudged,
  });
  const pins = new Map([...network.layout.named('in'), ...network.layout.named('out')]);
  for (const tick of ticks) {
    scoreboard.pins.words.fill(0);
    for (const [name, value] of Object.entries(tick))
      writePin(pins.get(name)!, BigInt(value), scoreboard.pins.words);
    scoreboard.observe();
  }
  scoreboard.checkDrained();
  const { violation, gap } = scoreboard;
  if (violation) return `violated: ${violation.failure.summary}`;
  if (gap !== undefined) return `inconclusive: ${gap}`;
  return unjudged.size > 0 ? `not judged: ${[...unjudged].join()}` : 'held';
}
