/** Each command is loaded when it is run, so that a look-up never waits for the server's code. */
export const run =
  (load: () => Promise<{ run(...args: never[]): Promise<void> }>) =>
  async (...args: unknown[]): Promise<void> =>
    (await load()).run(...(args as never[]));

export const TIME = 'a time with no offset is Hong Kong time';
