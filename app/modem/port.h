/* The way to a modem: a serial port, or a TCP connection. */
#pragma once

#include <sys/types.h>

#include "app/modem/modem.h"

bool port_check_name(const char *name, struct error *error);
bool port_check_baud(json_int_t baud, struct error *error);

/* A descriptor, or -1. The error says how to cure what is wrong. */
int port_open(const struct modem_settings *settings, struct error *error);

/* Waits up to `patience`. Gives 0 if nothing came, and -1 if the port has vanished. */
ssize_t port_read(int port, uint8_t *octets, size_t room, usec patience);

/* False if the port has vanished, or takes nothing for that long. */
bool port_write(int port, const char *text, usec patience);
