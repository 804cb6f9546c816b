/*
 * The SHA-256 of every file of a run folder, as sha256sum writes it, and the signature over that.
 */
#ifndef REPORT_AUDIT_MANIFEST_H
#define REPORT_AUDIT_MANIFEST_H

#include "report/audit/signer.h"

#define HTML_FILE "report.html"
#define JUNIT_FILE "junit.xml"
#define PDF_FILE "report.pdf"
#define MANIFEST_FILE "manifest.sha256"
#define SIGNATURE_FILE "manifest.p7s"
#define RUNS_FOLDER "runs" /* of a final report */

struct manifest_entry {
	char *name;      /* relative to the folder */
	char digest[65]; /* lower-case hex; empty for what is no regular file */
};

struct manifest {
	struct manifest_entry *entries;
	size_t count;
	const char *folder; /* that was scanned, borrowed; or NULL */
};

/* Hashes all files but hidden ones, the manifest and its signature. Follows no link. */
bool manifest_scan(const char *folder, struct manifest *manifest, struct error *error);

/* Hashes one file, which may be listed already. */
bool manifest_add(struct manifest *manifest, const char *folder, const char *name,
		  struct error *error);

/* `signer` may be NULL. */
bool manifest_save(struct manifest *manifest, const char *folder, const struct signer *signer,
		   struct error *error);

/* A copy in which each run of a final report has only its own manifest. The caller frees it. */
struct manifest manifest_outside_runs(const struct manifest *manifest);

/* The reports show the hashes of all files but their own. */
bool manifest_is_report(const char *name);

/* Removes the reports, the manifest and its signature from a folder that is about to change. */
void manifest_withdraw(const char *folder);
void manifest_free(struct manifest *manifest);

struct manifest_check {
	bool present;    /* the first release wrote none */
	bool is_signed;  /* and the signature fits the manifest */
	bool is_trusted; /* and the signer is the given certificate, or certified by it */
	size_t files;    /* that the manifest lists */
	struct manifest found;
	char *signer; /* the name in the signer's certificate, or NULL */
	char **problems;
	size_t problem_count;
};

/*
 * Compares a folder with its manifest. With `trusted`, the path of a certificate, the lack of its
 * signature is a problem. False only if no check was possible. The caller frees `check` either way.
 */
bool manifest_check(const char *folder, const char *trusted, struct manifest_check *check,
		    struct error *error);
void manifest_check_free(struct manifest_check *check);

#endif
