import { IDLE, watch, type Config } from '../support/automata.js';

/**
 * Sends lone packets of several lengths over several distances, and fits T = perHop·D + perFlit·L + constant to
 * their latencies by least squares. `error` is the furthest that any run lies from that plane.
 */
export async function fitLatency(network: Config, destinations: number[][], words: number[]) {
  const from = network.size.map(() => 0);
  const sends = destinations.flatMap((to) =>
    words.map((count) => ({ from, to, data: Array(count).fill(count) })),
  );
  const { deliveries } = await watch(
    network,
    sends.flatMap((send) => [{ send }, IDLE]),
  );
  const d = sends.map(({ to }) => to.reduce((a, b) => a + b));
  const l = deliveries.map(({ sent }) => sent!.length);
  const t = deliveries.map(({ sent, tick }) => tick - sent!.created);
  const mean = (xs: number[]) => xs.reduce((a, b) => a + b) / xs.length;
  const cov = (xs: number[], ys: number[]) => mean(xs.map((x, i) => x * ys[i])) - mean(xs) * mean(ys);
  const determinant = cov(d, d) * cov(l, l) - cov(d, l) ** 2;
  const perHop = (cov(d, t) * cov(l, l) - cov(l, t) * cov(d, l)) / determinant;
  const perFlit = (cov(l, t) * cov(d, d) - cov(d, t) * cov(d, l)) / determinant;
  const constant = mean(t) - perHop * mean(d) - perFlit * mean(l);
  const error = Math.max(...t.map((time, i) => Math.abs(time - perHop * d[i] - perFlit * l[i] - constant)));
  const round = (x: number) => Math.round(x * 1000) / 1000 + 0;
  return { perHop: round(perHop), perFlit: round(perFlit), constant: round(constant), error: round(error) };
}

export const ROUTES = [
  [0, 0],
  [1, 0],
  [0, 3],
  [6, 3],
  [17, 1],
  [19, 4],
];
export const ROUTE_MESH = [20, 5];
export const LENGTHS = [1, 2, 5, 10];
