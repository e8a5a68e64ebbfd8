import { firstValueFrom } from 'rxjs';
import { InputError } from '../../base/errors.js';
import { describeFaults } from '../../board/virtual/faults.js';
import { modelBoard, serveOnPseudoTerminal, serveOnTcp } from '../../board/virtual/virtual-board.js';
import { withModel } from '../../hdl/netlist-board.js';
import { NO_RTL_FAULTS } from '../../hdl/options.js';
import { rtlBoard } from '../../hdl/rtl-board.js';
import { chipDesign, type ChipFlags } from '../chip-flags.js';
import type { RunFlags } from '../flags.js';
import { Interrupt } from '../interrupt.js';
import { EXIT, note, print } from '../terminal.js';

interface BoardFlags
  extends ChipFlags, Pick<RunFlags, 'simulator' | 'powerUp' | 'baud' | 'latency' | 'fault'> {
  readonly rtl?: boolean;
  readonly clockless?: boolean;
  readonly listFaults?: boolean;
  readonly listen?: number;
}

export default async function board(flags: BoardFlags): Promise<number> {
  const { rtl, simulator, powerUp, baud, latency, fault, listFaults, listen, clockless } = flags;
  const design = chipDesign(flags);
  if (rtl && (fault || listFaults)) throw new InputError(NO_RTL_FAULTS);
  if (rtl && clockless)
    throw new InputError('the Verilog routers are clocked, so --rtl takes no --clockless');
  if (simulator && !rtl) throw new InputError('--simulator needs --rtl');
  if (powerUp && !rtl) throw new InputError('--power-up needs --rtl');
  const { design: modelled, faults } = rtl
    ? { design, faults: [] }
    : await withModel(design, fault, { onStatus: note });
  if (listFaults) {
    print(...describeFaults(modelled));
    return EXIT.passed;
  }
  const simulation = rtl
    ? await rtlBoard(design, { simulator, powerUp, baud, latency, onStatus: note })
    : undefined;
  try {
    const logic = simulation?.logic ?? modelBoard(modelled, { baud, latency, faults, clockless });
    const stopped = firstValueFrom(new Interrupt().signalled);
    const served = listen === undefined ? serveOnPseudoTerminal(logic) : await serveOnTcp(logic, listen);
    print(served.path);
    const place = Object.entries((design.wrapped && design.variant?.options) ?? {}).map(
      ([key, value]) => ` --option ${key}=${String(value)}`,
    );
    note(
      `${rtl ? 'an RTL' : 'a virtual'} ${design.chip} board${place.length > 0 ? ` for${place.join('')}` : ''}${fault ? ` with ${fault.join(' and ')}` : ''} is ready; Ctrl-C stops it`,
    );
    await Promise.race([stopped, simulation?.ended ?? stopped]).finally(() => served.close());
  } finally {
    await simulation?.close();
  }
  return EXIT.passed;
}
