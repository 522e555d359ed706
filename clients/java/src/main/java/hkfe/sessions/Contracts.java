package hkfe.sessions;

import java.time.Month;
import java.time.Year;

/**
 * A contract is the number YYYYMMDD, whose day is 0 unless it is a weekly option. Numbers sort as
 * the contracts' names do, and reading one allocates nothing.
 */
final class Contracts {
  /** The order names no such contract. */
  static final int NONE = 0;

  static final int UNREADABLE = -1;

  private Contracts() {}

  static int ofMonth(int year, int month) {
    return year >= 2000 && month >= 1 && month <= 12 ? year * 10_000 + month * 100 : UNREADABLE;
  }

  static int ofDay(int year, int month, int day) {
    int whole = ofMonth(year, month);
    boolean exists =
        whole != UNREADABLE && day >= 1 && day <= Month.of(month).length(Year.isLeap(year));
    return exists ? whole + day : UNREADABLE;
  }

  static boolean isDay(int contract) {
    return contract % 100 != 0;
  }

  /** Reads a name such as 2026-12 or 2026-12-24. */
  static int named(String name) {
    int length = name.length();
    if (length < "YYYY-MM".length() || name.charAt(4) != '-') {
      return UNREADABLE;
    }
    int year = digits(name, 0, 4);
    int month = digits(name, 5, 7);
    if (length == "YYYY-MM".length()) {
      return ofMonth(year, month);
    }
    boolean isDate = length == "YYYY-MM-DD".length() && name.charAt(7) == '-';
    return isDate ? ofDay(year, month, digits(name, 8, 10)) : UNREADABLE;
  }

  /** The number in a stretch of a few characters, if it is nothing but digits. */
  static int digits(String text, int from, int to) {
    int number = 0;
    for (int at = from; at < to; at++) {
      int digit = text.charAt(at) - '0';
      if (digit < 0 || digit > 9) {
        return UNREADABLE;
      }
      number = number * 10 + digit;
    }
    return from < to ? number : UNREADABLE;
  }
}
