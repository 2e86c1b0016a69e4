/* The fan of examples/modbus.yaml as a libmodbus slave, on the Unix socket that is the far end of the board's UART. */
#include <errno.h>
#include <modbus/modbus.h>
#include <stdio.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/un.h>

enum { DEMAND = 0xD001, SPEED = 0xD010 };

int main(int argc, char **argv) {
    struct sockaddr_un uart = {.sun_family = AF_UNIX};
    int line = socket(AF_UNIX, SOCK_STREAM, 0);
    strncpy(uart.sun_path, argc > 1 ? argv[1] : "", sizeof uart.sun_path - 1);
    if (connect(line, (struct sockaddr *) &uart, sizeof uart) != 0) {
        perror("connect");
        return 1;
    }
    modbus_t *slave = modbus_new_rtu("unused", 19200, 'E', 8, 1);
    modbus_mapping_t *map = modbus_mapping_new_start_address(0, 0, 0, 0, DEMAND, 1, SPEED, 1);
    modbus_set_slave(slave, 1);
    modbus_set_socket(slave, line);
    modbus_set_byte_timeout(slave, 5, 0);
    setvbuf(stdout, NULL, _IOLBF, 0);
    puts("ready");
    for (;;) {
        uint8_t request[MODBUS_RTU_MAX_ADU_LENGTH];
        int length = modbus_receive(slave, request);
        if (length <= 0) {
            printf("fault: %s\n", length == 0 ? "another address" : modbus_strerror(errno));
            return 1;
        }
        map->tab_input_registers[0] = map->tab_registers[0] / 2;
        modbus_reply(slave, request, length, map);
        printf("function %d demand %d\n", request[1], map->tab_registers[0]);
    }
}
