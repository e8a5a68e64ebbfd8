import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { Duplex } from 'node:stream';
import { promisify } from 'node:util';
import { Observable } from 'rxjs';
import type { BoardLogic } from '../../../src/board/virtual/virtual-board.js';
import type { RouterDesign } from '../../../src/core/chip.js';
import { writeFirmware, type WiredRouter } from './support.js';

const run = promisify(execFile);
const HOST = resolve('test/board/firmware/host');
const WARNINGS = ['-std=c99', '-pedantic', '-Wall', '-Wextra', '-Werror'];
const SANITIZERS = ['-fsanitize=address,undefined', '-fno-sanitize-recover=all'];
const env = { ...process.env, ASAN_OPTIONS: 'detect_leaks=0' };

/** Whether a sanitized program both builds and runs here. */
async function haveSanitizers(folder: string) {
  const probe = join(folder, 'probe');
  const compiling = run('cc', [...SANITIZERS, '-x', 'c', '-', '-o', probe]);
  compiling.child.stdin!.end('int main(void) { return 0; }');
  return compiling
    .then(() => run(probe, { env }))
    .then(
      () => true,
      () => false,
    );
}

let sanitizing: Promise<boolean> | undefined;

/** Compiles the core for this machine, and returns the program's path. */
export async function buildForHost(design: RouterDesign, folder: string, defines: string[] = []) {
  writeFirmware(design, folder);
  const sanitizers = (await (sanitizing ??= haveSanitizers(folder))) ? SANITIZERS : [];
  const core = readdirSync(join(folder, 'core')).flatMap((name) =>
    name.endsWith('.c') ? `core/${name}` : [],
  );
  const sources = [...core, join(HOST, 'hardware.c')];
  await run(
    'cc',
    [...WARNINGS, ...sanitizers, ...defines, '-I.', '-Icore', `-I${HOST}`, ...sources, '-o', 'board'],
    {
      cwd: folder,
    },
  );
  return join(folder, 'board');
}

/** Each subscription starts the program. A sanitizer's report goes to the test's output, and unplugs the board. */
export function hostBoard(program: string, router: WiredRouter): BoardLogic {
  return (bytes) =>
    new Observable((subscriber) => {
      const child = spawn(program, { env, stdio: ['pipe', 'pipe', 'inherit', 'pipe'] });
      const [stdin, stdout, , pins] = child.stdio as unknown as Duplex[];
      const size = router.design.layout.inputs.bytes;
      let edge = Buffer.alloc(0);
      pins.write(router.outputs.slice());
      pins.on('data', (chunk) => {
        edge = Buffer.concat([edge, chunk]);
        if (edge.length < size) return;
        router.clock(edge);
        edge = Buffer.alloc(0);
        pins.write(router.outputs.slice());
      });
      stdout.on('data', (chunk) => subscriber.next(chunk));
      const fail = (error: unknown) => subscriber.error(error);
      for (const stream of [stdin, pins]) stream.on('error', fail);
      once(child, 'close').then(([code]) => fail(new Error(`the firmware ended with ${code}`)), fail);
      subscriber.add(bytes.subscribe((chunk) => stdin.write(chunk)));
      return () => void child.kill();
    });
}
