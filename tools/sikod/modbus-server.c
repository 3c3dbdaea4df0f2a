// SPDX-License-Identifier: GPL-2.0-only
/* The Modbus TCP server. libmodbus blocks until a request is whole, so each client has a thread. */

#include <errno.h>
#include <modbus/modbus.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <sys/select.h>
#include <sys/socket.h>
#include <unistd.h>

#include "../common/clock.h"
#include "clients.h"
#include "recipe.h"
#include "registers.h"
#include "servers.h"

/* A client is dropped if it accepts no reply for 5 s, or pauses for 0.5 s within a request. */
static const struct timeval send_timeout = { 5 }, byte_timeout = { 0, 500000 };

/* The offsets of a request's fields. The length field counts the bytes from UNIT to the end. */
enum {
	PROTOCOL = 2, LENGTH_FIELD = 4, UNIT = 6, FUNCTION = 7, ADDRESS = 8, COUNT = 10, BYTES = 12,
	VALUES = 13,
};

static struct clients clients = { PTHREAD_MUTEX_INITIALIZER };
static bool may_choose_recipe;

static int word_at(const u8 *request, int offset)
{
	return MODBUS_GET_INT16_FROM_INT8(request, offset);
}

/* This and the next three functions return 0 or the code of a Modbus exception. */
static int check_read(const u8 *request)
{
	int count = word_at(request, COUNT);

	return count && count <= MODBUS_MAX_READ_REGISTERS ? 0 :
							     MODBUS_EXCEPTION_ILLEGAL_DATA_VALUE;
}

static int write_recipe(int address, int number)
{
	struct snapshot snapshot;
	char message[LOG_SIZE];

	if (address != REG_RECIPE)
		return MODBUS_EXCEPTION_ILLEGAL_DATA_ADDRESS;

	/*
	 * Do not load the active recipe again. A PLC writes its outputs in every cycle, and each
	 * load would wear the board's flash memory.
	 */
	recipe_follow();
	state_take(&snapshot);
	if (number == snapshot.recipe.number)
		return 0;

	switch (recipe_choose(NULL, number, message)) {
	case 0:
		return 0;
	case -EBUSY:
		return MODBUS_EXCEPTION_SLAVE_OR_SERVER_BUSY;
	case -ENXIO:
		return MODBUS_EXCEPTION_ILLEGAL_DATA_VALUE;
	default:
		return MODBUS_EXCEPTION_SLAVE_OR_SERVER_FAILURE;
	}
}

static int write_registers(const u8 *request)
{
	if (request[BYTES] != 2 * word_at(request, COUNT) || !request[BYTES])
		return MODBUS_EXCEPTION_ILLEGAL_DATA_VALUE;
	if (word_at(request, COUNT) != 1)
		return MODBUS_EXCEPTION_ILLEGAL_DATA_ADDRESS;

	return write_recipe(word_at(request, ADDRESS), word_at(request, VALUES));
}

static int carry_out(const u8 *request)
{
	int function = request[FUNCTION];

	if (function == MODBUS_FC_READ_HOLDING_REGISTERS ||
	    function == MODBUS_FC_READ_INPUT_REGISTERS)
		return check_read(request);
	if (may_choose_recipe && function == MODBUS_FC_WRITE_SINGLE_REGISTER)
		return write_recipe(word_at(request, ADDRESS), word_at(request, COUNT));
	if (may_choose_recipe && function == MODBUS_FC_WRITE_MULTIPLE_REGISTERS)
		return write_registers(request);

	return MODBUS_EXCEPTION_ILLEGAL_FUNCTION;
}

static int reply(modbus_t *modbus, const u8 *request, int len)
{
	uint16_t registers[MOST_REGISTERS];
	modbus_mapping_t map = { .tab_registers = registers, .tab_input_registers = registers };
	int exception = carry_out(request);
	struct snapshot snapshot;

	if (exception)
		return modbus_reply_exception(modbus, request, exception);

	state_take(&snapshot);
	map.nb_registers = registers_fill(&snapshot, registers);
	map.nb_input_registers = map.nb_registers;

	return modbus_reply(modbus, request, len, &map);
}

/*
 * If libmodbus does not know a request's function, it stops reading after the function code. Read
 * the rest of such a request. Return false if the length field does not fit the request.
 */
static bool read_to_end(int fd, u8 *request, int len)
{
	int rest = UNIT + word_at(request, LENGTH_FIELD) - len;

	if (!rest)
		return true;

	return len == FUNCTION + 1 && rest > 0 && len + rest <= MODBUS_TCP_MAX_ADU_LENGTH &&
	       recv(fd, request + len, rest, MSG_WAITALL) == rest;
}

/* Return false to end the connection. libmodbus checks neither the protocol nor the length. */
static bool serve_request(modbus_t *modbus)
{
	u8 request[MODBUS_TCP_MAX_ADU_LENGTH];
	int len = modbus_receive(modbus, request), fd = modbus_get_socket(modbus);

	if (len <= FUNCTION || word_at(request, PROTOCOL) || !read_to_end(fd, request, len))
		return false;
	clients_note_request(&clients, fd);

	return reply(modbus, request, len) >= 0;
}

static void end_client(int fd)
{
	clients_remove(&clients, fd);
	close(fd);
}

static void *serve_client(void *data)
{
	modbus_t *modbus = modbus_new_tcp(NULL, 0);
	int fd = (intptr_t)data;

	if (!modbus)
		out_of_memory();
	modbus_set_socket(modbus, fd);
	modbus_set_byte_timeout(modbus, byte_timeout.tv_sec, byte_timeout.tv_usec);
	while (serve_request(modbus))
		;
	modbus_free(modbus);
	end_client(fd);

	return NULL;
}

static void *accept_clients(void *data)
{
	int on = 1;

	for (;;) {
		int fd = accept4((intptr_t)data, NULL, NULL, SOCK_CLOEXEC);

		if (fd < 0) {
			sleep_ns(10 * MS);
			continue;
		}
		setsockopt(fd, IPPROTO_TCP, TCP_NODELAY, &on, sizeof(on));
		setsockopt(fd, SOL_SOCKET, SO_SNDTIMEO, &send_timeout, sizeof(send_timeout));
		setsockopt(fd, SOL_SOCKET, SO_RCVTIMEO, &byte_timeout, sizeof(byte_timeout));
		clients_add(&clients, fd);
		/* libmodbus waits with select(), which takes no descriptor from FD_SETSIZE on. */
		if (fd >= FD_SETSIZE || !spawn(serve_client, (void *)(intptr_t)fd))
			end_client(fd);
	}

	return NULL;
}

void modbus_server_start(const struct config *config)
{
	may_choose_recipe = config->modbus.may_choose_recipe;
	if (!spawn(accept_clients, (void *)(intptr_t)listen_at(&config->modbus.at, "Modbus")))
		out_of_memory();
}
