/** What the faults of all chips have in common. Each chip adds its own `create`. */
import type { Fault } from '../core/chip.js';

type FaultKind = Omit<Fault, 'create'>;

export const DROP_FLIT: FaultKind = { help: 'loses its nth flit out', parameters: { nth: 3 } };

export const REPEAT_FLIT: FaultKind = {
  help: 'sends its nth flit again, `after` cycles later',
  parameters: { nth: 3, after: 20 },
};

export const SLOW_HOP: FaultKind = {
  help: 'takes one more cycle a hop, and is otherwise sound',
  parameters: {},
};
