package hkfe.sessions;

import com.google.gson.JsonElement;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** One product's state, as the service published it. */
public final class Message {
  // Times are in Unix milliseconds.
  record Running(Phase name, double mayEndFrom, double endsAt) {}

  record Change(State state, double at, boolean firm) {}

  record Expiry(String contract, double closesAt, boolean closed) {}

  record ClassHalt(String stockClass, double from, String note) {}

  final String epoch;
  final long seq;
  final String product;
  final boolean drill;
  final State state;
  final String reason;
  final String note;
  final String sessionDate;
  final Running phase;
  final Phase nextPhase;
  final Set<Action> permits;
  final boolean cancelInDoubt;
  final Change next;
  final List<String> contracts;
  final Expiry expiring;
  final List<String> classes;
  final List<ClassHalt> classHalts;
  final boolean isListInferred;
  final boolean isExpiryInferred;
  final boolean isPermitsInferred;
  final boolean isProjected;
  private final Fields fields;

  private Message(Fields fields) {
    this.fields = fields;
    epoch = fields.text("epoch");
    seq = (long) fields.number("seq");
    product = fields.text("product");
    drill = fields.flag("drill");
    state = stateIn(fields);
    reason = fields.text("reason");
    note = fields.textOr("note", null);
    sessionDate = fields.text("sessionDate");
    phase = fields.objectOrNull("phase", Message::running);
    nextPhase =
        fields.isNull("nextPhase") ? null : Fields.named(Phase.class, fields.text("nextPhase"));
    permits =
        Set.copyOf(fields.list("permits", one -> Fields.named(Action.class, one.getAsString())));
    cancelInDoubt = fields.flag("cancelInDoubt");
    next = fields.objectOrNull("next", Message::change);
    contracts = fields.list("contracts", JsonElement::getAsString);
    expiring = fields.objectOrNull("expiring", Message::expiry);
    classes = fields.has("classes") ? fields.list("classes", JsonElement::getAsString) : List.of();
    classHalts = fields.has("classHalts") ? fields.list("classHalts", Message::halt) : List.of();
    isListInferred = fields.textOr("contractsBasis", "inferred").equals("inferred");
    isExpiryInferred = fields.textOr("expiryBasis", "").equals("inferred");
    isPermitsInferred = fields.textOr("permitsBasis", "").equals("inferred");
    isProjected = fields.has("projected");
  }

  static Optional<Message> read(String text) {
    return Fields.read(text, Message::new);
  }

  /** The product's id, such as HSI. */
  public String product() {
    return product;
  }

  /** The state when this was published. Trade on {@link Market#check}, and not on this. */
  public State state() {
    return state;
  }

  /** What brought the state about, such as {@code schedule} or {@code typhoon}. */
  public String reason() {
    return reason;
  }

  /** The operator's words, or what the Exchange reported. */
  public Optional<String> note() {
    return Optional.ofNullable(note);
  }

  /** The whole message, as JSON. */
  public String json() {
    return fields.json().toString();
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Message message && fields.equals(message.fields);
  }

  @Override
  public int hashCode() {
    return fields.hashCode();
  }

  @Override
  public String toString() {
    return product + " " + state + " (" + reason + ")";
  }

  private static State stateIn(Fields fields) {
    return Fields.named(State.class, fields.text("state"));
  }

  private static Running running(Fields phase) {
    Phase name = Fields.named(Phase.class, phase.text("name"));
    return new Running(name, phase.instant("mayEndFrom"), phase.instant("endsAt"));
  }

  private static Change change(Fields next) {
    return new Change(stateIn(next), next.instant("at"), next.flag("firm"));
  }

  private static Expiry expiry(Fields one) {
    return new Expiry(one.text("contract"), one.instant("closesAt"), one.flag("closed"));
  }

  private static ClassHalt halt(JsonElement element) {
    Fields halt = Fields.of(element);
    return new ClassHalt(halt.text("class"), halt.instant("from"), halt.text("note"));
  }
}
