// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Runs a command on a terminal of its own, and prints what it shows there.
 * Usage: on-terminal COMMAND [ARGUMENT]...
 */
#include <err.h>
#include <pty.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

int main(int argc, char **argv)
{
	int terminal, status;
	char text[4096];
	pid_t child;

	if (argc < 2)
		errx(EXIT_FAILURE, "usage: COMMAND [ARGUMENT]...");
	child = forkpty(&terminal, NULL, NULL, NULL);
	if (!child)
		execvp(argv[1], argv + 1);
	if (child <= 0)
		err(EXIT_FAILURE, "cannot run %s", argv[1]);

	for (ssize_t size; (size = read(terminal, text, sizeof(text))) > 0;)
		fwrite(text, 1, size, stdout);
	if (waitpid(child, &status, 0) < 0 || !WIFEXITED(status))
		return EXIT_FAILURE;
	return WEXITSTATUS(status);
}
