package hkfe.sessions;

import static java.util.stream.Collectors.toUnmodifiableSet;

import java.util.Arrays;
import java.util.Objects;
import java.util.Set;
import javax.net.ssl.SSLContext;

/** What a market follows. Each method gives a changed copy. */
public final class Options {
  /** Empty for every product. */
  final Set<String> products;

  final boolean isDrill;
  final String prefix;

  /** Null for the JVM's own. */
  final SSLContext sslContext;

  private Options(Set<String> products, boolean isDrill, String prefix, SSLContext sslContext) {
    this.products = products;
    this.isDrill = isDrill;
    this.prefix = prefix;
    this.sslContext = sslContext;
  }

  /** Every product of the live market. */
  public static Options defaults() {
    return new Options(Set.of(), false, "hkfe", null);
  }

  /** Follows only these products. A known class, such as TCH, stands for the stock futures. */
  public Options products(String... ids) {
    Set<String> named = Arrays.stream(ids).map(Options::productNamed).collect(toUnmodifiableSet());
    return new Options(named, isDrill, prefix, sslContext);
  }

  /** Follows a drill, and never the live market. Without this, a drill is never believed. */
  public Options drill(boolean followsDrill) {
    return new Options(products, followsDrill, prefix, sslContext);
  }

  /** The service's {@code --prefix}, for Redis. */
  public Options prefix(String name) {
    if (!name.matches("[\\w.:{}-]{1,64}") || name.endsWith("-drill")) {
      throw new IllegalArgumentException("The service takes no prefix such as \"" + name + "\".");
    }
    return new Options(products, isDrill, name, sslContext);
  }

  /** The certificates to trust and to present, for an https or a rediss address. */
  public Options sslContext(SSLContext context) {
    return new Options(products, isDrill, prefix, Objects.requireNonNull(context));
  }

  boolean follows(String product) {
    return products.isEmpty() || products.contains(product);
  }

  private static String productNamed(String id) {
    if (!id.matches("[A-Z][A-Z\\d-]*") || Symbols.contractOf(id, 2000) != Contracts.UNREADABLE) {
      throw new IllegalArgumentException(
          "\"" + id + "\" is not a product's id, such as HSI or HSI-OPT.");
    }
    return Objects.requireNonNullElse(Symbols.futureOf(Symbols.rootNamed(id)), id);
  }
}
