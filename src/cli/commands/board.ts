import { firstValueFrom } from 'rxjs';
import { describeFaults } from '../../board/virtual/faults.js';
import { modelBoard, serveOnPseudoTerminal, serveOnTcp } from '../../board/virtual/virtual-board.js';
import { findChip } from '../../chips/registry.js';
import { Interrupt } from '../interrupt.js';
import { EXIT, note, print } from '../terminal.js';

interface BoardFlags {
  readonly chip: string;
  readonly baud?: number;
  readonly latency?: number;
  readonly fault?: string[];
  readonly listFaults?: boolean;
  readonly listen?: number;
}

export default async function board({
  chip,
  baud,
  latency,
  fault,
  listFaults,
  listen,
}: BoardFlags): Promise<number> {
  const design = findChip(chip).router({});
  if (listFaults) {
    print(...describeFaults(design));
    return EXIT.passed;
  }
  const logic = modelBoard(design, { baud, latency, faults: fault });
  const stopped = firstValueFrom(new Interrupt().signalled);
  const served = listen === undefined ? serveOnPseudoTerminal(logic) : await serveOnTcp(logic, listen);
  print(served.path);
  note(
    `a virtual ${design.chip} board${fault ? ` with ${fault.join(' and ')}` : ''} is ready; Ctrl-C stops it`,
  );
  await stopped;
  await served.close();
  return EXIT.passed;
}
