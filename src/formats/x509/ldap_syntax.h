/* The strings that the parts of an LDAP URI are, once their percent signs are decoded. */
#ifndef FORMATS_X509_LDAP_SYNTAX_H
#define FORMATS_X509_LDAP_SYNTAX_H

#include "base/bytes.h"

bool ldap_is_name(struct view text);               /* RFC 4514, 3; not the empty one */
bool ldap_is_attribute_selector(struct view text); /* RFC 4511, 4.5.1.8 */
bool ldap_is_scope(struct view text);              /* RFC 4516, 2 */
bool ldap_is_filter(struct view text);             /* RFC 4515, 3 */
bool ldap_is_extension(struct view text);          /* RFC 4516, 2 */

#endif
