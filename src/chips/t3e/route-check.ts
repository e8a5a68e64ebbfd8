import { FieldError, InputError } from '../../base/errors.js';
import type { Send, StepCompiler } from '../../core/chip.js';
import { State } from '../../core/state.js';
import { LookupTables } from './host/lookup-table.js';
import type { Plan } from './options.js';
import { LINKS } from './pins.js';

/** The hosts' tables as they are at boot. */
function bootTables(plan: Plan): LookupTables {
  const { topology, neighbours, deadLinks, deadNodes } = plan;
  const dead = new Uint8Array(topology.nodes);
  const ofDeadNodes = deadNodes.flatMap((node) =>
    Array.from({ length: LINKS }, (_, port) => node * LINKS + port),
  );
  for (const link of [...deadLinks, ...ofDeadNodes]) {
    const port = link % LINKS;
    dead[Math.floor(link / LINKS)] |= 1 << port;
    dead[neighbours[link]] |= 1 << (port ^ 1);
  }
  return new LookupTables(plan, { dead, isKilled: (node) => deadNodes.includes(node) }, new State());
}

function checkRoutes(tables: LookupTables, { from, to: [logical] }: Send): void {
  const to = tables.physical[logical];
  const check = (source: number, destination: number, prefix: string): void => {
    try {
      tables.route(source, destination, false);
    } catch (error) {
      throw error instanceof InputError ? new FieldError(prefix + error.reason, ['to']) : error;
    }
  };
  check(from, to, '');
  check(to, from, 'the response cannot return, since ');
}

/**
 * Refuses a `send` that the network's dead parts leave no route for. No program can mend those, but after a `RENAME`
 * timing decides which node a number names, so from then on only the host can tell, when the request's turn comes.
 */
export function withRouteCheck(steps: StepCompiler, plan: Plan): StepCompiler {
  if (plan.deadLinks.length + plan.deadNodes.length === 0) return steps;
  let tables: LookupTables | undefined;
  let renames = false;
  return {
    ...steps,
    send(send) {
      const job = steps.send(send);
      const ownWay = send.extras.initial !== undefined || send.extras.final === true;
      if (!renames && !ownWay) checkRoutes((tables ??= bootTables(plan)), send);
      return job;
    },
    program(text) {
      const job = steps.program(text);
      renames ||= steps.instructions?.of(job).includes('RENAME') === true;
      return job;
    },
  };
}
