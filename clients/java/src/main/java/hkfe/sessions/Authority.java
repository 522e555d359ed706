package hkfe.sessions;

import java.net.URI;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A URL's login, host and port. URI gives none of them for a host such as {@code my_redis}. */
record Authority(String login, String host, OptionalInt port) {
  private static final Pattern FORM =
      Pattern.compile("(?:(.*)@)?([\\w.-]+|\\[[\\p{XDigit}:.]+\\])(?::(\\d{1,5}))?");

  static Optional<Authority> of(URI url) {
    Matcher parts = FORM.matcher(Objects.requireNonNullElse(url.getRawAuthority(), ""));
    if (!parts.matches()) {
      return Optional.empty();
    }
    String written = parts.group(3);
    var port = written == null ? OptionalInt.empty() : OptionalInt.of(Integer.parseInt(written));
    String login = Objects.requireNonNullElse(parts.group(1), "");
    return Optional.of(new Authority(login, parts.group(2), port))
        .filter(authority -> port.orElse(0) <= 0xffff);
  }
}
