import hkfe.sessions.*;
import java.net.URI;

class Start {
  public static void main(String[] args) {
    try (Market market = Market.connect(URI.create(args[0]), Options.defaults().products("HSI"))) {
      market.onChange(message -> System.out.println(message));
      Answer answer = market.check("HSIH7", Action.LIMIT);
      System.out.println((answer.ok() ? "Send it. " : "Refuse it. ") + answer.reason());
    }
  }
}
