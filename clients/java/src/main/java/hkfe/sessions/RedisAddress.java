package hkfe.sessions;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.URLDecoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.security.cert.CertificateFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;

/** What a Redis URL says. The user, the password and the TLS settings may each be null. */
record RedisAddress(
    String host, int port, String database, String user, String password, SSLContext tls) {

  /** No error repeats the URL, since it may hold a password. */
  static RedisAddress of(URI url, SSLContext given) {
    boolean isTls = url.getScheme().equals("rediss");
    String query = url.getRawQuery();
    Authority authority = Authority.of(url).orElse(null);
    if (!url.getScheme().matches("rediss?")
        || authority == null
        || !url.getPath().matches("/?\\d*")
        || url.getFragment() != null
        || (query != null && !(isTls && given == null && query.matches("ca=[^&]+")))) {
      throw new IllegalArgumentException(
          "The Redis URL must look like redis://[user:password@]host[:port][/db]. For TLS use "
              + "rediss, with ?ca=FILE or else Options.sslContext. Sentinel is not supported.");
    }
    String[] login = authority.login().split(":", 2);
    SSLContext tls = given;
    if (isTls && given == null) {
      tls = trusting(query == null ? null : decoded(query.substring("ca=".length())));
    }
    return new RedisAddress(
        authority.host(),
        authority.port().orElse(6379),
        url.getPath().replace("/", ""),
        decoded(login[0]),
        login.length > 1 ? decoded(login[1]) : null,
        isTls ? tls : null);
  }

  /** The address alone, which is safe to log. */
  @Override
  public String toString() {
    return host + ":" + port;
  }

  private static String decoded(String text) {
    return text.isEmpty() ? null : URLDecoder.decode(text.replace("+", "%2B"), UTF_8);
  }

  /** Trusts the certificates in a PEM file, or with no file, those that the JVM does. */
  private static SSLContext trusting(String file) {
    try {
      if (file == null) {
        return SSLContext.getDefault();
      }
      KeyStore authorities = KeyStore.getInstance(KeyStore.getDefaultType());
      authorities.load(null, null);
      try (InputStream pem = Files.newInputStream(Path.of(file))) {
        for (Certificate one : CertificateFactory.getInstance("X.509").generateCertificates(pem)) {
          authorities.setCertificateEntry("ca" + authorities.size(), one);
        }
      }
      var trust = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
      trust.init(authorities);
      SSLContext context = SSLContext.getInstance("TLS");
      context.init(null, trust.getTrustManagers(), null);
      return context;
    } catch (IOException | GeneralSecurityException error) {
      throw new IllegalArgumentException("Cannot use the Redis URL's \"ca\": " + error, error);
    }
  }
}
