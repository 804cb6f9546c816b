/* The names of profiles in report.html, and what they mean. */
#ifndef REPORT_HTML_HTML_PROFILES_H
#define REPORT_HTML_HTML_PROFILES_H

#include "report/html/page.h"

/* Those that the sample's statement declares, with commas between. */
void html_declared_profiles(FILE *out, const json_t *profiles);

/* Explains each that the page names: for the sample, for a subject or in a case's reason. */
void html_profile_legend(const struct page *page);

#endif
