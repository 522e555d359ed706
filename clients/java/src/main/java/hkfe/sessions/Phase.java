package hkfe.sessions;

import static hkfe.sessions.Action.AMEND;
import static hkfe.sessions.Action.AUCTION;
import static hkfe.sessions.Action.CANCEL;
import static hkfe.sessions.Action.LIMIT;

import java.util.Set;

/** A part of the day in which the Exchange takes a fixed set of actions. */
enum Phase {
  PRE_OPENING("in its pre-opening", LIMIT, AUCTION, AMEND, CANCEL),
  PRE_OPEN_ALLOCATION("in its pre-open allocation", AUCTION),
  OPEN_ALLOCATION("in its open allocation"),
  CONTINUOUS("in continuous trading", LIMIT, AMEND, CANCEL),
  CANCEL_ONLY("waiting for its next session", CANCEL);

  final String words;
  final Set<Action> permits;

  Phase(String words, Action... permits) {
    this.words = words;
    this.permits = Set.of(permits);
  }

  boolean isPreOpen() {
    return compareTo(CONTINUOUS) < 0;
  }

  Phase usuallyNext() {
    return isPreOpen() ? values()[ordinal() + 1] : CONTINUOUS;
  }
}
