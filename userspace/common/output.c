// SPDX-License-Identifier: GPL-2.0-or-later
#include "common/output.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static int refuse_existing(const char *path, struct error *error)
{
	return error_set(
		error, "%s already exists; choose another name, or replace it with --force", path);
}

static int refuse_errno(const char *path, struct error *error)
{
	return error_set(error, "cannot write %s: %s", path, strerror(errno));
}

bool output_is_stream(const char *path)
{
	struct stat status;

	return !strcmp(path, "-") ||
	       (!stat(path, &status) && (S_ISCHR(status.st_mode) || S_ISFIFO(status.st_mode)));
}

static const char *file_name(const char *path)
{
	const char *slash = strrchr(path, '/');

	return slash ? slash + 1 : path;
}

/* The path of name in the folder that holds path. */
static char *sibling(const char *path, const char *name)
{
	char *result;

	return asprintf(&result, "%.*s%s", (int)(file_name(path) - path), path, name) < 0 ? NULL
											  : result;
}

static bool same_inode(const char *first, const char *second, mode_t type)
{
	struct stat a, b;

	return first && second && !stat(first, &a) && !stat(second, &b) &&
	       (a.st_mode & S_IFMT) == type && a.st_dev == b.st_dev && a.st_ino == b.st_ino;
}

bool output_same_file(const char *first, const char *second)
{
	char *first_folder, *second_folder;
	bool same;

	if (output_is_stream(first) || output_is_stream(second))
		return false;
	if (strcmp(file_name(first), file_name(second)) != 0)
		return same_inode(first, second, S_IFREG);

	first_folder = sibling(first, ".");
	second_folder = sibling(second, ".");
	same = same_inode(first_folder, second_folder, S_IFDIR) ||
	       same_inode(first, second, S_IFREG);
	free(first_folder);
	free(second_folder);
	return same;
}

static mode_t default_mode(void)
{
	const mode_t mask = umask(0);

	umask(mask);
	return 0666 & ~mask;
}

static int open_temporary(struct output *output, const char *path, struct error *error)
{
	struct stat status;
	const bool exists = !stat(path, &status);
	int fd;

	if (!*path)
		return error_set(error, "the name of the output file is empty");
	if (!exists && errno != ENOENT)
		return refuse_errno(path, error);
	if (exists && !S_ISREG(status.st_mode))
		return error_set(error, "%s is a folder or a device; name a file", path);
	if (exists && !output->force)
		return refuse_existing(path, error);

	/* Replace what a symbolic link points to, not the link. */
	output->path = exists ? realpath(path, NULL) : strdup(path);
	output->temporary = output->path ? sibling(output->path, ".ym3802-XXXXXX") : NULL;
	fd = output->temporary ? mkostemp(output->temporary, O_CLOEXEC) : -1;
	if (fd < 0) {
		free(output->temporary);
		output->temporary = NULL;
		return refuse_errno(path, error);
	}

	/* This fails on file systems without permissions, where it does not matter. */
	fchmod(fd, exists ? status.st_mode & 0777 : default_mode());
	output->stream = fdopen(fd, "wb");
	if (!output->stream) {
		close(fd);
		return error_no_memory(error);
	}
	return 0;
}

static int open_in_place(struct output *output, const char *path, struct error *error)
{
	output->path = strdup(path);
	if (!output->path)
		return error_no_memory(error);
	output->stream = strcmp(path, "-") ? fopen(path, "wbe") : stdout;
	return output->stream ? 0 : refuse_errno(path, error);
}

int output_open(struct output *output, const char *path, bool force, struct error *error)
{
	int result;

	*output = (struct output){ .force = force };
	if (output_is_stream(path))
		result = open_in_place(output, path, error);
	else
		result = open_temporary(output, path, error);
	if (result)
		output_discard(output);
	return result;
}

void output_discard(struct output *output)
{
	if (output->stream && output->stream != stdout)
		fclose(output->stream);
	if (output->temporary)
		unlink(output->temporary);
	free(output->temporary);
	free(output->path);
	*output = (struct output){ 0 };
}

int output_check(const char *path, bool force, struct error *error)
{
	struct output output;

	if (output_is_stream(path))
		return 0;
	if (output_open(&output, path, force, error))
		return -1;
	output_discard(&output);
	return 0;
}

static int give_name(const struct output *output)
{
	if (output->force)
		return rename(output->temporary, output->path);
	if (!renameat2(AT_FDCWD, output->temporary, AT_FDCWD, output->path, RENAME_NOREPLACE))
		return 0;
	/* Network file systems lack RENAME_NOREPLACE, but link() replaces nothing either. */
	if ((errno != EINVAL && errno != ENOSYS) || link(output->temporary, output->path))
		return -1;
	unlink(output->temporary);
	return 0;
}

int output_commit(struct output *output, struct error *error)
{
	int result = 0;

	if (fflush(output->stream) || ferror(output->stream) ||
	    (output->temporary && fsync(fileno(output->stream)))) {
		result = refuse_errno(output->path, error);
	} else if (output->temporary && give_name(output)) {
		result = errno == EEXIST ? refuse_existing(output->path, error)
					 : refuse_errno(output->path, error);
	} else {
		free(output->temporary);
		output->temporary = NULL;
	}
	output_discard(output);
	return result;
}

int output_write(const char *path, bool force, const void *bytes, size_t size, struct error *error)
{
	struct output output;

	if (output_open(&output, path, force, error))
		return -1;
	if (size)
		fwrite(bytes, 1, size, output.stream);
	return output_commit(&output, error);
}
