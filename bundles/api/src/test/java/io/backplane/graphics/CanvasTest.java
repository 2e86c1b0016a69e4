package io.backplane.graphics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class CanvasTest {
    @Test
    void drawsShapes() {
        Canvas canvas = new Canvas(22, 7)
                .rectangle(0, 0, 4, 7)
                .circle(8, 3, 3)
                .line(13, 6, 15, 0)
                .fillCircle(19, 3, 2);
        assertThat(picture(canvas.ink(0).point(19, 3))).isEqualTo("""
                ####...###.....#......
                #..#..#...#....#..###.
                #..#.#.....#..#..#####
                #..#.#.....#..#..##.##
                #..#.#.....#..#..#####
                #..#..#...#..#....###.
                ####...###...#........
                """);
    }

    @Test
    void drawsText() {
        assertThat(picture(new Canvas(18, 8).text(0, 0, "7°g"))).isEqualTo("""
                #####..##.........
                ....#.#..#........
                ...#..#..#...####.
                ...#...##...#...#.
                ..#.........#...#.
                ..#..........####.
                ..#.............#.
                .............###..
                """);
    }

    @Test
    void everyPrintableCharacterLooksDifferent() {
        assertThat(IntStream.rangeClosed(' ', '~')
                        .mapToObj(c -> text(Character.toString(c)))
                        .toList())
                .doesNotHaveDuplicates()
                .doesNotContain(text("□"));
    }

    @Test
    void fallsBackToThePlainLetterAndThenToABox() {
        assertThat(text("é\u00B5u\u0308😀\r\nx")).isEqualTo(text("eμu□\nx"));
    }

    @Test
    void clippingShowsTheSameAsALargerCanvas() {
        Random random = new Random(6);
        for (int round = 0; round < 200; round++) {
            int[] n = random.ints(6, -20, 40).toArray();
            Canvas small = scribble(new Canvas(16, 16), n, 0);
            Canvas large = scribble(new Canvas(216, 216), n, 100);
            for (int at = 0; at < 256; at++) {
                assertThat(small.pixels()[at]).isEqualTo(large.pixels()[(100 + at / 16) * 216 + 100 + at % 16]);
            }
        }
    }

    @Test
    void refusesWhatIsOutOfRange() {
        assertThatThrownBy(() -> new Canvas(0, 8)).hasMessage("a width must be 1 to 4096, not 0");
        assertThatThrownBy(() -> new Canvas(8, 8).line(0, 0, Integer.MAX_VALUE, 0))
                .hasMessageContaining("32767");
        assertThat(new Canvas(2, 1).fillCircle(0, 0, Short.MAX_VALUE).pixels()).containsOnly(-1);
    }

    private static Canvas scribble(Canvas canvas, int[] n, int shift) {
        int x = n[0] + shift;
        int y = n[1] + shift;
        return canvas.line(x, y, n[2] + shift, n[3] + shift)
                .rectangle(x, y, n[4], n[5])
                .circle(x, y, n[4])
                .text(x, y, "ab\nc", 2);
    }

    private static String text(String text) {
        return picture(new Canvas(30, 16).text(0, 0, text));
    }

    private static String picture(Canvas canvas) {
        StringBuilder text = new StringBuilder();
        for (int at = 0; at < canvas.pixels().length; at++) {
            text.append(canvas.pixels()[at] == 0 ? '.' : '#').append((at + 1) % canvas.width() == 0 ? "\n" : "");
        }
        return text.toString();
    }
}
