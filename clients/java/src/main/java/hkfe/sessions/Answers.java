package hkfe.sessions;

import static java.util.stream.Collectors.joining;

import hkfe.sessions.Answer.Code;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Arrays;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;

/** One situation: its state, and the answer to each action. Asking allocates nothing. */
final class Answers {
  private static final DateTimeFormatter UNTIL =
      DateTimeFormatter.ofPattern("' until 'HH:mm").withZone(ZoneOffset.ofHours(8));

  final State state;
  private final Answer[] byAction;

  private Answers(State state, Function<Action, Answer> answer) {
    this.state = state;
    byAction = Arrays.stream(Action.values()).map(answer).toArray(Answer[]::new);
  }

  Answer to(Action action) {
    return byAction[action.ordinal()];
  }

  static Answers refusing(State state, Code code, String reason) {
    return new Answers(state, action -> Answer.no(code, reason));
  }

  static Answers inDoubt(State state, Code code, String why) {
    return new Answers(state, action -> Answer.inDoubt(action, code, why));
  }

  static Answers withoutPhase(String name, State state, String cause, boolean sendsCancel) {
    String because = cause == null ? "" : " (" + printable(cause) + ")";
    String stands = name + " is " + words(state) + because + ".";
    return refusing(state, Code.CLOSED, stands).sendingCancel(sendsCancel, stands);
  }

  /** {@code endsAt} is null if it is not known. */
  static Answers inPhase(
      Message message, Phase phase, Double endsAt, Set<Action> permits, boolean sendsCancel) {
    String until = endsAt == null ? "" : UNTIL.format(Instant.ofEpochMilli(endsAt.longValue()));
    String stands = message.product + " is " + phase.words + until;
    String listed = permits.stream().sorted().map(Answers::words).collect(joining(", "));
    String taken = listed.isEmpty() ? "nothing" : "only " + listed.replaceAll(", (?!.*,)", " and ");
    String inferred = phase == Phase.CANCEL_ONLY ? "The window for cancels is inferred." : null;
    return new Answers(
            message.state,
            action ->
                permits.contains(action)
                    ? new Answer(true, true, null, stands + ", and takes " + words(action) + ".")
                    : Answer.no(Code.PHASE, stands + ", and takes " + taken + "."))
        .sendingCancel(sendsCancel, stands + ".")
        .with((action, answer) -> answer.uncertain(action == Action.CANCEL ? inferred : null));
  }

  /** The answers for a calendar spread in a pre-open, where these are its legs'. */
  Answers forSpreadInPreOpen(String name) {
    String stands = name + " is in a pre-open";
    String noRule = stands + ", and no rule was found on changing a spread's order then.";
    return with(
        (action, answer) -> {
          if (!answer.ok()) {
            return answer;
          }
          return action == Action.LIMIT || action == Action.AUCTION
              ? Answer.no(Code.PHASE, stands + ", and takes no order for a spread.")
              : Answer.inDoubt(action, Code.UNKNOWN, noRule);
        });
  }

  Answers uncertain(String why) {
    return with((action, answer) -> answer.uncertain(why));
  }

  Answers with(BiFunction<Action, Answer, Answer> change) {
    return new Answers(state, action -> change.apply(action, to(action)));
  }

  private Answers sendingCancel(boolean sendsCancel, String why) {
    Answer cancel = Answer.inDoubt(Action.CANCEL, Code.UNKNOWN, why);
    return with((action, answer) -> sendsCancel && action == Action.CANCEL ? cancel : answer);
  }

  /** An operator's words must not break a line of the gateway's log. */
  private static String printable(String text) {
    return text.replaceAll("[\\p{C}\\p{Zl}\\p{Zp}]", " ");
  }

  private static String words(Action action) {
    return switch (action) {
      case LIMIT -> "limit orders";
      case AUCTION -> "auction orders";
      case AMEND -> "amendments";
      case CANCEL -> "cancels";
    };
  }

  private static String words(State state) {
    return switch (state) {
      case LUNCH -> "at lunch";
      case CLOSED -> "closed";
      case SUSPENDED -> "suspended";
      default -> "between phases";
    };
  }
}
