// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * poke SPIDEV GPIOCHIP < SCRIPT: drives the simulated board's wires by hand.
 *
 *	mode N, hz N, bits N	for the transfers that follow
 *	send HEX [COUNT]	writes, then reads COUNT bytes under the same chip select
 *	swap HEX		writes and reads at once
 *	set PIN LEVEL, get PIN
 *	edges PIN US		the times of the rising edges in the next US microseconds
 *	sleep US, time
 *
 * Whatever reads something prints one line. A failed call prints "error ERRNO".
 */

#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <linux/gpio.h>
#include <linux/spi/spidev.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <time.h>
#include <unistd.h>

#define SPACES		"\n "
#define MAX_BYTES	4096
#define MAX_EDGES	1024

static int spi, gpio;
static struct spi_ioc_transfer settings = { .speed_hz = 1000000, .bits_per_word = 8 };

static bool call(int fd, unsigned long request, void *arg)
{
	if (ioctl(fd, request, arg) >= 0)
		return true;

	printf("error %d\n", errno);

	return false;
}

static void transfer(const char *hex, unsigned int count, bool duplex)
{
	struct spi_ioc_transfer parts[2] = { settings, settings };
	unsigned char tx[MAX_BYTES], rx[MAX_BYTES];
	unsigned int i, len = strlen(hex) / 2;

	if (len > MAX_BYTES || count > MAX_BYTES)
		errx(1, "more than %d bytes", MAX_BYTES);

	for (i = 0; i < len; i++)
		tx[i] = strtoul((char []){ hex[2 * i], hex[2 * i + 1], 0 }, NULL, 16);

	parts[0].tx_buf = (uintptr_t)tx;
	parts[0].rx_buf = duplex ? (uintptr_t)rx : 0;
	parts[0].len = len;
	parts[1].rx_buf = (uintptr_t)rx;
	parts[1].len = count;
	parts[1].bits_per_word = 8;
	if (!call(spi, count ? SPI_IOC_MESSAGE(2) : SPI_IOC_MESSAGE(1), parts))
		return;

	if (duplex)
		count = len;
	for (i = 0; i < count; i++)
		printf("%02x%s", rx[i], i + 1 == count ? "\n" : "");
}

/* Returns the line's file, or -1. A simulated line keeps its level when it is closed. */
static int request_line(unsigned int pin, uint64_t flags, bool level)
{
	struct gpio_v2_line_request request = {
		.offsets = { pin },
		.num_lines = 1,
		.event_buffer_size = MAX_EDGES,
		.config = {
			.flags = flags,
			.num_attrs = 1,
			.attrs[0].attr.id = GPIO_V2_LINE_ATTR_ID_OUTPUT_VALUES,
			.attrs[0].attr.values = level,
			.attrs[0].mask = 1,
		},
	};

	return call(gpio, GPIO_V2_GET_LINE_IOCTL, &request) ? request.fd : -1;
}

static void get(unsigned int pin)
{
	int line = request_line(pin, GPIO_V2_LINE_FLAG_INPUT, false);
	struct gpio_v2_line_values values = { .mask = 1 };

	if (line >= 0 && call(line, GPIO_V2_LINE_GET_VALUES_IOCTL, &values))
		printf("%llu\n", values.bits);
	close(line);
}

static void edges(unsigned int pin, unsigned int us)
{
	uint64_t flags = GPIO_V2_LINE_FLAG_INPUT | GPIO_V2_LINE_FLAG_EDGE_RISING;
	int line = request_line(pin, flags, false);
	static struct gpio_v2_line_event events[MAX_EDGES];
	ssize_t i, len;

	if (line < 0)
		return;

	usleep(us);
	fcntl(line, F_SETFL, O_NONBLOCK);
	len = read(line, events, sizeof(events));
	close(line);

	for (i = 0; i < len / (ssize_t)sizeof(*events); i++)
		printf("%llu ", events[i].timestamp_ns);
	putchar('\n');
}

static void print_time(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	printf("%lld\n", now.tv_sec * 1000000000LL + now.tv_nsec);
}

static void run(char *line)
{
	const char *verb = strtok(line, SPACES) ?: "";
	const char *first = strtok(NULL, SPACES) ?: "";
	unsigned int b = atoi(strtok(NULL, SPACES) ?: ""), a = atoi(first);

	if (!strcmp(verb, "mode"))
		call(spi, SPI_IOC_WR_MODE32, &a);
	else if (!strcmp(verb, "hz"))
		settings.speed_hz = a;
	else if (!strcmp(verb, "bits"))
		settings.bits_per_word = a;
	else if (!strcmp(verb, "send") || !strcmp(verb, "swap"))
		transfer(first, b, !strcmp(verb, "swap"));
	else if (!strcmp(verb, "set"))
		close(request_line(a, GPIO_V2_LINE_FLAG_OUTPUT, b));
	else if (!strcmp(verb, "get"))
		get(a);
	else if (!strcmp(verb, "edges"))
		edges(a, b);
	else if (!strcmp(verb, "sleep"))
		usleep(a);
	else if (!strcmp(verb, "time"))
		print_time();
	else
		errx(1, "unknown word '%s'", verb);
}

int main(int argc, char **argv)
{
	static char line[2 * MAX_BYTES + 32];

	if (argc != 3)
		errx(2, "usage: poke SPIDEV GPIOCHIP < SCRIPT");

	spi = open(argv[1], O_RDWR);
	if (spi < 0)
		err(1, "%s", argv[1]);
	gpio = open(argv[2], O_RDWR);
	if (gpio < 0)
		err(1, "%s", argv[2]);

	while (fgets(line, sizeof(line), stdin))
		run(line);

	return 0;
}
