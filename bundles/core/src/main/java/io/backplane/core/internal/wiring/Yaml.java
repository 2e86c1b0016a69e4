package io.backplane.core.internal.wiring;

import io.backplane.core.internal.wiring.YamlNode.Field;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.api.lowlevel.Parse;
import org.snakeyaml.engine.v2.events.AliasEvent;
import org.snakeyaml.engine.v2.events.Event;
import org.snakeyaml.engine.v2.events.NodeEvent;
import org.snakeyaml.engine.v2.events.ScalarEvent;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.ReaderException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;

/** Builds {@link YamlNode}s from the parser's events, which lets it refuse a runaway document before it has grown. */
final class Yaml {
    private static final int MAX_DEPTH = 16;
    private static final int MAX_NODES = 50_000;
    private static final Pattern TAB_INDENT = Pattern.compile("(?m)^ *+\t[ \t]*+[^#\\s]");
    private static final Pattern HARD_SPACES = Pattern.compile("(?m)(?<=^|[ :,\u00A0])\u00A0");

    private static final Pattern FENCE = Pattern.compile("(?m)^[ \t]*+(```|~~~)[a-zA-Z`~]*+[ \t]*+$");

    private record Anchored(YamlNode node, int size) {}

    private static final class Refusal extends RuntimeException {
        private static final long serialVersionUID = 1L;
        private final int line;

        Refusal(int line, String message) {
            super(message);
            this.line = line;
        }
    }

    private final String file;
    private final Problems problems;
    private final Iterator<Event> events;
    private final Map<String, Anchored> anchors = new HashMap<>();
    private int nodes;

    private Yaml(String file, String text, Problems problems) {
        this.file = file;
        this.problems = problems;
        // A large buffer keeps the scanner's copying linear in a long line.
        LoadSettings settings = LoadSettings.builder()
                .setBufferSize(Math.min(text.length() + 16, 1 << 16))
                .build();
        this.events = new Parse(settings).parseString(text).iterator();
    }

    /** Returns the document, or nothing after reporting why it cannot be read. */
    static Optional<YamlNode> parse(String file, String written, Problems problems) {
        String text = written.indexOf('\u00A0') < 0
                ? written
                : HARD_SPACES.matcher(written).replaceAll(" ");
        try {
            return Optional.of(new Yaml(file, text, problems).document());
        } catch (Refusal e) {
            problems.add(new Place(file, e.line), String.valueOf(e.getMessage()));
        } catch (ReaderException e) {
            problems.add(
                    new Place(file, lineAt(text, text.indexOf(e.getCodePoint()))),
                    String.format(
                            "character U+%04X cannot stand in a wiring; save it as plain text", e.getCodePoint()));
        } catch (YamlEngineException e) {
            Matcher tab = TAB_INDENT.matcher(text);
            Matcher fence = FENCE.matcher(text);
            if (fence.find()) {
                problems.add(
                        new Place(file, lineAt(text, fence.start())),
                        "this " + fence.group(1) + " is Markdown's fence around a pasted wiring;"
                                + " keep only the lines between the fences");
            } else if (tab.find()) {
                problems.add(
                        new Place(file, lineAt(text, tab.start())),
                        "this line is indented with a tab, whose width is ambiguous; use spaces");
            } else if (text.indexOf('\t') >= 0) {
                return parse(file, text.replace('\t', ' '), problems);
            } else {
                reportSyntax(file, e, problems);
            }
        }
        return Optional.empty();
    }

    private static void reportSyntax(String file, YamlEngineException e, Problems problems) {
        if (!(e instanceof MarkedYamlEngineException marked)) {
            problems.add(new Place(file, 0), "this is not valid YAML: " + e.getMessage());
            return;
        }
        int line = line(marked.getProblemMark());
        int opened = line(marked.getContextMark());
        problems.add(
                new Place(file, line),
                "this is not valid YAML: " + marked.getProblem()
                        + (opened > 0 && opened != line ? ", " + marked.getContext() + " from line " + opened : "")
                        + "; check the indentation, brackets and quotes");
    }

    private YamlNode document() {
        events.next();
        if (events.next().getEventId() == Event.ID.StreamEnd) {
            return new YamlNode.Blank();
        }
        YamlNode root = node(events.next(), 0);
        events.next();
        Event after = events.next();
        if (after.getEventId() != Event.ID.StreamEnd && !(node(events.next(), 0) instanceof YamlNode.Blank)) {
            throw new Refusal(line(after.getStartMark()), "a second document starts here; remove the ---");
        }
        return root;
    }

