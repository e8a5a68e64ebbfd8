import { mesh } from '../support/automata.js';
import { exact, type Figure, type Paper } from './figure.js';
import { fitLatency, LENGTHS, ROUTE_MESH, ROUTES } from './latency-fit.js';

/** Slow pads make the first link the bottleneck, and only an x link carries all L flits. */
const ALONG_X = ROUTES.filter(([x]) => x > 0);

const fit = (options: object, routes = ALONG_X) =>
  fitLatency(mesh('mrc', ROUTE_MESH, options), routes, LENGTHS);

function formula(
  delays: string,
  { perHop, perFlit, constant, error }: Awaited<ReturnType<typeof fit>>,
): Figure {
  return {
    what: `3.2: cycles of latency, ${delays}, up to a constant`,
    paper: 'Tf·D + Tc·⌈L/W⌉',
    ours: `${perHop}D + ${perFlit}⌈L/W⌉ + ${constant}, ± ${error}`,
    agrees: error === 0,
    gap: 'With slow pads the constant varies: a route that turns takes a cycle more, and so does a packet of one byte.',
  };
}

export const mrc: Paper = {
  citation: 'Flaig, VLSI Mesh Routing Systems (MRC)',
  async figures() {
    // 3.3 expects 5 ns for a pad, and 1 ns for a stage.
    const [plain, padded] = [await fit({}, ROUTES), await fit({ padDelay: 5 })];
    const [slower, deeper] = [await fit({ padDelay: 6 }), await fit({ padDelay: 5, stages: 6 })];
    return [
      formula('default delays', plain),
      formula('tp = 5 tf, routes that start along x', padded),
      exact('3.2: Tf ≈ tp + tf·p, growth with tp', 1, slower.perHop - padded.perHop),
      exact('3.2: Tf, growth with p', 1, (deeper.perHop - padded.perHop) / 2),
      exact('3.2: Tc ≈ 2tp + tc, growth with tp', 2, slower.perFlit - padded.perFlit),
      exact('3.2: Tc, growth with p', 0, (deeper.perFlit - padded.perFlit) / 2),
      {
        ...exact('3.2: tc / tf of a stage, "for most designs"', 2, plain.perFlit),
        gap: 'Our C-elements take as long to fall as to rise, and a four-phase cycle is four such steps, of which falling through is one.',
      },
    ];
  },
};
