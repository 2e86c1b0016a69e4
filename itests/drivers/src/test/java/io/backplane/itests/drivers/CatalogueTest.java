package io.backplane.itests.drivers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CatalogueTest {
    private static final String PAGE = """
            <!-- purposes -->
            | [`a`](#a-b) | A | one |  |
            | [`b`](#a-b) | B | one | emulator |
            | [`c`](#c) | C | one |  |
            """;

    @Test
    void groupsDriversByPurposeAndNamesTheirEvidence() {
        assertThat(new Catalogue("c | Fans |\nb | Air | kernel\na | Fans | capture peer").complete(PAGE))
                .isEqualTo("""
                        | For | Drivers |
                        |---|---|
                        | Fans | [`c`](#c), [`a`](#a-b) |
                        | Air | [`b`](#a-b) |
                        | [`a`](#a-b) | A | one | capture, peer |
                        | [`b`](#a-b) | B | one | emulator, kernel |
                        | [`c`](#c) | C | one | none found |
                        """);
    }

    @Test
    void whatIsNoChipLacksNoEvidence() {
        assertThat(new Catalogue("a b c | Fans | -").complete(PAGE))
                .contains("| A | one | no chip |", "| B | one | emulator |");
    }

    @ParameterizedTest
    @CsvSource({
        "a b | Air |, drivers with no purpose",
        "a b c d | Air |, that are no drivers",
        "a b c a | Air |, an earlier line for a",
        "a b c | Air | hearsay, the kinds of evidence"
    })
    void refusesACatalogueThatDoesNotFit(String text, String complaint) {
        assertThatThrownBy(() -> new Catalogue(text).complete(PAGE)).hasMessageContaining(complaint);
    }
}
