package hkfe.sessions;

import static hkfe.sessions.State.CLOSED;

import hkfe.sessions.Answer.Code;
import hkfe.sessions.Message.Expiry;

/** Rule 5's table of contracts, for one message. */
final class Listing {
  /** Every rule for listing, known or guessed, includes this many of the nearest contracts. */
  private static final int ALWAYS_LISTED = 2;

  private final int[] contracts;
  private final int expiring;
  private final double expiresAt;
  private final int thisMonth;
  private final boolean isInferred;
  private final Answers expiredEarlier;
  private final Answers expiredLately;
  private final Answers unlisted;
  private final Answers misnamed;

  Listing(Message message) {
    String product = message.product;
    Expiry expiry = message.expiring;
    contracts = message.contracts.stream().mapToInt(Contracts::named).toArray();
    expiring = expiry == null ? Contracts.UNREADABLE : Contracts.named(expiry.contract());
    expiresAt = expiry == null || expiry.closed() ? -Stage.NEVER : expiry.closesAt();
    thisMonth = Contracts.named(message.sessionDate) / 100 * 100;
    isInferred = message.isListInferred;
    // A contract of an earlier month has expired under any rule.
    expiredEarlier =
        Answers.refusing(CLOSED, Code.EXPIRED, "That contract of " + product + " has expired.");
    expiredLately =
        expiredEarlier.uncertain(
            message.isExpiryInferred ? "Its last trading day is inferred." : null);
    String lacks = product + " does not list that contract.";
    unlisted =
        isInferred
            ? Answers.inDoubt(CLOSED, Code.NOT_LISTED, lacks + " That list is unconfirmed.")
            : Answers.refusing(CLOSED, Code.NOT_LISTED, lacks);
    String first = message.contracts.isEmpty() ? "" : message.contracts.get(0);
    String form = product + "'s contracts are named like " + first + ".";
    misnamed = Answers.inDoubt(CLOSED, Code.NOT_LISTED, form);
  }

  /** The answers for a contract that does not trade, or null for one that does. */
  Answers refusalOf(int contract, double now) {
    if (contract == Contracts.NONE) {
      return null;
    }
    if (contract == expiring) {
      return now >= expiresAt ? expiredLately : null;
    }
    if (placeOf(contract) >= 0) {
      return null;
    }
    int first = contracts.length > 0 ? contracts[0] : contract;
    if (Contracts.isDay(contract) != Contracts.isDay(first)) {
      return misnamed;
    }
    if (contract < first) {
      return contract < thisMonth ? expiredEarlier : expiredLately;
    }
    return unlisted;
  }

  boolean isOnlyInferredToList(int contract) {
    return isInferred && placeOf(contract) >= ALWAYS_LISTED;
  }

  private int placeOf(int contract) {
    for (int place = 0; place < contracts.length; place++) {
      if (contracts[place] == contract) {
        return place;
      }
    }
    return -1;
  }
}
