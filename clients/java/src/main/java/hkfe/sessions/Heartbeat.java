package hkfe.sessions;

import static java.util.stream.Collectors.toMap;

import java.util.Map;
import java.util.Optional;

/** Proof that the service was alive, and how far it had published. Times are Unix milliseconds. */
record Heartbeat(
    String epoch,
    String term,
    double at,
    int year,
    double storeAt,
    Map<String, Long> seqs,
    boolean drill,
    double speed) {

  static Optional<Heartbeat> read(String text) {
    return Fields.read(text, Heartbeat::of);
  }

  private static Heartbeat of(Fields fields) {
    Fields seqs = fields.object("seqs");
    boolean drill = !fields.isNull("drill");
    return new Heartbeat(
        fields.text("epoch"),
        fields.text("term"),
        fields.instant("at"),
        Integer.parseInt(fields.text("at").substring(0, "YYYY".length())),
        fields.number("storeAt"),
        seqs.json().keySet().stream().collect(toMap(id -> id, id -> (long) seqs.number(id))),
        drill,
        drill ? fields.object("drill").number("speed") : 1);
  }
}
