import { checkDependencies } from '../../studies/dependency-graph.js';
import { loadNetwork } from '../../vectors/files/network-file.js';
import { EXIT, print, printJson, printVerdict } from '../terminal.js';

export default function deadlock(file: string, { json }: { json?: boolean }): number {
  const network = loadNetwork(file);
  const check = checkDependencies(network);
  const { deadlockFree, graph, channels, dependencies, cycle = [], note } = check;
  const size = `the ${graph} graph (${channels} channels, ${dependencies} dependencies)`;
  if (json) printJson(check);
  else if (deadlockFree)
    printVerdict(
      'FREE',
      'green',
      `${network.describe()}: ${size} has no cycle, so unicast packets cannot deadlock`,
    );
  else {
    printVerdict('CYCLE', 'red', `${network.describe()}: ${size} has a cycle of ${cycle.length}`);
    print(
      ...cycle.map((channel, i) => `  ${channel} depends on ${cycle[(i + 1) % cycle.length]}`),
      ...(note ? [note] : []),
    );
  }
  return deadlockFree ? EXIT.passed : EXIT.routerWrong;
}
