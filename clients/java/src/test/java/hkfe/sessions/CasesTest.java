package hkfe.sessions;

import static hkfe.sessions.Contracts.NONE;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.sun.management.ThreadMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;

class CasesTest {
  private static final List<String> DOUBT = List.of("cancel");

  @TestFactory
  Stream<DynamicTest> sendsWhatEachCaseAllows() throws IOException {
    return Stream.concat(list("gateway", "cases").stream(), list("symbol", "cases").stream())
        .map(scene -> dynamicTest(scene.text("title"), () -> assertPasses(scene)));
  }

  @TestFactory
  Stream<DynamicTest> readsEachSymbol() throws IOException {
    return list("symbol", "symbols").stream()
        .map(row -> dynamicTest("'" + row.text("symbol") + "'", () -> assertReads(row)));
  }

  @Test
  void doubtsAnyOtherName() throws IOException {
    View view = trading(step -> {});
    assertEquals(List.of("limit", "amend", "cancel"), sent(view.ofSymbol(0, "HSIZ6")));
    for (String name : Arrays.asList("HK.HSI2612", "hsiz6", " HSIZ6", "HSI", null)) {
      assertEquals(DOUBT, sent(view.ofSymbol(0, name)), name);
    }
    for (String contract : List.of("DEC-26", "2026-13", "2026-12-30", "2026-12\n", "")) {
      assertEquals(DOUBT, sent(view.ofProduct(0, "HSI", contract)), contract);
    }
    assertEquals(DOUBT, sent(view.ofProduct(0, null, "2026-12")));
  }

  @Test
  void doubtsAServiceThatIsTooOldForTheRules() throws IOException {
    for (String field : List.of("phase", "permits", "storeAt")) {
      Answers answers = trading(published -> published.remove(field)).ofSymbol(0, "HSIZ6");
      assertEquals(DOUBT, sent(answers), field);
      assertTrue(answers.to(Action.LIMIT).reason().contains("too old"), field);
    }
  }

  @Test
  void doubtsAMessageThatIsNotUnderstood() throws IOException {
    for (String field : List.of("v", "state", "seq", "next", "drill")) {
      View view = trading(published -> published.addProperty(field, "2"));
      assertEquals(DOUBT, sent(view.ofSymbol(0, "HSIZ6")), field);
    }
  }

  @Test
  void allocatesNothingEvenBeforeItIsCompiled() throws IOException {
    View view = trading(step -> {});
    String[] symbols = {"HSIZ6", "HSIZ6/F7", "HSIX6", "HSI25400L6W24", "TCHZ6", "XYZZ6", "?"};
    var threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long[] bytes = new long[2];
    // The first round loads classes and constants.
    for (int round = 0; round < bytes.length; round++) {
      long before = threads.getCurrentThreadAllocatedBytes();
      for (String symbol : symbols) {
        view.ofSymbol(0, symbol).to(Action.LIMIT);
      }
      bytes[round] = threads.getCurrentThreadAllocatedBytes() - before;
    }
    assertEquals(0, bytes[1]);
  }

  private static void assertPasses(Fields scene) {
    assertEquals(
        scene.list("steps", Fields::of).stream()
            .filter(step -> step.has("maySend"))
            .map(step -> step.list("maySend", JsonElement::getAsString))
            .toList(),
        new Play(scene).answers().stream().map(CasesTest::sent).toList());
  }

  private static void assertReads(Fields row) throws IOException {
    String symbol = row.text("symbol");
    if (row.isNull("product")) {
      assertEquals(DOUBT, sent(trading(step -> {}).ofSymbol(0, symbol)));
      return;
    }
    int year = (int) row.number("year");
    int root = Symbols.rootOf(symbol);
    int contract = Symbols.contractOf(symbol, year);
    assertEquals(
        List.of(
            row.text("product"),
            Contracts.named(row.text("contract")),
            row.has("farContract") ? Contracts.named(row.text("farContract")) : NONE),
        List.of(
            Symbols.isFuture(symbol) ? Symbols.futureOf(root) : Symbols.optionOf(root, contract),
            contract,
            Symbols.farContractOf(symbol, contract, year)));
  }

  /** A gateway that has heard that HSI is trading, after a change to its message and heartbeat. */
  private static View trading(Consumer<JsonObject> change) throws IOException {
    Fields scene =
        list("gateway", "cases").stream()
            .filter(one -> one.text("title").equals("A heartbeat lasts five seconds"))
            .findFirst()
            .orElseThrow();
    List<Fields> steps = scene.list("steps", Fields::of);
    change.accept(steps.get(0).object("store").json());
    change.accept(steps.get(1).object("heartbeat").json());
    Play play = new Play(scene);
    play.answers();
    return play.view();
  }

  private static List<String> sent(Answers answers) {
    return Stream.of(Action.values())
        .filter(action -> answers.to(action).ok())
        .map(Play::nameOf)
        .toList();
  }

  private static List<Fields> list(String file, String name) throws IOException {
    return Play.file(Path.of("../../docs/reference", file + "-cases.json")).list(name, Fields::of);
  }
}
