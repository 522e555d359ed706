package hkfe.sessions;

import com.google.gson.GsonBuilder;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import hkfe.sessions.Follower.Clocks;
import hkfe.sessions.Link.Arrival;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Plays a published case on fake clocks and a fake store. As a program, it prints every answer. */
final class Play implements Store {
  private final Fields scene;
  private final String product;
  private final Follower follower;
  private double t;
  private double clockStepMs;
  private JsonElement stored;

  Play(Fields scene) {
    this.scene = scene;
    product = scene.textOr("product", "HSI");
    Clocks clocks = new Clocks(() -> t, () -> scene.number("wallAt") + t);
    follower = new Follower(Options.defaults().products(product), clocks, message -> {});
  }

  public static void main(String[] args) throws IOException {
    var answers =
        file(Path.of(args[0])).list("cases", Fields::of).stream()
            .map(scene -> new Play(scene).answers().stream().map(Play::printed).toList())
            .toList();
    System.out.println(new GsonBuilder().serializeNulls().create().toJson(answers));
  }

  static Fields file(Path path) throws IOException {
    return Fields.of(Fields.parse(Files.readString(path)));
  }

  View view() {
    return follower.view();
  }

  /** The answers at each step that asks. */
  List<Answers> answers() {
    List<Answers> answers = new ArrayList<>();
    for (Fields step : scene.list("steps", Fields::of)) {
      take(step);
      if (step.has("symbol")) {
        answers.add(follower.view().ofSymbol(t, step.text("symbol")));
      } else if (step.has("maySend")) {
        String name = step.textOr("class", product);
        answers.add(follower.view().ofProduct(t, name, step.textOr("contract", null)));
      }
    }
    return answers;
  }

  @Override
  public List<String> snapshot() throws IOException {
    if (stored.isJsonNull()) {
      throw new IOException("The store is down.");
    }
    return List.of(stored.toString());
  }

  @Override
  public double time() throws IOException {
    snapshot();
    return scene.number("storeAt") + t + clockStepMs;
  }

  private void take(Fields step) {
    JsonObject json = step.json();
    boolean connects = stored == null || step.has("reconnect");
    t = step.number("t");
    stored = step.has("store") ? json.get("store") : stored;
    clockStepMs += step.has("storeClockStep") ? step.number("storeClockStep") : 0;
    try {
      if (connects) {
        follower.connected(this);
      }
      for (String kind : List.of("message", "heartbeat")) {
        if (step.has(kind)) {
          String text = json.get(kind).isJsonObject() ? json.get(kind).toString() : step.text(kind);
          follower.hear(List.of(new Arrival(kind.equals("heartbeat"), text)), this);
        }
      }
    } catch (IOException down) {
      follower.noteFault(down.getMessage());
    }
  }

  static String nameOf(Enum<?> constant) {
    return constant == null ? null : constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  static Map<String, Object> printed(Answer answer) {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("ok", answer.ok());
    fields.put("certain", answer.certain());
    fields.put("code", nameOf(answer.code()));
    fields.put("reason", answer.reason());
    return fields;
  }

  private static Map<String, Object> printed(Answers answers) {
    Map<String, Object> fields = new LinkedHashMap<>(Map.of("state", nameOf(answers.state)));
    for (Action action : Action.values()) {
      fields.put(nameOf(action), printed(answers.to(action)));
    }
    return fields;
  }
}
