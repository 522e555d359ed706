package hkfe.sessions;

import java.io.IOException;
import java.net.SocketTimeoutException;
import java.net.URI;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** The link over Redis. */
final class RedisLink implements Link {
  private final RedisConnection subscriber = new RedisConnection();
  private final RedisConnection questions = new RedisConnection();
  private final RedisAddress address;
  private final String prefix;
  private final Set<String> products;
  private final List<Arrival> arrivals = new ArrayList<>();

  private RedisLink(RedisAddress address, Options options) throws IOException {
    this.address = address;
    prefix = options.prefix + (options.isDrill ? "-drill" : "");
    products = options.products;
    try {
      subscriber.connect(address);
      subscribe();
      questions.connect(address);
    } catch (IOException | RuntimeException error) {
      close();
      throw failure(error);
    }
  }

  static Opener opener(URI url, Options options) {
    RedisAddress address = RedisAddress.of(url, options.sslContext);
    return () -> new RedisLink(address, options);
  }

  @Override
  public List<Arrival> receive(int timeoutMs) throws IOException {
    try {
      subscriber.setTimeout(timeoutMs);
      while (arrivals.isEmpty() || (arrivals.size() < MOST_AT_ONCE && subscriber.hasReply())) {
        note(subscriber.read());
      }
    } catch (SocketTimeoutException silence) {
      throw silence;
    } catch (IOException error) {
      throw failure(error);
    }
    List<Arrival> received = List.copyOf(arrivals);
    arrivals.clear();
    return received;
  }

  @Override
  public List<String> snapshot() throws IOException {
    return ask(command(products, products.isEmpty() ? "HVALS" : "HMGET", prefix + ":snapshot"));
  }

  @Override
  public double time() throws IOException {
    List<String> time = ask(List.of("TIME"));
    return Long.parseLong(time.get(0)) * 1000 + Long.parseLong(time.get(1)) / 1000.0;
  }

  @Override
  public void close() throws IOException {
    try (questions) {
      subscriber.close();
    }
  }

  /** The states come first, so that no heartbeat arrives while they could be missed. */
  private void subscribe() throws IOException {
    List<String> states =
        (products.isEmpty() ? Stream.of("*") : products.stream())
            .map(product -> prefix + ":state:" + product)
            .toList();
    subscriber.send(command(states, products.isEmpty() ? "PSUBSCRIBE" : "SUBSCRIBE"));
    subscriber.send(List.of("SUBSCRIBE", prefix + ":heartbeat"));
    int unconfirmed = states.size() + 1;
    while (unconfirmed > 0) {
      List<String> reply = subscriber.read();
      if (reply.get(0).endsWith("subscribe")) {
        unconfirmed--;
      } else {
        note(reply);
      }
    }
  }

  private void note(List<String> pushed) {
    String channel = pushed.get(pushed.size() - 2);
    arrivals.add(new Arrival(channel.equals(prefix + ":heartbeat"), pushed.get(pushed.size() - 1)));
  }

  private List<String> ask(List<String> command) throws IOException {
    try {
      return questions.ask(command);
    } catch (IOException error) {
      throw failure(error);
    }
  }

  private static List<String> command(Collection<String> arguments, String... firstWords) {
    return Stream.concat(Stream.of(firstWords), arguments.stream()).toList();
  }

  private IOException failure(Exception cause) {
    return new IOException("Cannot use Redis at " + address + ": " + cause + ".", cause);
  }
}
