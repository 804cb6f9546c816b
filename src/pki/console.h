/* The results of `pki` for people: each object, and the summaries of a master list's entries. */
#ifndef PKI_CONSOLE_H
#define PKI_CONSOLE_H

struct results;

/* Only cases that failed, were inconclusive or have a finding, and no single entry. */
void pki_print_brief(const struct results *results);

/* Every case of every object. */
void pki_print_all(const struct results *results);

#endif
