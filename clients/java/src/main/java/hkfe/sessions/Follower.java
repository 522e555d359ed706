package hkfe.sessions;

import hkfe.sessions.Link.Arrival;
import hkfe.sessions.View.ServiceTime;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;

/**
 * Rules 2 to 4: which messages to believe, for how long, and what time it is. It does no I/O. One
 * thread feeds it, and any thread may read its view.
 */
final class Follower {
  /** Both give milliseconds. */
  record Clocks(DoubleSupplier monotonic, DoubleSupplier wall) {}

  private static final double FRESH_MS = 5000;
  private static final double ROUNDING_MS = 5;
  private static final double STEPPED_BACK_MS = 2000;

  private final Options options;
  private final Clocks clocks;
  private final Consumer<Message> onChange;
  private final Map<String, Gate> gates = new HashMap<>();
  private final Map<String, Long> heardSeqs = new HashMap<>();
  private final List<Message> changes = new ArrayList<>();
  private Set<String> vouchedFor = Set.of();
  private String epoch;
  private String term;
  private boolean needsRead;
  private boolean doubtsUntilRead = true;
  private ServiceTime time = ServiceTime.UNKNOWN;
  private String fault;
  private volatile View view;

  Follower(Options options, Clocks clocks, Consumer<Message> onChange) {
    this.options = options;
    this.clocks = clocks;
    this.onChange = onChange;
    publish();
  }

  View view() {
    return view;
  }

  /** The last thing that went wrong, unless a fresh heartbeat has come since. */
  Optional<String> fault() {
    return Optional.ofNullable(fault);
  }

  void noteFault(String text) {
    fault = text;
    publish();
  }

  /** The store behind a new connection may have another history. */
  void connected(Store store) throws IOException {
    doubtsUntilRead = true;
    catchUp(store);
  }

  /** Says whether a fresh heartbeat was among them. */
  boolean hear(List<Arrival> arrivals, Store store) throws IOException {
    Map<String, Heartbeat> latestOfEpoch = new HashMap<>();
    for (Arrival arrival : arrivals) {
      if (arrival.isHeartbeat()) {
        Optional<Heartbeat> heartbeat = usable(Heartbeat.read(arrival.text()));
        heartbeat.ifPresent(this::noteHeartbeat);
        heartbeat.ifPresent(one -> latestOfEpoch.put(one.epoch(), one));
      } else {
        Message.read(arrival.text())
            .ifPresentOrElse(this::noteMessage, () -> doubtsUntilRead = true);
      }
    }
    String epochBefore = epoch;
    catchUp(store);
    Heartbeat latest = latestOfEpoch.get(epoch);
    if (latest == null) {
      if (gates.isEmpty()) {
        latestOfEpoch.values().forEach(one -> unpublishedIn(one).ifPresent(this::noteFault));
      }
      return false;
    }
    if (!epoch.equals(epochBefore)) {
      noteSeqs(latest);
    }
    boolean isFresh = takeTime(latest, store);
    publish();
    return isFresh;
  }

  private Optional<String> unpublishedIn(Heartbeat heartbeat) {
    return options.products.stream()
        .filter(product -> !heartbeat.seqs().containsKey(product))
        .sorted()
        .reduce((some, another) -> some + ", " + another)
        .map(missing -> "The service does not publish " + missing + ".");
  }

  private Optional<Heartbeat> usable(Optional<Heartbeat> heartbeat) {
    if (heartbeat.isEmpty()) {
      fault = "A heartbeat cannot be read. The service may be too old.";
    } else if (heartbeat.get().drill() != options.isDrill) {
      fault = options.isDrill ? "The service is not a drill." : "The service is a drill.";
      return Optional.empty();
    }
    return heartbeat;
  }

  private void noteMessage(Message message) {
    if (!options.follows(message.product)) {
      return;
    }
    Message mine = mine(message.product);
    if (message.epoch.equals(epoch)) {
      heardSeqs.merge(message.product, message.seq, Math::max);
      if (mine != null && message.seq == mine.seq + 1) {
        hold(message);
        return;
      }
    }
    needsRead |= !message.equals(mine);
  }

