import type { Hop, RoutingFunction } from '../../core/chip.js';
import { ADDRESS } from './flit.js';
import type { Plan } from './plan.js';
import { choiceOf, ESCAPE, portOf } from './routing/choice.js';

/** The routers' own routing, as channels. A hop's state is the part of the head above its address. */
export function routingFunction(plan: Plan): RoutingFunction {
  const { design, routes, tables, lanes, ports } = plan;
  const vcsOf = (mask: number): number[] =>
    lanes.slice(0, plan.vcs).flatMap(({ vc }) => (mask & (1 << vc) ? [vc] : []));

  return {
    caveat: design.algorithm.caveat,

    first: (source) =>
      vcsOf(design.injectionVcs).map((vc) => ({
        channel: plan.entering(source, ports - 1, vc),
        state: 0,
        escape: true,
      })),

    next({ channel, state }, destination) {
      const { role, vc } = lanes[channel % lanes.length];
      const own = Math.floor(channel / lanes.length) * ports + plan.portOf(channel);
      const end = role === 'inject' || role === 'edge' ? own : plan.peers[own];
      if (end < 0) return [];
      const [node, port] = [Math.floor(end / ports), end % ports];
      const head = state | plan.addresses[destination];
      const choices = tables
        ? [choiceOf(tables[destination][node], design.allVcs) | ESCAPE]
        : [...routes.choices.subarray(0, routes.list(plan.places[node], head, port, vc))];
      return choices.flatMap((choice): Hop[] => {
        const to = portOf(choice);
        const after = (routes.routing.rewrite?.(head, port, to) ?? head) & ~ADDRESS;
        const escape = (choice & ESCAPE) !== 0 || design.algorithm.caveat !== undefined;
        return vcsOf(choice).map((next) => ({ channel: plan.leaving(node, to, next), state: after, escape }));
      });
    },
  };
}
