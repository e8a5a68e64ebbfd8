/** What the command line must know of RTL boards before it loads them. */
export const SIMULATORS = ['cxxrtl', 'verilator'] as const;
export type SimulatorName = (typeof SIMULATORS)[number];

export const NO_RTL_FAULTS =
  '--fault changes the model of a virtual board; an RTL board runs its Verilog as it is written';