  private void noteHeartbeat(Heartbeat heartbeat) {
    if (!heartbeat.epoch().equals(epoch)) {
      needsRead = true;
      return;
    }
    if (!heartbeat.term().equals(term)) {
      // A new leader may use a seq again, or never reach one that the last leader used.
      doubtsUntilRead = true;
      heardSeqs.clear();
    }
    noteSeqs(heartbeat);
  }

  private void noteSeqs(Heartbeat heartbeat) {
    term = heartbeat.term();
    vouchedFor = heartbeat.seqs().keySet();
    heartbeat.seqs().forEach(this::noteSeq);
  }

  private void noteSeq(String product, long seq) {
    if (options.follows(product)) {
      Message mine = mine(product);
      heardSeqs.merge(product, seq, Math::max);
      needsRead |= mine == null || mine.seq != seq;
    }
  }

  private Message mine(String product) {
    Gate gate = gates.get(product);
    return gate == null ? null : gate.message;
  }

  private void hold(Message message) {
    if (!message.equals(mine(message.product))) {
      gates.put(message.product, new Gate(message));
      changes.add(message);
    }
  }

  private void catchUp(Store store) throws IOException {
    // Whatever has arrived takes effect first, since the read may be slow or may fail.
    publish();
    if (needsRead || doubtsUntilRead) {
      takeSnapshot(store.snapshot());
      needsRead = false;
      doubtsUntilRead = false;
      publish();
    }
  }

  private void takeSnapshot(List<String> texts) {
    List<Message> read = texts.stream().flatMap(text -> Message.read(text).stream()).toList();
    if (read.size() < texts.size()) {
      fault = "A message cannot be read. The service may be too old.";
    }
    List<Message> messages = read.stream().filter(one -> one.drill == options.isDrill).toList();
    if (!messages.isEmpty() && !messages.get(0).epoch.equals(epoch)) {
      epoch = messages.get(0).epoch;
      time = ServiceTime.UNKNOWN;
      heardSeqs.clear();
    }
    List<Message> present =
        messages.stream()
            .filter(one -> one.epoch.equals(epoch) && options.follows(one.product))
            .toList();
    gates.keySet().retainAll(present.stream().map(Message::product).toList());
    present.forEach(this::hold);
  }

  private boolean takeTime(Heartbeat heartbeat, Store store) throws IOException {
    double notedMs = clocks.monotonic().getAsDouble();
    double ageMs = store.time() - heartbeat.storeAt();
    if (ageMs < -STEPPED_BACK_MS) {
      fault = "The store's clock has been stepped back.";
      return false;
    }
    double madeMs = notedMs - Math.max(ageMs, 0) - ROUNDING_MS;
    double wall = clocks.wall().getAsDouble();
    double nowMs = clocks.monotonic().getAsDouble();
    if (nowMs >= madeMs + FRESH_MS) {
      fault = "Heartbeats are arriving too late to be trusted.";
      return false;
    }
    double offset = heartbeat.at() - madeMs * heartbeat.speed();
    // Either of two clocks that nearly agree may be right, and the later never stops too late.
    double ownLeadMs = wall - (nowMs + offset);
    if (!heartbeat.drill() && ownLeadMs > 0 && ownLeadMs < FRESH_MS) {
      offset += ownLeadMs;
    }
    time = new ServiceTime(madeMs + FRESH_MS, offset, heartbeat.speed(), heartbeat.year());
    fault = unpublishedIn(heartbeat).orElse(null);
    return true;
  }

  private void publish() {
    Map<String, Gate> trusted = new HashMap<>();
    gates.forEach(
        (product, gate) -> {
          boolean isCurrent = gate.message.seq >= heardSeqs.getOrDefault(product, 0L);
          if (isCurrent && !doubtsUntilRead && vouchedFor.contains(product)) {
            trusted.put(product, gate);
          }
        });
    view = new View(trusted, time, options.products, fault);
    changes.forEach(onChange);
    changes.clear();
  }
}
