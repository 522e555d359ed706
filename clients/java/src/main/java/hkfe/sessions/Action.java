package hkfe.sessions;

/** What a gateway may send: a new limit order, a new auction order, an amendment or a cancel. */
public enum Action {
  LIMIT,
  AUCTION,
  AMEND,
  CANCEL
}
