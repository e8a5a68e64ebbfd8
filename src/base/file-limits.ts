/** The most that a network, vector, chip file, program or packet list may hold. docs/files.md lists them. */

/** A million cycles of an imported waveform take about 100 MiB, and a line each. V8's strings are under 512 MiB. */
export const MAX_FILE_BYTES = 500 * 2 ** 20;
export const MAX_FILE_LINES = 4_000_000;
/** In characters. A generator may put a whole vector on one line, as JSON. */
export const MAX_LINE_LENGTH = 16_000_000;
/** A line of a packet list. */
export const MAX_ROW_LENGTH = 100_000;

/** Keys, values, punctuation marks, comments and line ends. A `|` block, such as a table's rows, is one value. */
export const MAX_YAML_TOKENS = 2_000_000;
/** Lists and mappings within each other. No valid file needs more than 8. */
export const MAX_YAML_DEPTH = 64;
/** What all the aliases of a file may stand for together. */
export const MAX_ALIAS_VALUES = 1_000_000;
export const MAX_ALIAS_CHARACTERS = 16_000_000;
/** The widest pin has 8,192 bits, which may be written in binary. */
export const MAX_NUMBER_LENGTH = 20_000;

/** The most cycles in one `run`, `stall` or table row, and the highest cycle number in a packet list. */
export const MAX_STEP_CYCLES = 1_000_000_000;
/** The longest packet in a packet list, where the chip has no lower limit. */
export const MAX_PACKET_FLITS = 1_000_000;
/** The most packets in one `traffic` step, and the most words in each. */
export const MAX_TRAFFIC_PACKETS = 100_000;
export const MAX_TRAFFIC_WORDS = 64;
/** The 32-bit words of all a vector's packets, flits and programs. */
export const MAX_QUEUED_WORDS = 16_000_000;
/** The size of one table in memory, where a row takes two bits for each bit of the router's pins. */
export const MAX_TABLE_BYTES = 2 ** 30;
