import com.sun.management.ThreadMXBean;
import hkfe.sessions.Action;
import hkfe.sessions.Market;
import java.lang.management.ManagementFactory;
import java.net.URI;
import java.util.Arrays;

/** Times {@code check} against the clock, in turn, and prints each round's nanoseconds a call. */
class Check {
  private static final int CALLS = 2_000_000;
  private static final int ROUNDS = 21;
  private static long refused;
  private static long sum;

  public static void main(String[] args) {
    String[] orders = new String[1024];
    Arrays.setAll(orders, place -> args[1 + place % (args.length - 1)]);
    var threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    double[] ours = new double[ROUNDS];
    double[] theirs = new double[ROUNDS];
    long bytes = 0;
    try (Market market = Market.connect(URI.create(args[0]))) {
      for (int round = 0; round < ROUNDS; round++) {
        long before = threads.getCurrentThreadAllocatedBytes();
        ours[round] = timeChecks(market, orders);
        bytes = threads.getCurrentThreadAllocatedBytes() - before;
        theirs[round] = timeClock();
      }
    }
    System.out.printf(
        "{\"ours\":%s,\"theirs\":%s,\"sent\":%b,\"bytes\":%s}%n",
        Arrays.toString(ours), Arrays.toString(theirs), refused == 0, (double) bytes / CALLS);
  }

  private static double timeChecks(Market market, String[] orders) {
    long began = System.nanoTime();
    for (int call = 0; call < CALLS; call++) {
      refused += market.check(orders[call & (orders.length - 1)], Action.LIMIT).ok() ? 0 : 1;
    }
    return (double) (System.nanoTime() - began) / CALLS;
  }

  private static double timeClock() {
    long began = System.nanoTime();
    for (int call = 0; call < CALLS; call++) {
      sum += System.nanoTime();
    }
    return (double) (System.nanoTime() - began) / CALLS;
  }
}
