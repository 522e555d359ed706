/** The look-ups, which scripts call in loops and which must therefore start quickly. */
export const QUICK_COMMANDS: readonly string[] = [
  'status',
  'check',
  'schedule',
  'holidays',
  'contracts',
  'products',
];
