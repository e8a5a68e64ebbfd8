import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { writeOutputFile } from '../../src/base/output-file.js';
import { mix } from '../../src/core/random.js';
import { goal, measure, report } from './support.js';

/** Five ports each way, each 32 bits of data, valid and ready. */
const PINS = [0, 1, 2, 3, 4].flatMap((port) =>
  ['in', 'out'].flatMap((direction) => [
    { name: `${direction}${port}_data`, direction, width: 32 },
    { name: `${direction}${port}_valid`, direction, width: 1 },
    { name: `${direction}${port}_ready`, direction: direction === 'in' ? 'out' : 'in', width: 1 },
  ]),
);
const INNER = Array.from({ length: 90 }, (_, i) => ({ name: `inner${i}`, width: [1, 8, 32][i % 3] }));
const PATTERNS = 1009;

/** A quarter of the signals change in each cycle. */
function* dump(bytes: number, cycles: { count: number }) {
  const signals = [...PINS, ...INNER].map((signal, i) => ({ ...signal, code: i.toString(36).toUpperCase() }));
  const variables = signals
    .map(({ name, width, code }) => `$var wire ${width} ${code} ${name} $end\n`)
    .join('');
  yield `$timescale 1ps $end\n$scope module dut $end\n$var wire 1 ! clk $end\n$var wire 1 " rst $end\n${variables}$upscope $end\n$enddefinitions $end\n1"\n`;
  const patterns = Array.from({ length: PATTERNS }, (_, cycle) =>
    signals
      .map(({ width, code }, i) => {
        if (cycle > 0 && mix(cycle, i) & 3) return '';
        const value = (mix(i, mix(cycle, 1)) >>> (32 - width)).toString(2);
        return width === 1 ? `${value}${code}\n` : `b${value} ${code}\n`;
      })
      .join(''),
  );
  for (let written = 0; written < bytes;) {
    let text = '';
    for (const changes of patterns) {
      const cycle = cycles.count++;
      text += `#${cycle * 10_000}\n0!\n${cycle === 1 ? '0"\n' : ''}${changes}#${cycle * 10_000 + 5000}\n1!\n`;
    }
    written += text.length;
    yield text;
  }
}

/** `VCD_MEGABYTES` changes the size. */
export async function vcd() {
  const size = Number(process.env.VCD_MEGABYTES ?? 1000);
  console.log(
    `Importing a VCD of ${size} MB: ${PINS.length} pins among ${PINS.length + INNER.length} signals`,
  );
  const folder = mkdtempSync(join(tmpdir(), 'flitrig-bench-'));
  try {
    const [chip, file, out] = ['chip.yaml', 'sim.vcd', 'sim.yaml'].map((name) => join(folder, name));
    const reset = { pin: 'rst', level: 1, ticks: 2 };
    const pins = [{ name: 'rst', direction: 'in', width: 1 }, ...PINS];
    writeFileSync(
      chip,
      JSON.stringify({ name: 'router', top: 'router', files: ['router.v'], clock: 'clk', reset, pins }),
    );
    const cycles = { count: 0 };
    writeOutputFile(file, dump(size * 1e6, cycles));
    const { megabytes, cpuSeconds, json } = await measure(
      'import',
      file,
      '--chip',
      chip,
      '--out',
      out,
      '--json',
    );
    if (json.cycles !== cycles.count) throw new Error(`imported ${json.cycles} of ${cycles.count} cycles`);
    const speed = statSync(file).size / 1e6 / cpuSeconds;
    goal('megabytes a CPU second', speed.toFixed(0), '30', speed >= 30);
    goal('peak memory', `${megabytes.toFixed(0)} MB`, '300 MB', megabytes < 300);
    const load = `await import('./dist/index.js').then((flitrig) => flitrig.loadVector(process.argv[1])); console.log(process.resourceUsage().maxRSS)`;
    const kilobytes = Number(execFileSync(process.execPath, ['--input-type=module', '-e', load, out]));
    report(
      `loading its vector of ${(statSync(out).size / 1e6).toFixed(0)} MB: peak memory`,
      `${(kilobytes / 1024).toFixed(0)} MB`,
    );
  } finally {
    rmSync(folder, { recursive: true });
  }
}
