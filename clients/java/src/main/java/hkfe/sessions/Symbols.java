package hkfe.sessions;

import static hkfe.sessions.Contracts.NONE;
import static hkfe.sessions.Contracts.UNREADABLE;
import static hkfe.sessions.Contracts.digits;

/**
 * Reads HKATS symbols: HSIZ6, HSIZ6/F7, HSI25400L6 and HSI25400L6W24. A regular expression would
 * allocate, so each method reads one part. A root is a number below {@link #ROOTS}.
 */
final class Symbols {
  static final String STOCK_FUTURES = "STOCK-FUTURES";
  static final int NO_ROOT = -1;

  private static final int ROOT_LENGTH = 3;
  private static final int ROOTS = 36 * 36 * 36;
  private static final String FUTURE_MONTHS = "FGHJKMNQUVXZ";
  private static final String[] FUTURES = byRoot(Roots.FUTURES);
  private static final String[] OPTIONS = byRoot(Roots.OPTIONS);
  private static final String[] WEEKLY_OPTIONS = byRoot(Roots.WEEKLY_OPTIONS);

  private Symbols() {}

  /** The root with which a symbol begins. */
  static int rootOf(String symbol) {
    if (symbol.length() < ROOT_LENGTH) {
      return NO_ROOT;
    }
    int root = 0;
    for (int at = 0; at < ROOT_LENGTH; at++) {
      char mark = symbol.charAt(at);
      if (!isLetter(mark) && !isDigit(mark)) {
        return NO_ROOT;
      }
      root = root * 36 + (isLetter(mark) ? mark - 'A' + 10 : mark - '0');
    }
    return root;
  }

  /** The root that is the whole of a name, as a class's code is. */
  static int rootNamed(String name) {
    return name.length() == ROOT_LENGTH ? rootOf(name) : NO_ROOT;
  }

  /** The product whose futures have a root. For a known class, that is the stock futures. */
  static String futureOf(int root) {
    return root == NO_ROOT ? null : FUTURES[root];
  }

  static boolean isFuture(String symbol) {
    return symbol.length() > ROOT_LENGTH && isLetter(symbol.charAt(ROOT_LENGTH));
  }

  static String optionOf(int root, int contract) {
    return (Contracts.isDay(contract) ? WEEKLY_OPTIONS : OPTIONS)[root];
  }

  /** The contract, or for a spread the nearer one. */
  static int contractOf(String symbol, int thisYear) {
    return isFuture(symbol)
        ? futureMonth(symbol, ROOT_LENGTH, afterDigits(symbol, ROOT_LENGTH + 1), thisYear)
        : optionContract(symbol, thisYear);
  }

  /** Reads what follows a future's month. Only the later month of a spread may. */
  static int farContractOf(String symbol, int contract, int thisYear) {
    int slash = isFuture(symbol) ? afterDigits(symbol, ROOT_LENGTH + 1) : symbol.length();
    if (slash == symbol.length()) {
      return NONE;
    }
    boolean repeatsRoot =
        symbol.length() - slash > "/F27".length() && symbol.regionMatches(slash + 1, symbol, 0, 3);
    int from = slash + 1 + (repeatsRoot ? ROOT_LENGTH : 0);
    int far = futureMonth(symbol, from, symbol.length(), thisYear);
    return symbol.charAt(slash) == '/' && far > contract ? far : UNREADABLE;
  }

  private static int futureMonth(String symbol, int from, int to, int thisYear) {
    if (to - from != "Z6".length() && to - from != "Z26".length()) {
      return UNREADABLE;
    }
    int month = FUTURE_MONTHS.indexOf(symbol.charAt(from)) + 1;
    return Contracts.ofMonth(year(symbol, from + 1, to, thisYear), month);
  }

  private static int optionContract(String symbol, int thisYear) {
    int letterAt = afterStrike(symbol);
    int end = letterAt + "L6".length();
    if (letterAt == UNREADABLE || end > symbol.length()) {
      return UNREADABLE;
    }
    // Calls run from A to L, and puts from M to X.
    char letter = symbol.charAt(letterAt);
    int month = letter >= 'A' && letter <= 'X' ? (letter - 'A') % 12 + 1 : UNREADABLE;
    int year = year(symbol, letterAt + 1, end, thisYear);
    if (end == symbol.length()) {
      return Contracts.ofMonth(year, month);
    }
    boolean isWeekly = symbol.charAt(end) == 'W' && symbol.length() - end <= "W24".length();
    int day = isWeekly ? digits(symbol, end + 1, symbol.length()) : UNREADABLE;
    return Contracts.ofDay(year, month, day);
  }

  /** A strike has up to six digits, and perhaps a point and up to four more. */
  private static int afterStrike(String symbol) {
    int point = afterDigits(symbol, ROOT_LENGTH);
    if (point == ROOT_LENGTH || point > ROOT_LENGTH + 6) {
      return UNREADABLE;
    }
    if (!symbol.startsWith(".", point)) {
      return point;
    }
    int end = afterDigits(symbol, point + 1);
    return end > point + 1 && end <= point + 1 + 4 ? end : UNREADABLE;
  }

  /** One digit means the first such year that is not before this one. */
  private static int year(String symbol, int from, int to, int thisYear) {
    int written = digits(symbol, from, to);
    if (written == UNREADABLE) {
      return UNREADABLE;
    }
    return to - from == 2 ? 2000 + written : thisYear + Math.floorMod(written - thisYear, 10);
  }

  private static int afterDigits(String symbol, int from) {
    int at = from;
    while (at < symbol.length() && isDigit(symbol.charAt(at))) {
      at++;
    }
    return at;
  }

  private static boolean isLetter(char mark) {
    return mark >= 'A' && mark <= 'Z';
  }

  private static boolean isDigit(char mark) {
    return mark >= '0' && mark <= '9';
  }

  private static String[] byRoot(String table) {
    String[] products = new String[ROOTS];
    table.lines().forEach(line -> products[rootOf(line)] = line.substring(ROOT_LENGTH + 1));
    return products;
  }
}
