/** The kinds of request, by their numbers in a head. */
export const KIND_NAMES = ['get', 'vector-get', 'put', 'vector-put', 'message', 'atomic'] as const;
export const GET = 0;
export const VECTOR_GET = 1;
export const PUT = 2;
export const VECTOR_PUT = 3;
export const MESSAGE = 4;
export const ATOMIC = 5;

export const OPERATIONS = ['add', 'swap', 'compare-swap'] as const;

export const MAX_LENGTH = 10;

/** Table 3, by the kind in a head, so responses stand from 8 on. 0 is no packet. */
export const LENGTHS: readonly number[] = [2, 2, 4, 10, 10, 4, 0, 0, 2, 10, 2, 2, 2, 2, 0, 0];

/** Likewise, how many words at a packet's end are data for the host that it reaches. */
export const DATA_WORDS: readonly number[] = [0, 0, 1, 8, 8, 0, 0, 0, 1, 8, 0, 0, 0, 1, 0, 0];
