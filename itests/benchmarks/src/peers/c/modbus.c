/*
 * libmodbus as the peer of the Modbus measures.
 *   server PORT   serves input registers on the loopback interface, one connection at a time
 *   client        answers each line "PORT COUNT" with the nanoseconds that so many reads of a register took
 *   line BAUD     is 32 slaves on a pseudo-terminal; each reply takes as long as it and its request would on a wire
 */
#define _GNU_SOURCE
#include <errno.h>
#include <fcntl.h>
#include <modbus/modbus.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <time.h>
#include <unistd.h>

enum { REQUEST = 8, REPLY = 7, BITS = 10, SHORTEST_GAP = 1750000 };

static void require(int holds, const char *what) {
    if (!holds) {
        printf("%s: %s\n", what, modbus_strerror(errno));
        exit(1);
    }
}

static long long now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return time.tv_sec * 1000000000LL + time.tv_nsec;
}

static void server(int port) {
    modbus_t *context = modbus_new_tcp("127.0.0.1", port);
    modbus_mapping_t *map = modbus_mapping_new(0, 0, 0, 1);
    int listener = modbus_tcp_listen(context, 4);
    require(listener >= 0, "listen");
    puts("ready");
    while (modbus_tcp_accept(context, &listener) >= 0) {
        uint8_t request[MODBUS_TCP_MAX_ADU_LENGTH];
        int length;
        while ((length = modbus_receive(context, request)) > 0) {
            modbus_reply(context, request, length, map);
        }
        modbus_close(context);
    }
}

static void client(void) {
    int port;
    int count;
    while (scanf("%d %d", &port, &count) == 2) {
        modbus_t *context = modbus_new_tcp("127.0.0.1", port);
        uint16_t value;
        modbus_set_response_timeout(context, 5, 0);
        require(modbus_connect(context) == 0, "connect");
        long long start = now();
        for (int i = 0; i < count; i++) {
            require(modbus_read_input_registers(context, 0, 1, &value) == 1, "read");
        }
        printf("= %lld\n", now() - start);
        modbus_close(context);
        modbus_free(context);
    }
}

static void line(int baud) {
    long long character = BITS * 1000000000LL / baud;
    long long gap = 7 * character / 2 < SHORTEST_GAP ? SHORTEST_GAP : 7 * character / 2;
    int master = posix_openpt(O_RDWR | O_NOCTTY);
    require(master >= 0 && unlockpt(master) == 0, "pseudo-terminal");
    /* With the other end never open, a read would fail. */
    require(open(ptsname(master), O_RDWR | O_NOCTTY) >= 0, "open");
    modbus_t *context = modbus_new_rtu("unused", baud, 'N', 8, 1);
    modbus_mapping_t *map = modbus_mapping_new(0, 0, 0, 1);
    modbus_set_socket(context, master);
    printf("ready %s\n", ptsname(master));
    for (long long replied = 0;;) {
        uint8_t request[REQUEST];
        require(read(master, request, REQUEST) == REQUEST, "read");
        long long start = now();
        errno = EPROTO;
        require(start - replied >= gap, "the master left too short a gap");
        replied = start + (REQUEST + REPLY) * character + gap;
        struct timespec end = {replied / 1000000000, replied % 1000000000};
        clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &end, NULL);
        modbus_set_slave(context, request[0]);
        modbus_reply(context, request, REQUEST, map);
    }
}

int main(int argc, char **argv) {
    setvbuf(stdout, NULL, _IOLBF, 0);
    if (argc == 3 && strcmp(argv[1], "server") == 0) {
        server(atoi(argv[2]));
    } else if (argc == 3 && strcmp(argv[1], "line") == 0) {
        line(atoi(argv[2]));
    } else {
        client();
    }
    return 0;
}
