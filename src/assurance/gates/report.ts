/** Faults inside a router, as reports give them. */
import { netFaultText } from '../../board/virtual/faults.js';
import type { RouterFaults } from '../../hdl/netlist-board.js';
import type { GateFault } from '../../netlist/faults/fault.js';
import type { Named } from '../../netlist/gates.js';

/** A net as the source names it, and where it is driven or declared. */
export interface NetPlace {
  readonly net: string;
  readonly file?: string;
  readonly line?: number;
}

/** A stuck net, or a missing reset. */
export interface NetFault extends NetPlace {
  /** What it is stuck at, or `no-reset` for a register that keeps its value during reset. */
  readonly value: 0 | 1 | 'no-reset';
  readonly module: string;
  /** As `--fault` takes it. */
  readonly fault: string;
}

export function netPlace({ netlist }: RouterFaults, { name, src }: Named): NetPlace {
  return { net: name, ...(src !== undefined && netlist.placeOf(src)) };
}

export function netFault(faults: RouterFaults, fault: GateFault): NetFault {
  const named = faults.list.describe(fault);
  const { net, value, src, module } = named;
  const { file, line } = netPlace(faults, { name: net, src });
  return {
    net,
    value: value === undefined ? 'no-reset' : value ? 1 : 0,
    file,
    line,
    module,
    fault: netFaultText(named),
  };
}
