package hkfe.sessions;

import static hkfe.sessions.Symbols.NO_ROOT;

import hkfe.sessions.Answer.Code;
import hkfe.sessions.Message.ClassHalt;
import java.util.BitSet;

/**
 * Rules 5 and 7: answers orders from one product's message, at a time of the service's. It never
 * changes, so any thread may ask it.
 */
final class Gate {
  /** A yes is not certain for a month that is only inferred to be listed. */
  private record ByListing(Answers known, Answers inferred) {
    ByListing(Answers known) {
      this(
          known,
          known.with(
              (action, answer) ->
                  answer.uncertain(answer.ok() ? "That month's listing is inferred." : null)));
    }
  }

  private record Row(double until, boolean hasPhase, ByListing outright, ByListing spread) {}

  private record Halt(int stockClass, double from, Answers answers) {}

  private static final Answers UNKNOWN_CLASS =
      Answers.inDoubt(State.UNKNOWN, Code.NOT_LISTED, "That class is not known to be listed.");

  final Message message;
  private final Listing listing;
  private final Row[] rows;
  private final BitSet classes = new BitSet();
  private final Halt[] halts;

  Gate(Message message) {
    this.message = message;
    listing = new Listing(message);
    rows = Stage.of(message).stream().map(this::rowFor).toArray(Row[]::new);
    message.classes.stream()
        .mapToInt(Symbols::rootNamed)
        .filter(root -> root != NO_ROOT)
        .forEach(classes::set);
    halts = message.classHalts.stream().map(this::haltFor).toArray(Halt[]::new);
  }

  boolean listsClass(int stockClass) {
    return stockClass != NO_ROOT && classes.get(stockClass);
  }

  Answers answers(double now, int contract, int farContract, int stockClass) {
    if (stockClass != NO_ROOT && !listsClass(stockClass)) {
      return UNKNOWN_CLASS;
    }
    Answers refusal = listing.refusalOf(contract, now);
    // A spread trades only while both of its legs do.
    refusal = refusal == null ? listing.refusalOf(farContract, now) : refusal;
    if (refusal != null) {
      return refusal;
    }
    int place = 0;
    while (now >= rows[place].until()) {
      place++;
    }
    Row row = rows[place];
    Halt halt = haltOf(stockClass, now);
    if (halt != null && row.hasPhase()) {
      return halt.answers();
    }
    ByListing answers = farContract == Contracts.NONE ? row.outright() : row.spread();
    boolean isInferred = listing.isOnlyInferredToList(Math.max(contract, farContract));
    return isInferred ? answers.inferred() : answers.known();
  }

  private Halt haltOf(int stockClass, double now) {
    for (Halt halt : halts) {
      if (stockClass != NO_ROOT && halt.stockClass() == stockClass && now >= halt.from()) {
        return halt;
      }
    }
    return null;
  }

  private Row rowFor(Stage stage) {
    Phase phase = stage.phase();
    ByListing outright = new ByListing(unlessInferred(stage.answers()));
    ByListing spread =
        phase != null && phase.isPreOpen()
            ? new ByListing(unlessInferred(stage.answers().forSpreadInPreOpen(message.product)))
            : outright;
    return new Row(stage.until(), phase != null, outright, spread);
  }

  private Halt haltFor(ClassHalt halt) {
    State state = message.state.isInSession() ? State.SUSPENDED : message.state;
    Answers answers = Answers.withoutPhase(halt.stockClass(), state, halt.note(), true);
    return new Halt(Symbols.rootNamed(halt.stockClass()), halt.from(), unlessInferred(answers));
  }

  private Answers unlessInferred(Answers answers) {
    if (message.isProjected) {
      return answers.uncertain("This year's holidays are projected.");
    }
    String why = message.isPermitsInferred ? "The rule behind that is inferred." : null;
    return answers.uncertain(why);
  }
}
