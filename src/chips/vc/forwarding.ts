/** What the scoreboard expects of a packet. The routes are the model's own. */
import type { Copy, Exit, Forwarding } from '../../core/ports.js';
import type { Design } from './design.js';
import { HEAD, MULTICAST, TAIL } from './flit.js';
import { TABLE_ENTRIES, TORUS } from './pins.js';
import { choiceOf, EMPTY, portOf, RESORT, VCS } from './routing/choice.js';

const DETOUR = 'whether a packet that took a detour had first waited for a shortest way';

/** One setting of the place pins and the table. Inputs and outputs are numbered `port * vcs + vc`. */
export class Rules {
  constructor(
    private readonly design: Design,
    readonly place: number,
    readonly table: Uint8Array,
    private readonly distrust: (reason: string) => void,
  ) {}

  /** A packet ends at its tail, and its first flit is routed whatever its head bit. */
  readonly forward: Forwarding = (input, flits) => {
    const [first, ...rest] = flits.map(Number);
    if (this.design.multicast.forking && first & MULTICAST && rest.some((flit) => flit & HEAD))
      return this.branches(input, flits);
    const exits = this.choices(input, first).map((choice) => this.exit(input, choice, flits));
    return exits.some(({ outputs }) => outputs.length > 0) ? [exits] : undefined;
  };

  /** The credits that an output must have before this head may take it. */
  room(output: number, head: number): number {
    const { options, pinout, switching } = this.design;
    const mustBeEmpty = this.choices(pinout.host * options.vcs, head).some(
      (choice) => choice & EMPTY && this.outputs(choice).includes(output),
    );
    return mustBeEmpty ? options.buffer : switching.room;
  }

  private get routes(): Design['onMesh'] {
    return this.place & TORUS ? this.design.onTorus : this.design.onMesh;
  }

  private choices(input: number, head: number): number[] {
    const { design, routes } = this;
    const { vcs } = design.options;
    if (design.table) return [choiceOf(this.table[head & (TABLE_ENTRIES - 1)], design.allVcs)];
    const count = routes.list(this.place, head, Math.floor(input / vcs), input % vcs);
    return [...routes.choices.subarray(0, count)];
  }

  private outputs(choice: number): number[] {
    const { vcs } = this.design.options;
    const all = Array.from({ length: vcs }, (_, vc) => vc);
    return all.filter((vc) => choice & VCS & (1 << vc)).map((vc) => portOf(choice) * vcs + vc);
  }

  /** Only a head that the algorithm routes is rewritten. That of a multicast path is not. */
  private exit(input: number, choice: number, flits: readonly bigint[]): Exit {
    const { options, multicast } = this.design;
    const head = Number(flits[0]);
    const rewritten =
      multicast.forking && head & MULTICAST
        ? undefined
        : this.routes.routing.rewrite?.(head, Math.floor(input / options.vcs), portOf(choice));
    return {
      outputs: this.outputs(choice),
      flits: rewritten === undefined ? flits : flits.with(0, BigInt(rewritten)),
      unjudged: options.routing === 'derouting' && choice & RESORT ? DETOUR : undefined,
    };
  }

  /** Each head opens a branch or follows one, and every branch gets the body. Other arrangements are not defined. */
  private branches(input: number, flits: readonly bigint[]): Copy[] | undefined {
    const { multicast, pinout } = this.design;
    const oneLink = multicast.forking?.oneLink;
    const body = flits.filter((flit) => !(Number(flit) & HEAD));
    const branches: { choice: number; heads: bigint[] }[] = [];
    for (const head of flits.slice(0, flits.length - body.length)) {
      if ((Number(head) & (HEAD | TAIL | MULTICAST)) !== (HEAD | MULTICAST)) {
        this.distrust('a multicast was not its heads and then a body');
        return undefined;
      }
      const [choice] = this.choices(input, Number(head));
      const open = branches.find(
        (branch) => branch.choice === choice || (oneLink && portOf(branch.choice) !== pinout.host),
      );
      if (!open && !oneLink && branches.some((branch) => portOf(branch.choice) > portOf(choice)))
        this.distrust('multicast trees that claim their outputs out of port order can wait for each other');
      if (open) open.heads.push(head);
      else branches.push({ choice, heads: [head] });
    }
    return branches.map(({ choice, heads }) => [this.exit(input, choice, [...heads, ...body])]);
  }
}
