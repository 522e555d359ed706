package hkfe.sessions;

import java.io.IOException;
import java.util.List;

/** What a gateway asks of Redis, or of the service's HTTP routes. */
interface Store {
  /** Each product's latest message. */
  List<String> snapshot() throws IOException;

  /** The store's clock, in Unix milliseconds. */
  double time() throws IOException;
}
