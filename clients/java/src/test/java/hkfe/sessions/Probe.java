package hkfe.sessions;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.GsonBuilder;
import com.google.gson.JsonElement;
import hkfe.sessions.Answer.Code;
import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.net.URI;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Lets a test drive a real market: options as JSON in its argument, then a command to a line. */
final class Probe {
  private Probe() {}

  public static void main(String[] args) throws Exception {
    Fields given = Fields.of(Fields.parse(args[0]));
    Market market;
    try {
      market = Market.connect(URI.create(given.text("address")), optionsIn(given));
    } catch (IllegalArgumentException | UncheckedIOException error) {
      say("error", error.getMessage());
      return;
    }
    market.onChange(message -> Integer.parseInt("a listener that fails"));
    market.onChange(message -> System.out.println("{\"change\":" + message.json() + "}"));
    say("connected", true);
    var lines = new BufferedReader(new InputStreamReader(System.in, UTF_8));
    for (String line = lines.readLine(); line != null; line = lines.readLine()) {
      String[] words = line.split(" ");
      say(
          "reply",
          switch (words[0]) {
            case "check" ->
                Play.printed(market.check(words[1], Fields.named(Action.class, words[2])));
            case "state" -> Play.nameOf(market.state(words[1]));
            case "threads" -> outcomesInThreads(market, words[1]);
            default -> close(market);
          });
    }
  }

  private static Options optionsIn(Fields given) {
    Options options = Options.defaults().drill(given.has("drill"));
    if (given.has("products")) {
      List<String> products = given.list("products", JsonElement::getAsString);
      options = options.products(products.toArray(String[]::new));
    }
    return given.has("prefix") ? options.prefix(given.text("prefix")) : options;
  }

  /** Asks from many threads, until each has had both a yes and a no. */
  private static int outcomesInThreads(Market market, String symbol) throws InterruptedException {
    List<Thread> threads = new ArrayList<>();
    List<Set<Code>> outcomes = new ArrayList<>();
    for (int count = 0; count < 8; count++) {
      Set<Code> seen = new HashSet<>();
      outcomes.add(seen);
      threads.add(
          new Thread(
              () -> {
                while (!hasBoth(seen)) {
                  seen.add(market.check(symbol, Action.LIMIT).code());
                }
              }));
    }
    threads.forEach(Thread::start);
    for (Thread thread : threads) {
      thread.join();
    }
    return (int) outcomes.stream().filter(Probe::hasBoth).count();
  }

  private static boolean hasBoth(Set<Code> seen) {
    return seen.contains(null) && seen.contains(Code.CLOSED);
  }

  private static String close(Market market) throws InterruptedException {
    market.close();
    for (Thread thread : Thread.getAllStackTraces().keySet()) {
      if (thread.getName().startsWith("hkfe")) {
        thread.join();
      }
    }
    return "closed";
  }

  private static void say(String kind, Object value) {
    System.out.println(new GsonBuilder().serializeNulls().create().toJson(Map.of(kind, value)));
  }
}
