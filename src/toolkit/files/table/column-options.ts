import { z } from 'zod';

/** The library's two options for a table, as `argumentsIn` and a schema know them. */
export const COLUMN_KEYS = { columns: 'column', ignoreColumns: 'ignorecolumn' };

export const COLUMN_SHAPE = {
  columns: z.record(z.string(), z.string()).optional(),
  ignoreColumns: z.array(z.string()).optional(),
};
