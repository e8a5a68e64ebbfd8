/** A command's module is loaded when it runs, so that --help and usage errors are quick. */
export function lazily<A extends unknown[]>(
  load: () => Promise<{ default: (...args: A) => Promise<number> | number }>,
): (...args: A) => Promise<void> {
  return async (...args) => {
    process.exitCode = await (await load()).default(...args);
  };
}
