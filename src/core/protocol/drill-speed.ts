/** How many times faster than real time a live drill runs: by default, and at most. */
export const DRILL_SPEED = { usual: 60, fastest: 1_000_000 } as const;
