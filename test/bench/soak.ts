/** The Verilog STARP against the model under random traffic. test/hardware/starp.test.ts runs a short version. */
import { soakBoard, type Episode, type SoakPlan, type Traffic } from '../support/soak.js';
import { goal, report } from './support.js';

const [HEAD, TAIL] = [0x20000, 0x10000];
const PORTS = ['x+', 'x-', 'y+', 'y-'];
const BANKS = [0x000, 0x200, 0x400, 0x800, 0xc00];

const address = ({ pick, below }: Episode) => pick(BANKS) + 4 * below(64);

/** A well-formed packet for the board's node, or for addresses that differ from it in a bit or two. */
function rawPacket(episode: Episode) {
  const { network, node, below, chance, some } = episode;
  const [x, y] = network.topology.coordinates(network.topology.locate(node));
  const field = (own: number) => (below(2) << 7) | (chance(0.4) ? own ^ (1 << below(7)) : own);
  const pair = () => [HEAD | (field(y) << 8) | field(x), address(episode)];
  const headers = some(1, chance(0.1) ? 2 : 1, pair).flat();
  return [...headers, ...some(0, 8, () => below(0x10000)), TAIL | below(0x10000)];
}

/** Raw packets into the local input and into each port that is an edge of the mesh. */
function injections(episode: Episode) {
  const { network, node, chance } = episode;
  const { topology } = network;
  const edges = PORTS.filter((_, direction) => topology.neighbour(topology.locate(node), direction) < 0);
  return ['inject', ...edges]
    .filter(() => chance(0.4))
    .map((port) => ({ inject: { node, port, flits: rawPacket(episode) } }));
}

/** Any ROUT, with a bias towards pairs of 00, which let a looped-back packet out, and towards leaving a mode. */
function rout({ pick, below, chance }: Episode) {
  const mode = pick([0, 1, 2, 3, 4, 4, 5, 5, 6, 7, 7]);
  const operand = mode === 4 && chance(0.7) ? below(256) & below(256) & below(256) : below(256);
  return (below(2) << 11) | (mode << 8) | operand;
}

function programs(episode: Episode) {
  const { node, some } = episode;
  const lines = some(1, 2, () => `ROUT ${rout(episode).toString(16).padStart(3, '0')}`);
  return [{ program: { node, text: lines.join('\n') } }];
}

/** One cycle of an instruction, a reset or a glitch on TE. Unlike a program, it does not wait for SrOut. */
function pulse(episode: Episode) {
  const { node, pick, below } = episode;
  const [pin, value] = pick([
    ['instr', 0x1000 | rout(episode)],
    ['instr', 0x1200 | below(256) | below(256)],
    ['instr', below(0x10000)],
    [`${pick(['xp', 'xm', 'yp', 'ym'])}_te_in`, below(2)],
    ['reset', Number(below(4) === 0)],
  ] as const);
  return [
    { drive: { node, pins: { [pin]: value } } },
    { run: 1 },
    { drive: { node, pins: { [pin]: 'release' } } },
  ];
}

const STARP_TRAFFIC: Traffic = {
  send(episode) {
    const { chance, some, host, word } = episode;
    const to = [...new Set(some(1, chance(0.1) ? 4 : 1, host))];
    return { to, address: to.map(() => address(episode)), ...(chance(0.01) && { data: some(9, 64, word) }) };
  },
  extras(episode) {
    const { pick, chance } = episode;
    return pick([
      ...Array(5).fill(undefined),
      () => injections(episode),
      () => [...(chance(0.2) ? programs(episode) : []), ...injections(episode)],
      () => [...(chance(0.3) ? pulse(episode) : []), ...injections(episode)],
    ]);
  },
  // A multicast that turns from y to x, or doubles back, can truly deadlock.
  endings: ['deadlock'],
};

export const POSITIONS = { corner: '0,0', edge: '2,1', centre: '1,1' };

export const starpSoak = (node: string, cycles: number): SoakPlan => ({
  network: { chip: 'starp', topology: 'mesh', size: [3, 3] },
  node,
  cycles,
  traffic: STARP_TRAFFIC,
});

export async function soak() {
  console.log('Verilog STARP in a 3×3 mesh, with every pin compared in every cycle');
  for (const [position, node] of Object.entries(POSITIONS)) {
    const started = performance.now();
    const { cycles, busyCycles, flits, endings } = await soakBoard(starpSoak(node, 1_000_000), 'rtl');
    const seconds = (performance.now() - started) / 1000;
    report(`${position}, in agreement`, `${cycles} cycles, ${flits} flits, ${seconds.toFixed(0)} s`);
    report(
      `${position}, episodes`,
      Object.entries(endings)
        .map(([kind, count]) => `${count} ${kind}`)
        .join(', '),
    );
    const share = busyCycles / cycles;
    goal(
      `${position}, cycles with a flit at the board`,
      `${(100 * share).toFixed(0)}%`,
      'over 50%',
      share > 0.5,
    );
  }
}
