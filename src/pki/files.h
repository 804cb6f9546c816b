/* Reads the files and folders that a user names into a set of PKI objects. */
#ifndef PKI_FILES_H
#define PKI_FILES_H

#include "formats/x509/armor.h"
#include "pki/pki.h"

struct pki_file {
	char *path;
	struct buffer content;
	struct armor armor;
};

/* Starts with `set` alone. */
struct pki_files {
	struct pki_set *set;
	struct pki_file *files;
	size_t count;
	json_t *seen; /* by device and inode, so that no file is judged twice */
	/* A sentence for each thing in a folder or bundle that no case is for. */
	char **passed_over;
	size_t passed_over_count;
};

/* `how` gives all but the name and the bytes. Fails unless `path` holds something to use. */
bool pki_files_add(struct pki_files *files, const char *path, const struct pki_input *how,
		   struct error *error);

/* Frees the set too. */
void pki_files_free(struct pki_files *files);

#endif
