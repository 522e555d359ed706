package hkfe.sessions;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.util.ArrayList;
import java.util.List;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;

/**
 * One connection to Redis, in version 2 of its protocol, RESP. After an exception it must be
 * closed, since a late reply would be taken for the next one.
 */
final class RedisConnection implements Closeable {
  private final Socket plain = new Socket();
  private Socket socket = plain;
  private InputStream replies;

  void connect(RedisAddress address) throws IOException {
    plain.connect(new InetSocketAddress(address.host(), address.port()), Link.RECONNECT_AFTER_MS);
    plain.setSoTimeout(Link.RECONNECT_AFTER_MS);
    plain.setTcpNoDelay(true);
    if (address.tls() != null) {
      socket = secured(address);
    }
    replies = new BufferedInputStream(socket.getInputStream());
    if (address.password() != null) {
      ask(List.of("AUTH", address.user() == null ? "default" : address.user(), address.password()));
    }
    if (!address.database().isEmpty()) {
      ask(List.of("SELECT", address.database()));
    }
  }

  List<String> ask(List<String> command) throws IOException {
    send(command);
    return read();
  }

  void send(List<String> command) throws IOException {
    StringBuilder request = new StringBuilder("*" + command.size() + "\r\n");
    for (String word : command) {
      request.append('$').append(word.getBytes(UTF_8).length).append("\r\n" + word + "\r\n");
    }
    socket.getOutputStream().write(request.toString().getBytes(UTF_8));
  }

  /** The texts of one reply, without its nulls. */
  List<String> read() throws IOException {
    List<String> texts = new ArrayList<>();
    for (int left = 1; left > 0; left--) {
      String line = readLine();
      String rest = line.substring(1);
      switch (line.charAt(0)) {
        case '*' -> left += Math.max(0, Integer.parseInt(rest));
        case '+', ':' -> texts.add(rest);
        case '$' -> {
          if (!rest.equals("-1")) {
            texts.add(new String(replies.readNBytes(Integer.parseInt(rest)), UTF_8));
            readLine();
          }
        }
        case '-' -> throw new IOException(rest);
        default -> throw new IOException("It does not answer as Redis does");
      }
    }
    return texts;
  }

  boolean hasReply() throws IOException {
    return replies.available() > 0;
  }

  void setTimeout(int ms) throws IOException {
    socket.setSoTimeout(ms);
  }

  /** The plain socket is closed, because closing TLS would wait on a peer that may be dead. */
  @Override
  public void close() throws IOException {
    plain.close();
  }

  private String readLine() throws IOException {
    ByteArrayOutputStream line = new ByteArrayOutputStream();
    for (int next = replies.read(); next != '\n'; next = replies.read()) {
      if (next < 0) {
        throw new EOFException("It closed the connection");
      }
      line.write(next);
    }
    return line.toString(UTF_8).stripTrailing();
  }

  private Socket secured(RedisAddress address) throws IOException {
    var factory = address.tls().getSocketFactory();
    var secure = (SSLSocket) factory.createSocket(plain, address.host(), address.port(), true);
    // A bare socket would otherwise accept a certificate that was made for any host.
    SSLParameters parameters = secure.getSSLParameters();
    parameters.setEndpointIdentificationAlgorithm("HTTPS");
    secure.setSSLParameters(parameters);
    return secure;
  }
}
