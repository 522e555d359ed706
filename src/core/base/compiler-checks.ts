/** Two tables as one. A key that both have does not compile, where a spread would drop the first. */
export const joined = <First extends object, Second extends object>(
  first: First,
  second: Second & { [Key in keyof First & keyof Second]: 'This key is taken' },
): First & Second => ({ ...first, ...second });

/** Any value satisfies this, but it compiles only if `Faults` is `never`. The error names them. */
export type WithNo<_Faults extends never> = unknown;
