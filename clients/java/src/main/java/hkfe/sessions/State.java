package hkfe.sessions;

/** Where a product is in its day. A message never says {@code UNKNOWN}, but a client may. */
public enum State {
  CLOSED,
  PRE_OPEN,
  DAY,
  LUNCH,
  AFTER_HOURS,
  SUSPENDED,
  UNKNOWN;

  boolean isInSession() {
    return this == PRE_OPEN || this == DAY || this == AFTER_HOURS;
  }
}
