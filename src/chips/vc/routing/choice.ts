/** A _choice_ is a port, a mask of its VCs, and these flags. 0 is no choice. */
const PORT_SHIFT = 16;
export const VCS = (1 << PORT_SHIFT) - 1;
/** The VCs belong to the routing subfunction of 4.2.4. */
export const ESCAPE = 1 << 21;
/** A VC must be empty before it takes this packet. */
export const EMPTY = 1 << 22;
/** For when the other choices fail. */
export const RESORT = 1 << 23;

export const MAX_CHOICES = 32;

export function choiceOf(port: number, vcs: number): number {
  return (port << PORT_SHIFT) | vcs;
}

export function portOf(choice: number): number {
  return (choice >> PORT_SHIFT) & 31;
}