    private YamlNode node(Event event, int depth) {
        if (depth > MAX_DEPTH) {
            throw new Refusal(line(event.getStartMark()), "nested deeper than the limit of " + MAX_DEPTH + " levels");
        }
        if (event instanceof AliasEvent alias) {
            Anchored anchored = anchors.get(alias.getAlias().getValue());
            if (anchored == null) {
                throw new Refusal(
                        line(event.getStartMark()),
                        // The name is left out, since it may be a password.
                        "this alias has no finished anchor before it; put a value that starts with * in quotes");
            }
            count(event, anchored.size());
            return anchored.node();
        }
        int before = nodes;
        count(event, 1);
        YamlNode node = event instanceof ScalarEvent scalar
                ? scalar(scalar)
                : event.getEventId() == Event.ID.SequenceStart ? items(depth) : mapping(depth);
        if (event instanceof NodeEvent named && named.getAnchor().isPresent()) {
            anchors.put(named.getAnchor().get().getValue(), new Anchored(node, nodes - before));
        }
        return node;
    }

    private void count(Event event, int more) {
        nodes += more;
        if (nodes > MAX_NODES) {
            throw new Refusal(
                    line(event.getStartMark()),
                    "more than the limit of " + MAX_NODES + " keys and values, with aliases written out");
        }
    }

    private static YamlNode scalar(ScalarEvent event) {
        String text = event.getValue();
        boolean blank = event.isPlain() && (text.isEmpty() || text.equals("~") || text.equalsIgnoreCase("null"));
        return blank ? new YamlNode.Blank() : new YamlNode.Scalar(text);
    }

    private YamlNode items(int depth) {
        List<YamlNode> items = new ArrayList<>();
        for (Event event = events.next(); event.getEventId() != Event.ID.SequenceEnd; event = events.next()) {
            items.add(node(event, depth + 1));
        }
        return new YamlNode.Items(items);
    }

    private YamlNode mapping(int depth) {
        Map<String, Field> fields = new LinkedHashMap<>();
        List<YamlNode> merged = new ArrayList<>();
        Field last = null;
        for (Event event = events.next(); event.getEventId() != Event.ID.MappingEnd; event = events.next()) {
            Place place = new Place(file, line(event.getStartMark()));
            if (!(node(event, depth + 1) instanceof YamlNode.Scalar key)) {
                throw new Refusal(place.line(), "a key must be a plain word");
            }
            Field field = new Field(key.text(), place, node(events.next(), depth + 1));
            Field earlier = fields.get(Spelling.fold(key.text()));
            if (key.text().equals("<<")) {
                merged.addAll(field.value() instanceof YamlNode.Items list ? list.items() : List.of(field.value()));
            } else if (last != null && last.value() instanceof YamlNode.Scalar whole && isDecimals(whole, field)) {
                last = new Field(last.written(), last.place(), new YamlNode.Scalar(whole.text() + "," + key.text()));
                fields.put(Spelling.fold(last.written()), last);
            } else if (earlier != null) {
                problems.add(
                        place,
                        "duplicate key " + key.text() + ", first given on line "
                                + earlier.place().line() + "; keep one of them");
            } else {
                fields.put(Spelling.fold(key.text()), field);
                last = field;
            }
        }
        for (YamlNode node : merged) {
            if (!(node instanceof YamlNode.Mapping mapping)) {
                throw new Refusal(last == null ? 0 : last.place().line(), "<< merges only keys with values");
            }
            mapping.fields().forEach(fields::putIfAbsent);
        }
        return new YamlNode.Mapping(fields);
    }

    /** Between braces, YAML reads {@code hold: 1,5 s} as the value 1 and a key "5 s". The setting must see it whole. */
    private static boolean isDecimals(YamlNode.Scalar before, Field field) {
        return field.value() instanceof YamlNode.Blank
                && before.text().matches("[+-]?[0-9.,]+")
                && field.written().matches("[0-9].*");
    }

    private static int line(Optional<Mark> mark) {
        return mark.isPresent() ? mark.get().getLine() + 1 : 0;
    }

    private static int lineAt(String text, int index) {
        return 1
                + (int) text.chars()
                        .limit(Math.max(index, 0))
                        .filter(c -> c == '\n')
                        .count();
    }
}
