/* `round-trip PORT CORE` prints the median seconds from sending a transfer and `sync` to the reply:
 * first for segsim at PORT, and then for a bare echo server. The two take turns. The echo server
 * keeps the cores that this was started on, and the client moves to CORE. */
#include <arpa/inet.h>
#include <netinet/tcp.h>
#include <sched.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

enum { TURNS = 100, TRIPS = 200 };

static void need(bool good, const char *what) {
    if (!good) {
        perror(what);
        exit(1);
    }
}

static void no_delay(int fd) {
    const int on = 1;
    need(setsockopt(fd, IPPROTO_TCP, TCP_NODELAY, &on, sizeof on) == 0, "setsockopt");
}

static struct sockaddr_in loopback(uint16_t port) {
    return (struct sockaddr_in){
        .sin_family = AF_INET, .sin_port = htons(port), .sin_addr = {htonl(INADDR_LOOPBACK)}};
}

static uint16_t start_echo_server(void) {
    struct sockaddr_in address = loopback(0);
    socklen_t size = sizeof address;
    const int listener = socket(AF_INET, SOCK_STREAM, 0);
    need(bind(listener, (struct sockaddr *)&address, size) == 0 && listen(listener, 1) == 0 &&
             getsockname(listener, (struct sockaddr *)&address, &size) == 0,
         "listen");
    if (fork() == 0) {
        const int fd = accept(listener, NULL, NULL);
        char bytes[256];
        no_delay(fd);
        for (ssize_t count; (count = read(fd, bytes, sizeof bytes)) > 0;)
            need(write(fd, bytes, (size_t)count) == count, "echo");
        exit(0);
    }
    return ntohs(address.sin_port);
}

static int connect_to(uint16_t port) {
    const struct sockaddr_in address = loopback(port);
    const int fd = socket(AF_INET, SOCK_STREAM, 0);
    need(connect(fd, (const struct sockaddr *)&address, sizeof address) == 0, "connect");
    no_delay(fd);
    return fd;
}

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + (double)time.tv_nsec / 1e9;
}

static double trip(int fd, int number) {
    char line[80];
    const int size =
        snprintf(line, sizeof line, "[0x7C 0x00 0x%02X 0x85 0x97 0x67] sync\n", number);
    const double start = now();
    ssize_t count = 0;
    need(write(fd, line, (size_t)size) == size, "write");
    do
        need((count = read(fd, line, sizeof line)) > 0, "read");
    while (line[count - 1] != '\n');
    const double taken = now() - start;
    need(line[0] == 'o' || line[0] == '[', "the reply");
    return taken;
}

static int compare(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

int main(int argc, char **argv) {
    static double times[2][TURNS * TRIPS];
    need(argc == 3, "usage: round-trip PORT CORE");
    const uint16_t echo_port = start_echo_server();
    cpu_set_t cores;
    CPU_ZERO(&cores);
    CPU_SET(strtol(argv[2], NULL, 10), &cores);
    need(sched_setaffinity(0, sizeof cores, &cores) == 0, "sched_setaffinity");
    const int fds[2] = {connect_to((uint16_t)strtol(argv[1], NULL, 10)), connect_to(echo_port)};
    for (int turn = 0; turn < TURNS; turn++)
        for (int peer = 0; peer < 2; peer++)
            for (int i = 0; i < TRIPS; i++)
                times[peer][turn * TRIPS + i] = trip(fds[peer], i);
    for (int peer = 0; peer < 2; peer++) {
        qsort(times[peer], TURNS * TRIPS, sizeof(double), compare);
        printf("%.9f\n", times[peer][TURNS * TRIPS / 2]);
    }
    return 0;
}
