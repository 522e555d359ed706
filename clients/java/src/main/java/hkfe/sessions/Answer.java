package hkfe.sessions;

/**
 * What the rules say of an order.
 *
 * @param ok whether to send the order
 * @param certain whether the rules make {@code ok} certain
 * @param code why not, or null when {@code ok}
 * @param reason a sentence for the trader
 */
public record Answer(boolean ok, boolean certain, Code code, String reason) {
  /** Why an order is refused. */
  public enum Code {
    UNKNOWN,
    CLOSED,
    PHASE,
    NOT_LISTED,
    EXPIRED
  }

  static Answer no(Code code, String reason) {
    return new Answer(false, true, code, reason);
  }

  /** Rule 6: doubt refuses everything but a cancel. */
  static Answer inDoubt(Action action, Code code, String why) {
    return action == Action.CANCEL
        ? new Answer(true, false, null, why + " A cancel may be refused, but should be sent.")
        : new Answer(false, false, code, why);
  }

  /** The same answer, but not certain if there is a reason why not. */
  Answer uncertain(String why) {
    return why != null && certain ? new Answer(ok, false, code, reason + " " + why) : this;
  }
}
