/** Stores what this version reads, writes and says to a board, for every later version's tests. */
import { copyFileSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { serveOnPseudoTerminal } from '../../src/board/virtual/virtual-board.js';
import { CHIPS } from '../../src/chips/registry.js';
import { rtlBoard } from '../../src/hdl/rtl-board.js';
import { checkVector, exportTrace, loadVector, TraceReader } from '../../src/index.js';
import { starterFiles } from '../../src/vectors/files/project.js';
import { CLI, flitrig } from '../support/cli.js';
import { overheard } from './conversation.js';
import { namesIn } from './declarations.js';
import { publicInterface } from './interface.js';
import { COMMANDS, shapesOf } from './json-keys.js';

const { version } = JSON.parse(readFileSync('package.json', 'utf8'));
const release = join('fixtures/releases', version);
if (existsSync(release)) throw new Error(`${release} exists, and what a release has stored must not change`);

function keep(name: string, text: string) {
  mkdirSync(dirname(join(release, name)), { recursive: true });
  writeFileSync(join(release, name), text);
}

for (const chip of CHIPS) {
  for (const [name, text] of starterFiles(chip)) keep(`${chip.name}/${name}`, text.replace(/^#.*\n/, ''));
  const trace = join(release, chip.name, 'first.trace');
  await checkVector(loadVector(join(release, chip.name, 'vectors/first.yaml')), { trace });
  const reader = new TraceReader(trace);
  keep(`${chip.name}/first.jsonl`, [...exportTrace(reader.network, reader.batches(), 'jsonl')].join(''));
  reader.close();

  // These bring the other kinds of step.
  const suite = join('firmware-vectors', chip.name);
  for (const name of readdirSync(suite).filter((each) =>
    /^(loop-back-)?(reset|blocked|registers)\.yaml$/.test(each),
  ))
    copyFileSync(join(suite, name), join(release, chip.name, 'vectors', name));
}

// `run` stores its pins in another form than a vector does.
const traffic = ['--cycles', '30', '--load', '0.1', '--trace', join(release, 't3e/traffic.trace')];
const ran = await flitrig('run', join(release, 't3e/network.yaml'), ...traffic);
if (ran.code !== 0) throw new Error(ran.stderr);

const vector = loadVector(join(release, 'starp/vectors/first.yaml'));
for (const sync of ['lockstep', 'predict'] as const) {
  const lines: string[] = [];
  const board = await rtlBoard(vector.network.design.router);
  const served = serveOnPseudoTerminal(overheard(board.logic, lines));
  await checkVector(vector, {
    boards: [{ port: served.path }],
    sync,
    compare: sync === 'predict' ? 'flit' : 'cycle',
  });
  await Promise.all([served.close(), board.close()]);
  keep(
    `starp/first.${sync}.txt`,
    `# vectors/first.yaml on the simulated Verilog bridge and STARP\n${lines.join('\n')}\n`,
  );
}

keep('interface.txt', `${publicInterface().join('\n')}\n`);

// These serve only the tests, so they are kept out of the published fixtures.
const checks = join('test/releases', version);
const shapes = await shapesOf(CLI, release, COMMANDS);
mkdirSync(checks, { recursive: true });
writeFileSync(join(checks, 'json-keys.json'), `${JSON.stringify(shapes, undefined, 2)}\n`);
writeFileSync(join(checks, 'exports.txt'), `${namesIn(readFileSync('src/index.ts', 'utf8')).join('\n')}\n`);
console.log(`Now write ${checks}/program.mts: the last release's, with a use of all that is new.`);
