package hkfe.sessions;

import static hkfe.sessions.Contracts.NONE;
import static hkfe.sessions.Contracts.UNREADABLE;
import static hkfe.sessions.Symbols.NO_ROOT;
import static hkfe.sessions.Symbols.STOCK_FUTURES;

import hkfe.sessions.Answer.Code;
import java.util.Map;
import java.util.Set;

/** All that a gateway knows at one moment. A new view replaces it whole, so it needs no lock. */
final class View {
  /** What a heartbeat proves. Times that end in {@code Ms} are on the gateway's monotonic clock. */
  record ServiceTime(double freshUntilMs, double offset, double speed, int year) {
    static final ServiceTime UNKNOWN = new ServiceTime(-Stage.NEVER, 0, 1, 2000);

    double at(double nowMs) {
      return nowMs * speed + offset;
    }
  }

  private static final Answers UNREADABLE_ORDER =
      inDoubt(
          "The order cannot be read. It needs an HKATS symbol such as HSIZ6, "
              + "or else a product with a contract such as 2026-12.");
  private static final Answers NOT_FOLLOWED = inDoubt("This client does not follow that product.");

  private final Map<String, Gate> gates;
  private final String[] products;
  private final ServiceTime time;
  private final Set<String> followed;
  private final Answers unknown;

  /**
   * @param gates the products that are not in doubt, for as long as the heartbeat is fresh
   * @param followed empty for every product
   * @param fault the last thing that went wrong, or null if something has gone right since
   */
  View(Map<String, Gate> gates, ServiceTime time, Set<String> followed, String fault) {
    this.gates = gates;
    products = gates.keySet().toArray(String[]::new);
    this.time = time;
    this.followed = followed;
    unknown = inDoubt("The product's state is unknown." + (fault == null ? "" : " " + fault));
  }

  Answers ofSymbol(double nowMs, String symbol) {
    int root = symbol == null ? NO_ROOT : Symbols.rootOf(symbol);
    if (root == NO_ROOT) {
      return UNREADABLE_ORDER;
    }
    int contract = Symbols.contractOf(symbol, time.year());
    int farContract = Symbols.farContractOf(symbol, contract, time.year());
    if (contract == UNREADABLE || farContract == UNREADABLE) {
      return UNREADABLE_ORDER;
    }
    String product =
        Symbols.isFuture(symbol) ? futureOf(root) : Symbols.optionOf(root, contract);
    return answers(nowMs, product, root, contract, farContract);
  }

  /** The name is a product's or a class's. With no contract, it is the whole that is meant. */
  Answers ofProduct(double nowMs, String name, String contractName) {
    int contract = contractName == null ? NONE : Contracts.named(contractName);
    if (name == null || contract == UNREADABLE) {
      return UNREADABLE_ORDER;
    }
    int root = Symbols.rootNamed(name);
    String future = gates.containsKey(name) ? null : futureOf(root);
    return answers(nowMs, future == null ? name : future, root, contract, NONE);
  }

  State state(double nowMs, String name) {
    Answers answers = ofSymbol(nowMs, name);
    return (answers == UNREADABLE_ORDER ? ofProduct(nowMs, name, null) : answers).state;
  }

  /** An amendment may add a product or a class, and then only the messages know its root. */
  private String futureOf(int root) {
    String known = Symbols.futureOf(root);
    if (known != null || root == NO_ROOT || Symbols.optionOf(root, NONE) != null) {
      return known;
    }
    for (String product : products) {
      if (Symbols.rootNamed(product) == root) {
        return product;
      }
    }
    Gate stocks = gates.get(STOCK_FUTURES);
    return stocks != null && stocks.listsClass(root) ? STOCK_FUTURES : null;
  }

  private Answers answers(double nowMs, String product, int root, int contract, int farContract) {
    if (product == null) {
      return UNREADABLE_ORDER;
    }
    Gate gate = gates.get(product);
    if (gate == null || nowMs >= time.freshUntilMs()) {
      return followed.isEmpty() || followed.contains(product) ? unknown : NOT_FOLLOWED;
    }
    int stockClass = product.equals(STOCK_FUTURES) ? root : NO_ROOT;
    return gate.answers(time.at(nowMs), contract, farContract, stockClass);
  }

  private static Answers inDoubt(String why) {
    return Answers.inDoubt(State.UNKNOWN, Code.UNKNOWN, why);
  }
}
