// Keeps two Windows pipes open, and neither reads nor writes them, until its input ends. Wine cannot
// cancel a wait on one of Linux's own pipes, as Windows can on any.

#include <stdio.h>
#include <windows.h>

int main(void) {
    const char *names[] = {"\\\\.\\pipe\\empty", "\\\\.\\pipe\\unread"};
    for (int i = 0; i < 2; i++)
        if (CreateNamedPipeA(names[i], PIPE_ACCESS_DUPLEX, 0, 1, 4096, 4096, 0, NULL) == INVALID_HANDLE_VALUE)
            return 1;
    putchar('!');
    fflush(stdout);
    getchar();
    return 0;
}
