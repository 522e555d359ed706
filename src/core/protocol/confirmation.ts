/**
 * The headers by which a write confirms a preview: the preview's fingerprint, and the time on the
 * service's clock, in epoch milliseconds, after which it must not be stored.
 */
export const CONFIRMATION_HEADERS = {
  fingerprint: 'hkfe-previewed',
  deadline: 'hkfe-deadline',
} as const;
