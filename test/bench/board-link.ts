import { startBoard } from '../support/cli.js';
import { goal, measure, report } from './support.js';

const BAUD = 1_000_000;

export function boardLink() {
  console.log('STARP 4×4 mesh, load 0.1, node 1,1 on a virtual board at 1 Mbaud with 16 ms latency');
  return linkSpeeds('starp', 'fixtures/networks/starp-mesh-4x4.yaml', 50, 0.8);
}

/** Prediction must be `times` as fast as lock-step, and use that share of the wire. */
export async function linkSpeeds(chip: string, network: string, times: number, use?: number) {
  const board = await startBoard('--chip', chip, '--baud', String(BAUD), '--latency', '16');
  const run = async (cycles: number, ...flags: string[]) => {
    const { json } = await measure(
      'run',
      network,
      '--cycles',
      String(cycles),
      '--board',
      `1,1=${board.path}`,
      '--json',
      ...flags,
    );
    const [{ bytesSent, bytesReceived }] = json.boards;
    return {
      speed: json.cycles / json.seconds,
      wireUse: (Math.max(bytesSent, bytesReceived) * 10) / BAUD / json.seconds,
      bytes: `${(bytesSent / json.cycles).toFixed(2)} out, ${(bytesReceived / json.cycles).toFixed(2)} back`,
    };
  };
  try {
    const locked = await run(200, '--sync', 'lockstep');
    report('lock-step, cycles a second', locked.speed.toFixed(0));
    for (const compare of ['cycle', 'flit']) {
      const { speed, wireUse, bytes } = await run(300_000, '--compare', compare);
      report(`prediction, --compare ${compare}: cycles a second`, speed.toFixed(0));
      report('  bytes a cycle', bytes);
      goal(
        '  against lock-step',
        `${(speed / locked.speed).toFixed(0)}×`,
        `${times}×`,
        speed >= times * locked.speed,
      );
      const used = ['  use of the busier direction', `${(100 * wireUse).toFixed(0)}%`] as const;
      if (use === undefined) report(...used);
      else goal(...used, `${100 * use}%`, wireUse >= use);
    }
  } finally {
    await board.stop();
  }
}
