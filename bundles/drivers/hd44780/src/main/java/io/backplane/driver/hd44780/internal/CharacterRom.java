package io.backplane.driver.hd44780.internal;

import java.text.Normalizer;

/** The two sets of characters that the controller is made with. */
enum CharacterRom {
    A00,
    A02;

    /** Returns the character that is shown for another: itself, its letter without the accent, or a question mark. */
    char shown(int codePoint) {
        if (code(codePoint) >= 0) {
            return (char) codePoint;
        }
        int plain = Normalizer.normalize(Character.toString(codePoint), Normalizer.Form.NFKD)
                .codePointAt(0);
        return Character.isWhitespace(codePoint) ? ' ' : code(plain) >= 0 ? (char) plain : '?';
    }

    /** Returns a character's code, or -1 if it has none. */
    int code(int codePoint) {
        if (codePoint >= ' ' && codePoint <= '~' && (this == A02 || (codePoint != '\\' && codePoint != '~'))) {
            return codePoint;
        }
        if (this == A02) {
            // Its upper half follows Latin-1, but for the Greek and Cyrillic letters in these places.
            return codePoint > 0xA0 && codePoint <= 0xFF && "¨¬\u00ad¯´¸Øø".indexOf(codePoint) < 0 ? codePoint : -1;
        }
        return switch (codePoint) {
            case '¥' -> 0x5C;
            case '→' -> 0x7E;
            case '←' -> 0x7F;
            case '°' -> 0xDF;
            case 'ä' -> 0xE1;
            case 'µ', 'μ' -> 0xE4;
            case 'ñ' -> 0xEE;
            case 'ö' -> 0xEF;
            case 'Ω' -> 0xF4;
            case 'ü' -> 0xF5;
            case '█' -> 0xFF;
            default -> -1;
        };
    }
}
