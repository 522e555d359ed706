package hkfe.sessions;

import static java.util.stream.Collectors.toSet;

import hkfe.sessions.Answer.Code;
import hkfe.sessions.Message.Change;
import hkfe.sessions.Message.Running;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/**
 * Rule 5's table of phases, and rule 6. A stage is a stretch of time with one set of answers, and
 * begins where the one before ends. Its phase is null if none is running.
 */
record Stage(double until, Phase phase, Answers answers) {
  static final double NEVER = Double.POSITIVE_INFINITY;

  private static final double SHORTEST_PHASE_MS = 60_000;

  /** The stages that follow if no other message comes. The last one never ends. */
  static List<Stage> of(Message message) {
    if (message.phase == null) {
      return withoutPhase(message);
    }
    List<Stage> stages = new ArrayList<>(running(message));
    stages.addAll(ended(message));
    return stages;
  }

  private static List<Stage> withoutPhase(Message message) {
    Change next = message.next;
    double heldFrom = next != null && next.state() == State.SUSPENDED ? next.at() : NEVER;
    return List.of(
        shut(heldFrom, message, message.cancelInDoubt),
        new Stage(NEVER, null, Answers.withoutPhase(message.product, State.SUSPENDED, null, true)));
  }

  private static List<Stage> running(Message message) {
    Running phase = message.phase;
    Set<Action> permits = message.permits;
    Answers answers =
        Answers.inPhase(message, phase.name(), phase.endsAt(), permits, message.cancelInDoubt);
    String why = "The phase ends at random, and may be over.";
    Answers mayBeOver = either(answers, permits, phase.name().usuallyNext(), why);
    return List.of(
        new Stage(Math.min(phase.mayEndFrom(), phase.endsAt()), phase.name(), answers),
        new Stage(phase.endsAt(), phase.name(), mayBeOver));
  }

  private static List<Stage> ended(Message message) {
    Change next = message.next;
    Phase following = message.nextPhase;
    boolean stops =
        next != null
            && !next.state().isInSession()
            && (message.state.isInSession() || following == null);
    double stopsAt = stops ? next.at() : NEVER;
    List<Stage> stages = new ArrayList<>();
    if (following == null) {
      stages.add(shut(stopsAt, message, true));
    } else {
      String why = message.product + "'s phase has ended, and no message has come.";
      stages.add(carried(message, Math.min(message.phase.endsAt() + SHORTEST_PHASE_MS, stopsAt)));
      stages.add(new Stage(stopsAt, null, Answers.inDoubt(State.UNKNOWN, Code.UNKNOWN, why)));
    }
    if (stops) {
      boolean sendsCancel =
          message.cancelInDoubt || following != null || next.state() == State.SUSPENDED;
      Answers answers = Answers.withoutPhase(message.product, next.state(), null, sendsCancel);
      stages.add(new Stage(NEVER, null, answers));
    }
    return stages;
  }

  private static Stage carried(Message message, double until) {
    Phase following = message.nextPhase;
    Set<Action> both =
        message.permits.stream().filter(following.permits::contains).collect(toSet());
    // An opening waits for its message, so until then the answer still names the old phase.
    Phase shown = following == Phase.CONTINUOUS ? message.phase.name() : following;
    boolean sendsCancel = message.cancelInDoubt || both.contains(Action.CANCEL);
    Answers answers = Answers.inPhase(message, shown, null, both, sendsCancel);
    String why = "The next phase is due, and its message has not come.";
    return new Stage(until, shown, either(answers, both, following, why));
  }

  private static Stage shut(double until, Message message, boolean sendsCancel) {
    boolean isRoutine = message.reason.equals("schedule") || message.reason.equals("correction");
    String cause = message.note().orElse(isRoutine ? null : message.reason);
    return new Stage(
        until, null, Answers.withoutPhase(message.product, message.state, cause, sendsCancel));
  }

  /** While either of two phases could be running, only what they agree on is certain. */
  private static Answers either(Answers answers, Set<Action> permits, Phase other, String why) {
    return answers.with(
        (action, answer) ->
            permits.contains(action) == other.permits.contains(action)
                ? answer
                : answer.uncertain(why));
  }
}
