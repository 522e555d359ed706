import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import hkfe.sessions.Action;
import hkfe.sessions.Market;
import hkfe.sessions.Options;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.URI;
import java.util.Locale;
import java.util.Map;

/** The smallest gateway that passes: {@code hkfe conform -- java -cp JARS Conform.java}. */
public final class Conform {
  private Conform() {}

  public static void main(String[] args) throws IOException {
    Map<String, String> env = System.getenv();
    URI address = URI.create(env.getOrDefault("HKFE_REDIS", env.get("HKFE_URL")));
    Options options = Options.defaults().prefix(env.getOrDefault("HKFE_PREFIX", "hkfe"));
    try (Market market = Market.connect(address, options);
        var lines = new BufferedReader(new InputStreamReader(System.in, UTF_8))) {
      for (String line = lines.readLine(); line != null; line = lines.readLine()) {
        JsonObject order = JsonParser.parseString(line).getAsJsonObject();
        Action action = Action.valueOf(order.get("action").getAsString().toUpperCase(Locale.ROOT));
        boolean ok = market.check(order.get("symbol").getAsString(), action).ok();
        System.out.println("{\"ok\":" + ok + "}");
      }
    }
  }
}
