/** `npm run bench [NAME...]`. docs/benchmarks.md has the method and the figures. */
import { hunt } from '../hunt/main.js';
import { boardLink } from './board-link.js';
import { chipSpeeds, modelsAndVerilog } from './chips.js';
import { diagnosis } from './diagnosis.js';
import { gates, grading } from './gates.js';
import { memory } from './memory.js';
import { monitor } from './monitor.js';
import { mutants } from './mutants.js';
import { mway } from './mway.js';
import { netlist } from './netlist.js';
import { peerLatency, peerSpeed } from './peers.js';
import { scaling } from './scaling.js';
import { soak } from './soak.js';
import { synthesis } from './synthesis.js';
import { t3e } from './t3e.js';
import { trc } from './trc.js';
import { vcd } from './vcd.js';

const BENCHMARKS = {
  peers: peerSpeed,
  latency: peerLatency,
  chips: chipSpeeds,
  link: boardLink,
  netlist,
  memory,
  scaling,
  monitor,
  trc,
  t3e,
  mway,
  vcd,
};
/** These need Verilator or Yosys and many minutes, so they run only by name. */
const LONG = { hunt, gates, grading, diagnosis, mutants, soak, synthesis, verilog: modelsAndVerilog };

const known = { ...BENCHMARKS, ...LONG };
for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(BENCHMARKS)) {
  if (name in known) await known[name]();
  else {
    console.error(`unknown benchmark "${name}"; the choices are ${Object.keys(known).join(', ')}`);
    process.exitCode = 2;
  }
}
