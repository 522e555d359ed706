package hkfe.sessions;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.JsonElement;
import java.io.BufferedReader;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.net.HttpURLConnection;
import java.net.SocketTimeoutException;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;
import javax.net.ssl.HttpsURLConnection;

/**
 * The link over HTTP. It does not use HttpClient, whose pool cannot be emptied in Java 17 and would
 * hand a dead socket to the next link.
 */
final class HttpLink implements Link {
  private final String address;
  private final Options options;
  private final HttpURLConnection stream;
  private final BufferedReader lines;

  /** An open connection's timeout cannot be changed, so another thread does the waiting. */
  private final ExecutorService reader =
      Executors.newSingleThreadExecutor(work -> Subscription.daemon("hkfe-events", work));

  private HttpLink(String address, Options options) throws IOException {
    this.address = address;
    this.options = options;
    try {
      stream = get("/v1/events");
      lines = new BufferedReader(new InputStreamReader(stream.getInputStream(), UTF_8));
    } catch (IOException error) {
      throw failure(error);
    }
  }

  static Opener opener(URI address, Options options) {
    if (!String.valueOf(address.getScheme()).matches("https?")
        || Authority.of(address).filter(given -> given.login().isEmpty()).isEmpty()
        || address.getQuery() != null
        || address.getFragment() != null) {
      throw new IllegalArgumentException(
          "The address must look like http[s]://host[:port][/path], or be a Redis URL.");
    }
    return () -> new HttpLink(address.toString().replaceAll("/+$", ""), options);
  }

  @Override
  public List<Arrival> receive(int timeoutMs) throws IOException {
    try {
      return reader.submit(this::readEvents).get(timeoutMs, TimeUnit.MILLISECONDS);
    } catch (TimeoutException | InterruptedException silence) {
      throw new SocketTimeoutException();
    } catch (ExecutionException error) {
      throw error.getCause() instanceof SocketTimeoutException silence
          ? silence
          : failure(error.getCause());
    }
  }

  @Override
  public List<String> snapshot() throws IOException {
    return ask(
        "/v1/states",
        states -> states.getAsJsonArray().asList().stream().map(JsonElement::toString).toList());
  }

  @Override
  public double time() throws IOException {
    return ask("/v1/time", time -> Fields.of(time).number("storeAt"));
  }

  @Override
  public void close() {
    reader.execute(stream::disconnect);
    reader.shutdown();
  }

  private List<Arrival> readEvents() throws IOException {
    List<Arrival> arrivals = new ArrayList<>();
    do {
      String kind = "message";
      List<String> data = new ArrayList<>();
      for (String line = readLine(); !line.isEmpty(); line = readLine()) {
        if (line.startsWith("data:")) {
          data.add(line.substring("data:".length()));
        } else if (line.startsWith("event:")) {
          kind = line.substring("event:".length()).strip();
        }
      }
      if (!data.isEmpty() && (kind.equals("message") || kind.equals("heartbeat"))) {
        arrivals.add(new Arrival(kind.equals("heartbeat"), String.join("\n", data)));
      }
    } while (arrivals.size() < MOST_AT_ONCE && lines.ready());
    return arrivals;
  }

  private String readLine() throws IOException {
    String line = lines.readLine();
    if (line == null || reader.isShutdown()) {
      throw new EOFException("its event stream has ended");
    }
    return line;
  }

  private <T> T ask(String route, Function<JsonElement, T> read) throws IOException {
    try (InputStream body = get(route).getInputStream()) {
      return read.apply(Fields.parse(new String(body.readAllBytes(), UTF_8)));
    } catch (IOException | RuntimeException error) {
      throw failure(error);
    }
  }

  private HttpURLConnection get(String route) throws IOException {
    var connection = (HttpURLConnection) URI.create(address + route).toURL().openConnection();
    if (connection instanceof HttpsURLConnection secure && options.sslContext != null) {
      secure.setSSLSocketFactory(options.sslContext.getSocketFactory());
    }
    connection.setConnectTimeout(RECONNECT_AFTER_MS);
    connection.setReadTimeout(RECONNECT_AFTER_MS);
    connection.setInstanceFollowRedirects(false);
    connection.setRequestProperty("Connection", "close");
    int status = connection.getResponseCode();
    if (status == HttpURLConnection.HTTP_OK) {
      return connection;
    }
    try (InputStream body = connection.getErrorStream()) {
      String said = body == null ? "" : new String(body.readNBytes(200), UTF_8);
      throw new IOException(
          "it answered " + status + " for " + route + ": " + said.replaceAll("\\s+", " "));
    } finally {
      connection.disconnect();
    }
  }

  private IOException failure(Throwable cause) {
    return new IOException("Cannot use the service at " + address + ": " + cause + ".", cause);
  }
}
