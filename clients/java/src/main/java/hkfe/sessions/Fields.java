package hkfe.sessions;

import com.google.gson.Gson;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import com.google.gson.TypeAdapter;
import java.io.IOException;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;

/** Reads a JSON object. A field that is missing, or is of the wrong kind, throws. */
record Fields(JsonObject json) {
  private static final TypeAdapter<JsonElement> STRICT_JSON =
      new Gson().getAdapter(JsonElement.class);

  static JsonElement parse(String text) throws IOException {
    return STRICT_JSON.fromJson(text);
  }

  /** Reads a message or a heartbeat, if it has every field that the rules for a gateway need. */
  static <T> Optional<T> read(String text, Function<Fields, T> reader) {
    try {
      Fields fields = of(parse(text));
      return fields.number("v") == 1 ? Optional.of(reader.apply(fields)) : Optional.empty();
    } catch (IOException | RuntimeException unreadable) {
      return Optional.empty();
    }
  }

  static Fields of(JsonElement object) {
    return new Fields(object.getAsJsonObject());
  }

  /** The constant for a name such as {@code pre-open}. */
  static <E extends Enum<E>> E named(Class<E> kind, String name) {
    return Enum.valueOf(kind, name.toUpperCase(Locale.ROOT).replace('-', '_'));
  }

  boolean has(String name) {
    return json.has(name);
  }

  boolean isNull(String name) {
    return field(name).isJsonNull();
  }

  String text(String name) {
    return primitive(name, JsonPrimitive::isString).getAsString();
  }

  String textOr(String name, String ifAbsent) {
    return has(name) ? text(name) : ifAbsent;
  }

  boolean flag(String name) {
    return primitive(name, JsonPrimitive::isBoolean).getAsBoolean();
  }

  double number(String name) {
    return primitive(name, JsonPrimitive::isNumber).getAsDouble();
  }

  /** In Unix milliseconds. */
  double instant(String name) {
    return OffsetDateTime.parse(text(name)).toInstant().toEpochMilli();
  }

  Fields object(String name) {
    return of(field(name));
  }

  <T> T objectOrNull(String name, Function<Fields, T> reader) {
    return isNull(name) ? null : reader.apply(object(name));
  }

  <T> List<T> list(String name, Function<JsonElement, T> reader) {
    return field(name).getAsJsonArray().asList().stream().map(reader).toList();
  }

  private JsonPrimitive primitive(String name, Predicate<JsonPrimitive> isOfKind) {
    JsonPrimitive value = field(name).getAsJsonPrimitive();
    if (!isOfKind.test(value)) {
      throw new IllegalArgumentException(name + " is of the wrong kind");
    }
    return value;
  }

  private JsonElement field(String name) {
    if (!has(name)) {
      throw new IllegalArgumentException(name + " is missing");
    }
    return json.get(name);
  }
}
