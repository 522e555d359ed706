package hkfe.sessions;

import java.io.Closeable;
import java.io.IOException;
import java.util.List;

/** A subscription that is already made, and a second connection for questions. */
interface Link extends Store, Closeable {
  /** A dead socket can look healthy for minutes, so nothing is awaited for longer than this. */
  int RECONNECT_AFTER_MS = 2500;

  /** No more is taken at once, so that a flood cannot put off its own effect. */
  int MOST_AT_ONCE = 1000;

  record Arrival(boolean isHeartbeat, String text) {}

  interface Opener {
    Link open() throws IOException;
  }

  /** Waits for something to arrive, and gives all that has. A timeout is an exception. */
  List<Arrival> receive(int timeoutMs) throws IOException;
}
