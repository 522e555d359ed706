package hkfe.sessions;

import java.io.IOException;
import java.lang.System.Logger;
import java.lang.System.Logger.Level;
import java.net.SocketTimeoutException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** Rule 1: keeps a follower fed, and replaces a link that has failed or fallen silent. */
final class Subscription {
  static final Logger LOG = System.getLogger("hkfe.sessions");

  private static final long RETRY_MS = 500;

  /** A change of leader can take this long. */
  private static final long FIRST_HEARTBEAT_MS = 3000;

  private final Link.Opener opener;
  private final Follower follower;
  private final CountDownLatch heard = new CountDownLatch(1);
  private final CountDownLatch stopped = new CountDownLatch(1);
  private String logged;

  Subscription(Link.Opener opener, Follower follower) {
    this.opener = opener;
    this.follower = follower;
  }

  static Thread daemon(String name, Runnable work) {
    Thread thread = new Thread(work, name);
    thread.setDaemon(true);
    return thread;
  }

  /** The first link is opened here, so that a wrong address is an error for the caller. */
  void start() throws IOException {
    Link first = opener.open();
    daemon("hkfe-link", () -> run(first)).start();
    await(heard, FIRST_HEARTBEAT_MS);
  }

  /** The thread closes its sockets when it next wakes. */
  void stop() {
    stopped.countDown();
  }

  private void run(Link first) {
    follow(() -> first);
    while (stopped.getCount() > 0) {
      follow(opener);
    }
  }

  private void follow(Link.Opener next) {
    try (Link link = next.open()) {
      listen(link);
    } catch (IOException | RuntimeException error) {
      // Whatever the cause, a thread that ended would leave the gateway in doubt for good.
      follower.noteFault(error instanceof IOException ? error.getMessage() : error.toString());
      logFault();
      await(stopped, RETRY_MS);
    }
  }

  private void listen(Link link) throws IOException {
    long heardAt = System.nanoTime();
    follower.connected(link);
    try {
      while (stopped.getCount() > 0) {
        long silentMs = TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - heardAt);
        if (silentMs >= Link.RECONNECT_AFTER_MS) {
          throw new SocketTimeoutException();
        }
        if (follower.hear(link.receive((int) (Link.RECONNECT_AFTER_MS - silentMs)), link)) {
          heardAt = System.nanoTime();
          heard.countDown();
          logFault();
        }
      }
    } catch (SocketTimeoutException silence) {
      follower.noteFault(follower.fault().orElse("No heartbeat has come. Reconnecting."));
      logFault();
    }
  }

  private void logFault() {
    String fault = follower.fault().orElse(null);
    if (fault != null && !fault.equals(logged)) {
      LOG.log(Level.WARNING, fault);
    } else if (fault == null && logged != null) {
      LOG.log(Level.INFO, "The service is heard again.");
    }
    logged = fault;
  }

  private static void await(CountDownLatch latch, long mostMs) {
    try {
      latch.await(mostMs, TimeUnit.MILLISECONDS);
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
    }
  }
}
