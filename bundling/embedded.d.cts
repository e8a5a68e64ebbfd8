import type { INamespace } from 'protobufjs';

/** flitrig's own package.json. */
export const manifest: {
  readonly version: string;
  readonly description: string;
  readonly peerDependencies: Readonly<Record<string, string>>;
  readonly optionalDependencies: Readonly<Record<string, string>>;
};

/** The messages of protocols/*.proto, as `npm run schemas` has parsed them. */
export const descriptors: INamespace;
