/** The netlist simulator: as a board's twin, as a whole network, and as the largest router. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { findChip } from '../../src/chips/registry.js';
import { netlistsOf } from '../../src/hdl/netlists.js';
import { twinModel } from '../../src/netlist/twin.js';
import { linkSpeeds } from './board-link.js';
import { busyImages, modelSpeed, verilatorSpeed } from './chips.js';
import { bookSimSpeed } from './peers.js';
import { goal, inScratch, measure, median, report } from './support.js';

const EXAMPLE = 'hardware/examples/mesh-router';
const ROUNDS = 3;
const [LOAD, CYCLES] = [0.3, 100_000];

async function twinOnLink(folder: string) {
  console.log(
    'The example router, 3×3 mesh, load 0.1, node 1,1 on a virtual board at 1 Mbaud with 16 ms latency',
  );
  const network = join(folder, 'example.yaml');
  const chip = join(process.cwd(), EXAMPLE, 'chip.yaml');
  writeFileSync(network, JSON.stringify({ chip, topology: 'mesh', size: [3, 3], routers: 'rtl' }));
  await measure('run', network, '--cycles', '10');
  await linkSpeeds(chip, network, 400);
}

async function wholeNetwork(folder: string) {
  console.log(
    `vc as a netlist, 16×8 mesh, load ${LOAD}: million router-cycles a CPU second, whole process, median of ${ROUNDS}`,
  );
  const network = join(folder, 'vc.yaml');
  writeFileSync(network, JSON.stringify({ chip: 'vc', topology: 'mesh', size: [16, 8], routers: 'rtl' }));
  await measure('run', network, '--cycles', '10');
  const [own, verilator, bookSim] = [[], [], []];
  for (let round = 0; round < ROUNDS; round++) {
    const { json, cpuSeconds } = await measure(
      'run',
      network,
      '--load',
      String(LOAD),
      '--cycles',
      String(CYCLES),
      '--json',
    );
    own.push((128 * json.cycles) / cpuSeconds / 1e6);
    verilator.push((await verilatorSpeed(findChip('vc').router({}))) / 1e6);
    if (process.env.BOOKSIM) bookSim.push(bookSimSpeed(folder, LOAD));
  }
  const ratio = (others: number[]) => median(own.map((speed, round) => speed / others[round]));
  report(
    'netlist, and one bare router under Verilator',
    `${median(own).toFixed(2)}, ${median(verilator).toFixed(2)}`,
  );
  goal('  against Verilator', `${ratio(verilator).toFixed(1)}×`, '2×', ratio(verilator) >= 2);
  if (bookSim.length === 0) report('BOOKSIM names no binary, so nothing is compared with it', '');
  else
    report(`  against BookSim's 8×8 mesh (${median(bookSim).toFixed(2)})`, `${ratio(bookSim).toFixed(1)}×`);
}

async function largestTwin() {
  console.log(`The T3E's twin with the inputs of a busy router, median of ${ROUNDS}`);
  const design = findChip('t3e').router({});
  const [netlist] = await netlistsOf([design]);
  const twin = { ...design, model: (count, pins, state) => twinModel(netlist, count, pins, state) };
  const speed = median(Array.from({ length: ROUNDS }, () => modelSpeed(twin, busyImages(design))));
  goal(
    `${netlist.program.circuit.gateCount} gates: cycles a CPU second`,
    speed.toFixed(0),
    '20,000',
    speed >= 20_000,
  );
}

export const netlist = () =>
  inScratch(async (folder) => {
    const parts = { link: twinOnLink, network: wholeNetwork, t3e: largestTwin };
    for (const [name, part] of Object.entries(parts))
      if ((process.env.NETLIST ?? name) === name) await part(folder);
  });
