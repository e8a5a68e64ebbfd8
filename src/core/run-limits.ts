/** The most that a network or a run may ask for, whatever its chip. docs/limits.md lists them. */

/** Sixteen times the largest torus of single TRCs, and the dimensions of a hypercube of as many. */
export const MAX_GRID_POINTS = 2 ** 20;
export const MAX_GRID_DIMENSIONS = 20;
/** Of one emulator. A run with a board holds a few copies, to roll back to and to compare with. */
export const MAX_STATE_BYTES = 2 ** 30;

/** Of one router: eight times the bits that a board can carry. */
export const MAX_PINS = 8192;
export const MAX_PIN_BITS = 65_536;

/** Of a generated packet, all of which the packet account holds until it arrives. */
export const MAX_GENERATED_FLITS = 65_536;
/** Of the packets that traffic has under way at once. Each takes some 30 bytes of the heap. */
export const MAX_FLITS_UNDER_WAY = 2 ** 24;

/** For the extended graph of `flitrig deadlock`, whose edges grow nearly as the square of the hosts. */
export const MAX_EXTENDED_GRAPH_HOSTS = 1024;
