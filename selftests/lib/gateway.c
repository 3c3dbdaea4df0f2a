// SPDX-License-Identifier: GPL-2.0-only
#include <arpa/inet.h>
#include <fcntl.h>
#include <sys/socket.h>

#include "gateway.h"

#define CONFIG		"/tmp/sikod.conf"
#define PATIENCE	20

static void run_sikod(void)
{
	dup2(open("/tmp/sikod.log", O_WRONLY | O_CREAT | O_TRUNC, 0644), STDERR_FILENO);
	execlp("sikod", "sikod", "-c", CONFIG, NULL);
	FAIL("sikod: %m");
}

pid_t start_sikod(const char *top, int slots, const char *rest)
{
	FILE *file = fopen(CONFIG, "w");

	fprintf(file, "sikod-config 1\n%s\n", top);
	for (int slot = 1; slot <= slots; slot++)
		fprintf(file, "[slot %d]\naxis = %d\n", slot, slot);
	fprintf(file, "%s\n", rest);
	fclose(file);

	return background(run_sikod);
}

int connect_to(int port)
{
	struct sockaddr_in address = { AF_INET, htons(port), { htonl(INADDR_LOOPBACK) } };
	struct timeval timeout = { PATIENCE };
	s64 deadline = now_ns() + PATIENCE * SECOND;
	int fd = socket(AF_INET, SOCK_STREAM, 0);

	while (connect(fd, (void *)&address, sizeof(address))) {
		CHECK(now_ns() < deadline);
		sleep_ns(10 * MS);
	}
	setsockopt(fd, SOL_SOCKET, SO_RCVTIMEO, &timeout, sizeof(timeout));
	setsockopt(fd, SOL_SOCKET, SO_SNDTIMEO, &timeout, sizeof(timeout));

	return fd;
}

void read_registers(int fd, int first, int count, uint16_t *registers)
{
	u8 request[] = { 0x12, 0x34, 0, 0, 0, 6, 1, 3, first >> 8, first, 0, count };
	u8 head[] = { 0x12, 0x34, 0, 0, 0, 3 + 2 * count, 1, 3, 2 * count }, reply[260];
	int len = sizeof(head) + 2 * count;

	CHECK_EQ(send(fd, request, sizeof(request), MSG_NOSIGNAL), sizeof(request));
	CHECK_EQ(recv(fd, reply, len, MSG_WAITALL), len);
	CHECK(!memcmp(reply, head, sizeof(head)));
	for (int i = 0; i < count; i++)
		registers[i] = reply[sizeof(head) + 2 * i] << 8 | reply[sizeof(head) + 2 * i + 1];
}

void await_position(int fd, int slot)
{
	uint16_t fault = 1;

	for (s64 deadline = now_ns() + PATIENCE * SECOND; fault; sleep_ns(10 * MS)) {
		CHECK(now_ns() < deadline);
		read_registers(fd, 92 + 10 * slot, 1, &fault);
	}
}

int http_get(int fd, const char *path)
{
	static char reply[65536];
	const char *request = text("GET %s HTTP/1.1\r\nHost: board\r\n\r\n", path), *body;
	int len = 0;

	CHECK_EQ(send(fd, request, strlen(request), MSG_NOSIGNAL), strlen(request));
	do {
		int got = recv(fd, reply + len, sizeof(reply) - 1 - len, 0);

		CHECK(got > 0);
		len += got;
		reply[len] = 0;
		body = strstr(reply, "\r\n\r\n");
	} while (!body || reply + len - (body + 4) < atoi(strstr(reply, "Content-Length:") + 15));

	return atoi(reply + strlen("HTTP/1.1"));
}
