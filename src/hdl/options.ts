/** What the command line must know of RTL boards and bitstreams before it loads them. */
export const SIMULATORS = ['cxxrtl', 'verilator'] as const;
export type SimulatorName = (typeof SIMULATORS)[number];

/** What registers without an initial value hold as an RTL board starts. A number is the seed of random bits. */
export type PowerUp = 'zeros' | 'ones' | number;
export const MAX_POWER_UP_SEED = 2 ** 31 - 1;

/** `shared` makes one wire of each `X_in`, `X_out` and `X_oe`; `plain` gives every pin its own. */
export const PACKAGE_WIRINGS = ['plain', 'shared'] as const;
export type PackageWiring = (typeof PACKAGE_WIRINGS)[number];

export const NO_RTL_FAULTS =
  '--fault changes the model of a virtual board; an RTL board runs its Verilog as it is written';
