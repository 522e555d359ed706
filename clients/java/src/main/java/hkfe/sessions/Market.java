package hkfe.sessions;

import hkfe.sessions.Answer.Code;
import hkfe.sessions.Follower.Clocks;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.System.Logger.Level;
import java.net.URI;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;

/**
 * A gateway's view of the Hong Kong Futures Exchange. Any thread may use it.
 *
 * <pre>{@code
 * try (Market market = Market.connect(URI.create("http://127.0.0.1:8852"))) {
 *   if (market.check("HSIH7", Action.LIMIT).ok()) send(order);
 * }
 * }</pre>
 */
public final class Market implements AutoCloseable {
  private static final long ORIGIN_NANOS = System.nanoTime();
  private static final Clocks CLOCKS = new Clocks(Market::nowMs, System::currentTimeMillis);
  private static final Answer NO_ACTION =
      new Answer(false, false, Code.UNKNOWN, "The order has no action.");

  private final List<Consumer<Message>> listeners = new CopyOnWriteArrayList<>();
  private final ExecutorService announcer =
      Executors.newSingleThreadExecutor(work -> Subscription.daemon("hkfe-changes", work));
  private final Subscription subscription;
  private volatile Follower follower;

  private Market(Link.Opener opener, Options options) {
    follower = new Follower(options, CLOCKS, this::announce);
    subscription = new Subscription(opener, follower);
  }

  /** Follows every product of the live market. See {@link #connect(URI, Options)}. */
  public static Market connect(URI address) {
    return connect(address, Options.defaults());
  }

  /**
   * Follows the service at an http or https address, or on the Redis at a redis or rediss one. It
   * returns once the states are known, or after three seconds with all of them unknown.
   *
   * @throws IllegalArgumentException if the address is not of such a form
   * @throws UncheckedIOException if the address cannot be used
   */
  public static Market connect(URI address, Options options) {
    boolean isRedis = String.valueOf(address.getScheme()).startsWith("redis");
    Market market =
        new Market(
            isRedis ? RedisLink.opener(address, options) : HttpLink.opener(address, options),
            options);
    try {
      market.subscription.start();
      return market;
    } catch (IOException error) {
      throw new UncheckedIOException(error.getMessage(), error);
    }
  }

  /** Says whether to send an order for an HKATS symbol now. It never blocks and never throws. */
  public Answer check(String symbol, Action action) {
    return action == null ? NO_ACTION : follower.view().ofSymbol(nowMs(), symbol).to(action);
  }

  /**
   * The same, for a product and a contract such as 2026-12. For a stock future, the product is its
   * class, such as TCH. A null contract asks about the product as a whole.
   */
  public Answer check(String product, String contract, Action action) {
    return action == null
        ? NO_ACTION
        : follower.view().ofProduct(nowMs(), product, contract).to(action);
  }

  /** The state of a product, a class or a symbol's contract. Trade on {@code check} alone. */
  public State state(String name) {
    return follower.view().state(nowMs(), name);
  }

  /**
   * Calls back with each later message, in order, on a thread that does nothing else. A message
   * that was lost on the way is not fetched, since the next gives the whole state.
   */
  public void onChange(Consumer<Message> listener) {
    listeners.add(Objects.requireNonNull(listener));
  }

  /** Disconnects. From then on every answer is in doubt. */
  @Override
  public void close() {
    subscription.stop();
    // Nothing feeds this one, so a read that is still under way cannot end the doubt.
    Follower unfed = new Follower(Options.defaults(), CLOCKS, this::announce);
    unfed.noteFault("The market has been closed.");
    follower = unfed;
    synchronized (announcer) {
      announcer.shutdownNow();
    }
  }

  private void announce(Message message) {
    synchronized (announcer) {
      if (!announcer.isShutdown()) {
        listeners.forEach(listener -> announcer.execute(() -> tell(listener, message)));
      }
    }
  }

  private static void tell(Consumer<Message> listener, Message message) {
    try {
      listener.accept(message);
    } catch (RuntimeException error) {
      Subscription.LOG.log(Level.ERROR, "A listener failed on " + message + ".", error);
    }
  }

  private static double nowMs() {
    return (System.nanoTime() - ORIGIN_NANOS) * 1e-6;
  }
}
