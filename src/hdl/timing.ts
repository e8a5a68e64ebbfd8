/** The bridge's parameters for a board's clock, and the verdict on nextpnr's timing report. */
import { z } from 'zod';
import { InputError } from '../base/errors.js';
import type { BridgeTiming } from './verilog.js';

const MIN_CLOCKS_PER_BIT = 3;
/** The relative baud rate error allowed for the host, and for the bridge. */
const FAR_ERROR = 0.02;
const OWN_ERROR = 0.01;

/** Whether bridge_uart_rx.v still samples the stop bit inside that bit's time, despite both ends' rate errors. */
function uartWorks(exact: number, clocks: number): boolean {
  const earliest = 9 * clocks + Math.floor((clocks - 1) / 2);
  return (
    clocks >= MIN_CLOCKS_PER_BIT &&
    Math.abs(clocks / exact - 1) <= OWN_ERROR &&
    earliest >= (9 * exact) / (1 - FAR_ERROR) &&
    earliest + 1 <= (10 * exact) / (1 + FAR_ERROR)
  );
}

export function bridgeTiming(clockMhz: number, baud: number, settleNs: number): BridgeTiming {
  const exact = (clockMhz * 1e6) / baud;
  const clocksPerBit = Math.round(exact);
  if (!uartWorks(exact, clocksPerBit)) {
    const nearest = Math.round((clockMhz * 1e6) / Math.max(MIN_CLOCKS_PER_BIT, clocksPerBit));
    throw new InputError(`a ${clockMhz} MHz clock cannot make ${baud} baud; the nearest rate is ${nearest}`);
  }
  const clocks = Math.ceil((settleNs * clockMhz) / 1000);
  return { clocksPerBit, settleClocks: clocks, pulseClocks: clocks };
}

export const reportSchema = z.object({
  utilization: z.record(z.string(), z.object({ used: z.number(), available: z.number() })),
  fmax: z.record(z.string(), z.object({ achieved: z.number() })),
  critical_paths: z.array(
    z.object({ from: z.string(), to: z.string(), path: z.array(z.object({ delay: z.number() })) }),
  ),
});
export type PlaceAndRouteReport = z.infer<typeof reportSchema>;

export interface TimingCheck {
  readonly name: 'bridge clock' | 'router clock' | 'bridge to router' | 'router to bridge';
  /** A clock's shortest period, or the longest path between two clocks. */
  readonly ns: number;
  readonly allowedNs: number;
}

/** The router's clock has several net names on its way, and each contains one of these. */
const isRouterClock = (clock: string): boolean => /router_clk|router_side/.test(clock);
const isClocked = (end: string): boolean => /^(pos|neg)edge /.test(end);

/**
 * nextpnr checks no path between two clocks, and does not know how slow the router's is, so the limits come from
 * bridge_sampler.v. The router's clock counts as a square wave of the pulse's width. A path between the clocks may
 * take the settling time: the bridge gives two clocks more, which cover the delay of the router's clock.
 */
export function checkTiming(
  report: PlaceAndRouteReport,
  clockMhz: number,
  timing: BridgeTiming,
): TimingCheck[] {
  const period = 1000 / clockMhz;
  const periods = (routers: boolean): number[] =>
    Object.entries(report.fmax)
      .filter(([clock]) => isRouterClock(clock) === routers)
      .map(([, { achieved }]) => 1000 / achieved);
  const crossings = (toRouter: boolean): number[] =>
    report.critical_paths
      .filter(
        ({ from, to }) =>
          isClocked(from) &&
          isClocked(to) &&
          isRouterClock(to) === toRouter &&
          isRouterClock(from) !== toRouter,
      )
      .map(({ path }) => path.reduce((sum, { delay }) => sum + delay, 0));
  const check = (name: TimingCheck['name'], found: number[], clocks: number): TimingCheck[] =>
    found.length > 0 ? [{ name, ns: Math.max(...found), allowedNs: clocks * period }] : [];
  if (periods(false).length === 0)
    throw new InputError("nextpnr found no clock for the bridge; check board_top's clk_i");
  return [
    ...check('bridge clock', periods(false), 1),
    ...check('router clock', periods(true), 2 * timing.pulseClocks),
    ...check('bridge to router', crossings(true), timing.settleClocks),
    ...check('router to bridge', crossings(false), timing.settleClocks),
  ];
}

export function describeCheck({ name, ns, allowedNs }: TimingCheck): string {
  return name.endsWith('clock')
    ? `up to ${(1000 / ns).toFixed(1)} MHz; needs ${(1000 / allowedNs).toFixed(1)}`
    : `${ns.toFixed(0)} ns; may take ${allowedNs.toFixed(0)}`;
}
